package isa

// Cond is a condition on the flags, in the machine's numbering.
type Cond uint8

// The conditions.
const (
	EQ Cond = iota
	NE
	HS
	LO
	MI
	PL
	VS
	VC
	HI
	LS
	GE
	LT
	GT
	LE
	Always
)

var condNames = [...]string{"eq", "ne", "hs", "lo", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"}

// Not returns the condition that holds exactly when c does not.
func (c Cond) Not() Cond { return c ^ 1 }

// Swapped returns the condition on a comparison of cells with its operands exchanged.
func (c Cond) Swapped() Cond {
	return [...]Cond{EQ: EQ, NE: NE, HS: LS, LO: HI, HI: LO, LS: HS, GE: LE, LT: GT, GT: LT, LE: GE}[c]
}

// NZCV returns a setting of N, Z, C and V under which c holds.
func (c Cond) NZCV() uint8 {
	const n, z, carry, v = 8, 4, 2, 1
	return [...]uint8{EQ: z, HS: carry, MI: n, VS: v, HI: carry, LT: v, LE: z}[c]
}
