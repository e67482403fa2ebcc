package isa

import (
	"forthc/ir"
	"forthc/regalloc"
)

// Instr is one machine instruction. The form of its opcode (opcodes.go) says
// which fields it has.
type Instr struct {
	Op      Op
	Cond    Cond
	Shift   Shift // of B
	ShiftBy uint8
	Mode    AddressMode
	NZCV    uint8       // what a conditional compare sets if its condition fails
	Width   uint8       // of a bit field
	Lanes   Arrangement // of a vector instruction's sources
	Narrow  bool        // it works on the low halves, and clears the high half of its result
	// InSlots says that Imm counts from the word's first slot, whose offset in
	// the frame is known only once registers are allocated.
	InSlots bool

	D, E    Reg // written
	A, B, C Reg // read; a memory operand is A plus B or Imm, and a store's value is C
	Imm     int64
	Symbol  string
	Fixed   *FixedRegs
	Site    *ir.Site
}

// FixedRegs is the operands of an instruction that takes and gives them in set registers.
type FixedRegs struct {
	Uses, Defs []regalloc.Operand
	Clobbers   regalloc.RegSet
}

// AddressMode says whether a load or a store adds its offset to its base register.
type AddressMode uint8

// The address modes.
const (
	OffsetOnly AddressMode = iota
	PreIndex
	PostIndex
)

// Shift is what an instruction does to its second operand.
type Shift uint8

// The shifts, and the extensions of a low byte, half-word or word.
const (
	LSL Shift = iota
	LSR
	ASR
	UXTB
	UXTH
	UXTW
)

var shiftNames = [...]string{"lsl", "lsr", "asr", "uxtb", "uxth", "uxtw"}

// Is reports whether in has any of the traits t.
func (in *Instr) Is(t Traits) bool { return opcodes[in.Op].traits&t != 0 }

// Sources returns the fields of the registers that in reads.
func (in *Instr) Sources() [3]*Reg { return [...]*Reg{&in.A, &in.B, &in.C} }

// Reads reports whether in reads r, calls aside.
func (in *Instr) Reads(r Reg) bool {
	return in.A == r || in.B == r || in.C == r || in.D == r && in.Is(updates)
}

// Writes reports whether in changes r, calls aside.
func (in *Instr) Writes(r Reg) bool {
	return in.D == r || in.E == r || in.Mode != OffsetOnly && in.A == r
}

// Changed returns the registers that in may change.
func (in *Instr) Changed() regalloc.RegSet {
	regs := in.D.Set() | in.E.Set()
	if in.Mode != OffsetOnly {
		regs |= in.A.Set()
	}
	if in.Fixed != nil {
		regs |= in.Fixed.Clobbers
	}
	return regs
}

// Step returns what in adds to r, if adding a constant is all that it does to r.
func (in *Instr) Step(r Reg) (int64, bool) {
	switch {
	case in.A != r, in.Narrow:
	case in.Mode != OffsetOnly:
		return in.Imm, true
	case in.Op == Add && in.D == r && in.B == NoReg:
		return in.Imm, true
	case in.Op == Sub && in.D == r && in.B == NoReg:
		return -in.Imm, true
	}
	return 0, false
}

// Invert makes a conditional branch take its other way.
func (in *Instr) Invert() {
	switch in.Op {
	case Cbz:
		in.Op = Cbnz
	case Cbnz:
		in.Op = Cbz
	case Tbz:
		in.Op = Tbnz
	case Tbnz:
		in.Op = Tbz
	default:
		in.Cond = in.Cond.Not()
	}
}

// CanTrap reports whether in is a load, a store or a call, and so may be in a backtrace.
// LdrLiteral lacks the trait Loads, since no pass is to take it for an access at A.
func (in *Instr) CanTrap() bool { return in.Is(Loads|Stores|Calls) || in.Op == LdrLiteral }

// IsBarrier reports whether in reads or changes more than its fields say.
func (in *Instr) IsBarrier() bool { return in.Fixed != nil }

// HasOffset reports whether in is a load or a store at its base plus a number.
func (in *Instr) HasOffset() bool {
	return in.Is(Loads|Stores) && in.Mode == OffsetOnly && !in.IsIndexed() && in.Symbol == ""
}

// CanNarrow reports whether the 32-bit form of in gives the low half of what in does.
func (in *Instr) CanNarrow() bool {
	switch in.Op {
	case And, Orr, Eor:
		return in.B != NoReg && in.Shift == LSL && in.ShiftBy < 32
	case Add, Sub, Neg, Bic, Orn, Eon, Mvn, Mul, Madd, Msub:
		return in.Shift != LSR && in.Shift != ASR && in.ShiftBy < 32
	}
	return false
}

// AddResult adds a result to f.
func (f *FixedRegs) AddResult(value, r Reg) {
	f.Defs = append(f.Defs, regalloc.Operand{Value: value.Value(), Reg: r.Number()})
	f.Clobbers |= r.Set()
}

// Copy returns the move between two registers, of which either is a float register if float.
func Copy(to, from Reg, float bool) Instr {
	if float {
		return Instr{Op: Fmov, D: to, A: from}
	}
	return Instr{Op: Mov, D: to, B: from}
}

// IsIndexed reports whether a load or a store adds a register to its base.
func (in *Instr) IsIndexed() bool { return in.B != NoReg && !in.Op.IsPair() }
