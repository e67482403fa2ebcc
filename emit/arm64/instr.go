package arm64

import (
	"forthc/ir"
	"forthc/regalloc"
)

// instr is one machine instruction. The form of its opcode (opcodes.go) says
// which fields it has.
type instr struct {
	op     opcode
	cond   cond
	shift  shift // of b
	amount uint8 // of that shift
	mode   addressMode
	flags  uint8 // what a conditional compare sets if its condition fails
	width  uint8 // of a bit field
	narrow bool  // it works on the low halves, and clears the high half of its result
	// inSlots says that imm counts from the word's first slot, whose offset in
	// the frame is known only once registers are allocated.
	inSlots bool

	d, e    reg // written
	a, b, c reg // read; a memory operand is a plus b or imm, and a store's value is c
	imm     int64
	symbol  string
	fixed   *fixed
	site    *ir.Site
}

// fixed is the operands of an instruction that takes and gives them in set registers.
type fixed struct {
	uses, defs []regalloc.Operand
	clobbers   regalloc.RegSet
}

// addressMode says whether a load or a store adds its offset to its base register.
type addressMode uint8

const (
	offsetOnly addressMode = iota
	preIndex
	postIndex
)

// shift is what an instruction does to its second operand.
type shift uint8

const (
	lsl shift = iota
	lsr
	asr
	uxtb
	uxth
	uxtw
)

var shiftNames = [...]string{"lsl", "lsr", "asr", "uxtb", "uxth", "uxtw"}

// cond is a condition on the flags, in the machine's numbering.
type cond uint8

const (
	eq cond = iota
	ne
	hs
	lo
	mi
	pl
	vs
	vc
	hi
	ls
	ge
	lt
	gt
	le
	always
)

var condNames = [...]string{"eq", "ne", "hs", "lo", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"}

// not returns the condition that holds exactly when c does not.
func (c cond) not() cond { return c ^ 1 }

// swapped returns the condition on a comparison of cells with its operands exchanged.
func (c cond) swapped() cond {
	return [...]cond{eq: eq, ne: ne, hs: ls, lo: hi, hi: lo, ls: hs, ge: le, lt: gt, gt: lt, le: ge}[c]
}

// flags returns a setting of N, Z, C and V under which c holds.
func (c cond) flags() uint8 {
	const n, z, carry, v = 8, 4, 2, 1
	return [...]uint8{eq: z, hs: carry, mi: n, vs: v, hi: carry, lt: v, le: z}[c]
}

func (in *instr) is(t traits) bool { return opcodes[in.op].traits&t != 0 }

// sources returns the fields of the registers that in reads.
func (in *instr) sources() [3]*reg { return [...]*reg{&in.a, &in.b, &in.c} }

// reads reports whether in reads r, calls aside.
func (in *instr) reads(r reg) bool {
	return in.a == r || in.b == r || in.c == r || in.op == opMovk && in.d == r
}

// writes reports whether in changes r, calls aside.
func (in *instr) writes(r reg) bool {
	return in.d == r || in.e == r || in.mode != offsetOnly && in.a == r
}

// changed returns the registers that in may change.
func (in *instr) changed() regalloc.RegSet {
	regs := in.d.set() | in.e.set()
	if in.mode != offsetOnly {
		regs |= in.a.set()
	}
	if in.fixed != nil {
		regs |= in.fixed.clobbers
	}
	return regs
}

// step returns what in adds to r, if adding a constant is all that it does to r.
func (in *instr) step(r reg) (int64, bool) {
	switch {
	case in.a != r, in.narrow:
	case in.mode != offsetOnly:
		return in.imm, true
	case in.op == opAdd && in.d == r && in.b == noReg:
		return in.imm, true
	case in.op == opSub && in.d == r && in.b == noReg:
		return -in.imm, true
	}
	return 0, false
}

// invert makes a conditional branch take its other way.
func (in *instr) invert() {
	switch in.op {
	case opCbz:
		in.op = opCbnz
	case opCbnz:
		in.op = opCbz
	case opTbz:
		in.op = opTbnz
	case opTbnz:
		in.op = opTbz
	default:
		in.cond = in.cond.not()
	}
}
