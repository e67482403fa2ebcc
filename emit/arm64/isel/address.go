package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

var (
	loadOps  = [...]isa.Op{1: isa.Ldrb, 2: isa.Ldrh, 4: isa.Ldrw, 8: isa.Ldr}
	storeOps = [...]isa.Op{1: isa.Strb, 2: isa.Strh, 4: isa.Strw, 8: isa.Str}
)

// access emits a load or a store.
func (s *selector) access(v *ir.Value) {
	size, addr := v.Op.Info().Size, v.Args[len(v.Args)-1]
	in, step := s.steps.address(s.builder, v)
	if in.A == isa.NoReg {
		in = s.address(addr, int64(size))
	}
	if v.Class == ir.Void {
		in.Op, in.C = storeOps[size], s.stored(v.Args[0])
	} else {
		in.Op, in.D = loadOps[size], s.reg(v)
	}
	s.emit(in)
	if step != nil {
		s.define(step.next, isa.AddImmediate(isa.NoReg, s.reg(addr), step.amount))
	}
}

// address returns an instruction whose memory operand is the size bytes at v.
func (s *selector) address(v *ir.Value, size int64) isa.Instr {
	x, offset, hasOffset := splitOffset(v)
	switch {
	case v.Op == ir.Const:
		return s.absolute(v.Const, size)
	case v.Op == ir.SlotAddr:
		return s.inFrame(v, 0)
	case hasOffset && x.Op == ir.SlotAddr && ir.IsOffset(offset, size):
		return s.inFrame(x, offset)
	case !s.match.foldsAs(v, asAddress):
	case hasOffset && ir.IsOffset(offset, size):
		return isa.Instr{A: s.reg(x), Imm: offset}
	case hasOffset:
		return s.indexed(s.number(offset), x, size)
	case v.Op == ir.Add && s.match.scaled(v.Args[0], size) != nil:
		return s.indexed(s.reg(v.Args[1]), v.Args[0], size)
	case v.Op == ir.Add:
		return s.indexed(s.reg(v.Args[0]), v.Args[1], size)
	}
	return isa.Instr{A: s.reg(v)}
}

func (s *selector) inFrame(slot *ir.Value, offset int64) isa.Instr {
	return isa.Instr{A: isa.LSP, Imm: int64(s.f.Source.Slots[slot.Const].Offset) + offset, InSlots: true}
}

// absolute reaches addr from a globals pointer if it can, and otherwise from a
// round number, which takes fewer instructions and may serve its neighbours too.
func (s *selector) absolute(addr, size int64) isa.Instr {
	if base, offset := s.f.Program.Globals.Reach(addr, func(offset int64) bool { return ir.IsOffset(offset, size) }); base != isa.NoReg {
		return isa.Instr{A: base, Imm: offset}
	}
	for _, base := range [...]int64{addr &^ 0xffff, addr &^ 0xfff} {
		if ir.IsOffset(addr-base, size) {
			return isa.Instr{A: s.number(base), Imm: addr - base}
		}
	}
	return isa.Instr{A: s.number(addr)}
}

// scaled returns x if v is x times size, and an address should do that multiplication.
func (m *matcher) scaled(v *ir.Value, size int64) *ir.Value {
	if o, ok := constantShift(v); ok && o.shift == isa.LSL && 1<<o.amount == size && m.isNear(v) {
		return o.value
	}
	return nil
}

func (s *selector) indexed(base isa.Reg, index *ir.Value, size int64) isa.Instr {
	in := isa.Instr{A: base}
	if x := s.match.scaled(index, size); x != nil {
		index = x
		in.ShiftBy, _ = isa.Log2(size)
	}
	if x, mask, _ := splitConstant(index); mask == lowHalf && s.match.folds(index, ir.And) {
		index, in.Shift = x, isa.UXTW
	}
	in.B = s.reg(index)
	return in
}
