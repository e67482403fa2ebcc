package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// logicalOps has each operation's instruction, and the one that inverts its second operand.
var logicalOps = map[ir.Op][2]isa.Op{ir.And: {isa.And, isa.Bic}, ir.Or: {isa.Orr, isa.Orn}, ir.Xor: {isa.Eor, isa.Eon}}

var shiftOps = map[ir.Op]isa.Op{ir.Shl: isa.Lsl, ir.Shr: isa.Lsr, ir.Sar: isa.Asr}

// shiftsOperand reports whether the instruction for op can shift either operand.
func shiftsOperand(op ir.Op) bool {
	return op == ir.Add || op == ir.And || op == ir.Or || op == ir.Xor || ir.Eq <= op && op <= ir.UGe
}

// shifted is a value with what an instruction can do to it on the way in.
type shifted struct {
	value  *ir.Value
	shift  isa.Shift
	amount uint8
}

// constantShift returns v as a shift by a constant, if it is one.
func constantShift(v *ir.Value) (shifted, bool) {
	x, k, ok := splitConstant(v)
	switch {
	case !ok:
	case v.Op == ir.Shl:
		return shifted{x, isa.LSL, uint8(k & 63)}, true
	case v.Op == ir.Shr:
		return shifted{x, isa.LSR, uint8(k & 63)}, true
	case v.Op == ir.Sar:
		return shifted{x, isa.ASR, uint8(k & 63)}, true
	case v.Op == ir.Mul:
		n, ok := isa.Log2(k)
		return shifted{x, isa.LSL, n}, ok
	}
	return shifted{}, false
}

// operand returns v as the second operand of op, with as much folded as op can do.
func (m *matcher) operand(op isa.Op, v *ir.Value) shifted {
	o, ok := constantShift(v)
	if !ok || !m.foldsAs(v, asOperand) {
		o = shifted{value: v}
	}
	extends := (op == isa.Add || op == isa.Sub || op == isa.Cmp) && o.shift == isa.LSL && o.amount <= 4
	if x, mask, _ := splitConstant(o.value); extends && m.folds(o.value, ir.And) {
		switch mask {
		case 0xff:
			return shifted{x, isa.UXTB, o.amount}
		case 0xffff:
			return shifted{x, isa.UXTH, o.amount}
		case lowHalf:
			if _, rotates := m.rotation(x); !rotates {
				return shifted{x, isa.UXTW, o.amount}
			}
		}
	}
	return o
}

func (m *matcher) isShifted(op isa.Op, v *ir.Value) bool { return m.operand(op, v).value != v }

// withOperand gives in the second operand v.
func (s *selector) withOperand(in isa.Instr, v *ir.Value) isa.Instr {
	o := s.match.operand(in.Op, v)
	in.B, in.Shift, in.ShiftBy = s.reg(o.value), o.shift, o.amount
	return in
}

// commuting returns op on x and y, in the order that folds a shift.
func (s *selector) commuting(op isa.Op, x, y *ir.Value) isa.Instr {
	if s.match.isShifted(op, x) && (!s.match.isShifted(op, y) || s.match.operand(op, x).shift == isa.LSL) {
		x, y = y, x
	}
	return s.withOperand(isa.Instr{Op: op, A: s.reg(x)}, y)
}

func (s *selector) logical(v *ir.Value) isa.Instr {
	for _, special := range [...]func(*ir.Value) (isa.Instr, bool){s.masking, s.bitField, s.funnel, s.narrowing} {
		if in, ok := special(v); ok {
			return in
		}
	}
	ops := logicalOps[v.Op]
	if x, k, ok := splitConstant(v); ok && isa.IsLogicalImmediate(k) && (s.block.Loop == nil || !s.match.isShifted(ops[0], x)) {
		return isa.Instr{Op: ops[0], A: s.reg(x), Imm: k}
	}
	for _, pair := range bothOrders(v) {
		if s.match.folds(pair[1], ir.Not) {
			return s.withOperand(isa.Instr{Op: ops[1], A: s.reg(pair[0])}, pair[1].Args[0])
		}
	}
	return s.commuting(ops[0], v.Args[0], v.Args[1])
}

// masking turns an And or an Or with a flag into a conditional select.
func (s *selector) masking(v *ir.Value) (isa.Instr, bool) {
	for _, pair := range bothOrders(v) {
		switch x, flag := pair[0], pair[1]; {
		case v.Op == ir.Xor || !s.match.foldsAsFlag(flag):
		case v.Op == ir.Or:
			return isa.Instr{Op: isa.Csinv, Cond: s.test(flag).Not(), A: s.regOrZero(x), B: isa.ZR}, true
		case is(x, 1):
			return isa.Instr{Op: isa.Cset, Cond: s.test(flag)}, true
		case x.Op != ir.Const || s.block.Loop != nil:
			return isa.Instr{Op: isa.Csel, Cond: s.test(flag), A: s.regOrZero(x), B: isa.ZR}, true
		}
	}
	return isa.Instr{}, false
}

// bitField matches a shift and then a mask.
func (s *selector) bitField(v *ir.Value) (isa.Instr, bool) {
	x, mask, ok := splitConstant(v)
	if !ok || v.Op != ir.And {
		return isa.Instr{}, false
	}
	o, ok := constantShift(x)
	if !ok || !s.match.foldsAs(x, anyUse) {
		return isa.Instr{}, false
	}
	op := isa.Ubfx
	if o.shift == isa.LSL {
		op, mask = isa.Ubfiz, int64(uint64(mask)>>o.amount)
	}
	return s.field(op, o.value, o.amount, mask)
}

// field returns op on the bits of a low mask, which lie in or go to a place in a cell.
func (s *selector) field(op isa.Op, x *ir.Value, place uint8, mask int64) (isa.Instr, bool) {
	width, ok := isa.LowMask(mask)
	if !ok || place+width > 64 {
		return isa.Instr{}, false
	}
	return isa.Instr{Op: op, A: s.reg(x), Imm: int64(place), Width: width}, true
}

// funnel matches a shift of two cells as one, of which a rotation is a case.
func (s *selector) funnel(v *ir.Value) (isa.Instr, bool) {
	for _, pair := range bothOrders(v) {
		high, low := s.match.operand(isa.Orr, pair[0]), s.match.operand(isa.Orr, pair[1])
		if v.Op != ir.And && high.shift == isa.LSL && low.shift == isa.LSR && high.amount+low.amount == 64 {
			return isa.Instr{Op: isa.Extr, A: s.reg(high.value), B: s.reg(low.value), Imm: int64(low.amount)}, true
		}
	}
	return isa.Instr{}, false
}

func (s *selector) shiftBy(v *ir.Value) isa.Instr {
	op := shiftOps[v.Op]
	o, ok := constantShift(v)
	if !ok {
		count := v.Args[1]
		if x, mask, _ := splitConstant(count); count.Op == ir.And && mask&63 == 63 {
			count = x
		}
		return isa.Instr{Op: op, A: s.regOrZero(v.Args[0]), B: s.reg(count)}
	}
	if in, ok := s.shiftedField(o); ok {
		return in
	}
	return isa.Instr{Op: op, A: s.reg(o.value), Imm: int64(o.amount)}
}

// shiftedField matches a mask or a left shift, and then the shift o.
func (s *selector) shiftedField(o shifted) (isa.Instr, bool) {
	x, k, ok := splitConstant(o.value)
	switch {
	case !ok:
	case s.match.folds(o.value, ir.And) && o.shift == isa.LSL:
		return s.field(isa.Ubfiz, x, o.amount, k)
	case s.match.folds(o.value, ir.And) && k >= 0:
		return s.field(isa.Ubfx, x, o.amount, k>>o.amount)
	case s.match.folds(o.value, ir.Shl) && o.shift != isa.LSL && uint8(k&63) <= o.amount:
		op := isa.Ubfx
		if o.shift == isa.ASR {
			op = isa.Sbfx
		}
		return s.field(op, x, o.amount-uint8(k&63), int64(^uint64(0)>>o.amount))
	}
	return isa.Instr{}, false
}
