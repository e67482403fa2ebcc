package arm64

import "forthc/ir"

var (
	loadOps  = [...]opcode{1: opLdrb, 2: opLdrh, 4: opLdrw, 8: opLdr}
	storeOps = [...]opcode{1: opStrb, 2: opStrh, 4: opStrw, 8: opStr}
)

// access emits a load or a store.
func (s *selector) access(v *ir.Value) {
	size, addr := v.Op.Info().Size, v.Args[len(v.Args)-1]
	in, step := s.steppedAddress(v)
	if in.a == noReg {
		in = s.address(addr, int64(size))
	}
	if v.Class == ir.Void {
		in.op, in.c = storeOps[size], s.stored(v.Args[0])
	} else {
		in.op, in.d = loadOps[size], s.reg(v)
	}
	s.emit(in)
	if step != nil {
		s.define(step.next, addImmediate(noReg, s.reg(addr), step.amount))
	}
}

// stored returns the register that has the bits of v.
func (s *selector) stored(v *ir.Value) reg {
	if v.Op == ir.FConst {
		if v.Const == 0 {
			return zr
		}
		return s.number(v.Const)
	}
	return s.regOrZero(v)
}

// address returns an instruction whose memory operand is the size bytes at v.
func (s *selector) address(v *ir.Value, size int64) instr {
	x, offset, hasOffset := splitOffset(v)
	switch {
	case v.Op == ir.Const:
		return s.absolute(v.Const, size)
	case v.Op == ir.SlotAddr:
		return s.inFrame(v, 0)
	case hasOffset && x.Op == ir.SlotAddr && ir.IsOffset(offset, size):
		return s.inFrame(x, offset)
	case !s.foldsAs(v, asAddress):
	case hasOffset && ir.IsOffset(offset, size):
		return instr{a: s.reg(x), imm: offset}
	case hasOffset:
		return s.indexed(s.number(offset), x, size)
	case v.Op == ir.Add && s.scaled(v.Args[0], size) != nil:
		return s.indexed(s.reg(v.Args[1]), v.Args[0], size)
	case v.Op == ir.Add:
		return s.indexed(s.reg(v.Args[0]), v.Args[1], size)
	}
	return instr{a: s.reg(v)}
}

func (s *selector) inFrame(slot *ir.Value, offset int64) instr {
	return instr{a: lsp, imm: int64(s.source.Slots[slot.Const].Offset) + offset, inSlots: true}
}

// absolute reaches addr from a globals pointer if it can, and otherwise from a
// round number, which takes fewer instructions and may serve its neighbours too.
func (s *selector) absolute(addr, size int64) instr {
	if base, offset := s.fromGlobals(addr, func(offset int64) bool { return ir.IsOffset(offset, size) }); base != noReg {
		return instr{a: base, imm: offset}
	}
	for _, base := range [...]int64{addr &^ 0xffff, addr &^ 0xfff} {
		if ir.IsOffset(addr-base, size) {
			return instr{a: s.number(base), imm: addr - base}
		}
	}
	return instr{a: s.number(addr)}
}

// scaled returns x if v is x times size, and an address should do that multiplication.
func (s *selector) scaled(v *ir.Value, size int64) *ir.Value {
	if o, ok := constantShift(v); ok && o.shift == lsl && 1<<o.amount == size && s.isNear(v) {
		return o.value
	}
	return nil
}

func (s *selector) indexed(base reg, index *ir.Value, size int64) instr {
	in := instr{a: base}
	if x := s.scaled(index, size); x != nil {
		index = x
		in.amount, _ = log2(size)
	}
	if x, mask, _ := splitConstant(index); mask == lowHalf && s.folds(index, ir.And) {
		index, in.shift = x, uxtw
	}
	in.b = s.reg(index)
	return in
}
