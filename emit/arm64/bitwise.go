package arm64

import "forthc/ir"

// logicalOps has each operation's instruction, and the one that inverts its second operand.
var logicalOps = map[ir.Op][2]opcode{ir.And: {opAnd, opBic}, ir.Or: {opOrr, opOrn}, ir.Xor: {opEor, opEon}}

// shiftsOperand reports whether the instruction for op can shift either operand.
func shiftsOperand(op ir.Op) bool {
	return op == ir.Add || op == ir.And || op == ir.Or || op == ir.Xor || ir.Eq <= op && op <= ir.UGe
}

// shifted is a value with what an instruction can do to it on the way in.
type shifted struct {
	value  *ir.Value
	shift  shift
	amount uint8
}

// constantShift returns v as a shift by a constant, if it is one.
func constantShift(v *ir.Value) (shifted, bool) {
	x, k, ok := splitConstant(v)
	switch {
	case !ok:
	case v.Op == ir.Shl:
		return shifted{x, lsl, uint8(k & 63)}, true
	case v.Op == ir.Shr:
		return shifted{x, lsr, uint8(k & 63)}, true
	case v.Op == ir.Sar:
		return shifted{x, asr, uint8(k & 63)}, true
	case v.Op == ir.Mul:
		n, ok := log2(k)
		return shifted{x, lsl, n}, ok
	}
	return shifted{}, false
}

// operand returns v as the second operand of op, with as much folded as op can do.
func (s *selector) operand(op opcode, v *ir.Value) shifted {
	o, ok := constantShift(v)
	if !ok || !s.foldsAs(v, asOperand) {
		o = shifted{value: v}
	}
	extends := (op == opAdd || op == opSub || op == opCmp) && o.shift == lsl && o.amount <= 4
	if x, mask, _ := splitConstant(o.value); extends && s.folds(o.value, ir.And) {
		switch mask {
		case 0xff:
			return shifted{x, uxtb, o.amount}
		case 0xffff:
			return shifted{x, uxth, o.amount}
		case lowHalf:
			if _, rotates := s.rotation(x); !rotates {
				return shifted{x, uxtw, o.amount}
			}
		}
	}
	return o
}

func (s *selector) isShifted(op opcode, v *ir.Value) bool { return s.operand(op, v).value != v }

// withOperand gives in the second operand v.
func (s *selector) withOperand(in instr, v *ir.Value) instr {
	o := s.operand(in.op, v)
	in.b, in.shift, in.amount = s.reg(o.value), o.shift, o.amount
	return in
}

// commuting returns op on x and y, in the order that folds a shift.
func (s *selector) commuting(op opcode, x, y *ir.Value) instr {
	if s.isShifted(op, x) && (!s.isShifted(op, y) || s.operand(op, x).shift == lsl) {
		x, y = y, x
	}
	return s.withOperand(instr{op: op, a: s.reg(x)}, y)
}

func (s *selector) logical(v *ir.Value) instr {
	for _, special := range [...]func(*ir.Value) (instr, bool){s.masking, s.bitField, s.funnel, s.narrowing} {
		if in, ok := special(v); ok {
			return in
		}
	}
	ops := logicalOps[v.Op]
	if x, k, ok := splitConstant(v); ok && isLogicalImmediate(k) && (s.block.loop == nil || !s.isShifted(ops[0], x)) {
		return instr{op: ops[0], a: s.reg(x), imm: k}
	}
	for _, pair := range bothOrders(v) {
		if s.folds(pair[1], ir.Not) {
			return s.withOperand(instr{op: ops[1], a: s.reg(pair[0])}, pair[1].Args[0])
		}
	}
	return s.commuting(ops[0], v.Args[0], v.Args[1])
}

// masking turns an And or an Or with a flag into a conditional select.
func (s *selector) masking(v *ir.Value) (instr, bool) {
	for _, pair := range bothOrders(v) {
		switch x, flag := pair[0], pair[1]; {
		case v.Op == ir.Xor || !s.foldsAsFlag(flag):
		case v.Op == ir.Or:
			return instr{op: opCsinv, cond: s.test(flag).not(), a: s.regOrZero(x), b: zr}, true
		case is(x, 1):
			return instr{op: opCset, cond: s.test(flag)}, true
		case x.Op != ir.Const || s.block.loop != nil:
			return instr{op: opCsel, cond: s.test(flag), a: s.regOrZero(x), b: zr}, true
		}
	}
	return instr{}, false
}

// bitField matches a shift and then a mask.
func (s *selector) bitField(v *ir.Value) (instr, bool) {
	x, mask, ok := splitConstant(v)
	if !ok || v.Op != ir.And {
		return instr{}, false
	}
	o, ok := constantShift(x)
	if !ok || !s.foldsAs(x, anyUse) {
		return instr{}, false
	}
	op := opUbfx
	if o.shift == lsl {
		op, mask = opUbfiz, int64(uint64(mask)>>o.amount)
	}
	return s.field(op, o.value, o.amount, mask)
}

// field returns op on the bits of a low mask, which lie in or go to a place in a cell.
func (s *selector) field(op opcode, x *ir.Value, place uint8, mask int64) (instr, bool) {
	width, ok := lowMask(mask)
	if !ok || place+width > 64 {
		return instr{}, false
	}
	return instr{op: op, a: s.reg(x), imm: int64(place), width: width}, true
}

// funnel matches a shift of two cells as one, of which a rotation is a case.
func (s *selector) funnel(v *ir.Value) (instr, bool) {
	for _, pair := range bothOrders(v) {
		high, low := s.operand(opOrr, pair[0]), s.operand(opOrr, pair[1])
		if v.Op != ir.And && high.shift == lsl && low.shift == lsr && high.amount+low.amount == 64 {
			return instr{op: opExtr, a: s.reg(high.value), b: s.reg(low.value), imm: int64(low.amount)}, true
		}
	}
	return instr{}, false
}

func (s *selector) shiftBy(v *ir.Value) instr {
	op := opLsl + opcode(v.Op-ir.Shl)
	o, ok := constantShift(v)
	if !ok {
		count := v.Args[1]
		if x, mask, _ := splitConstant(count); count.Op == ir.And && mask&63 == 63 {
			count = x
		}
		return instr{op: op, a: s.regOrZero(v.Args[0]), b: s.reg(count)}
	}
	if in, ok := s.shiftedField(o); ok {
		return in
	}
	return instr{op: op, a: s.reg(o.value), imm: int64(o.amount)}
}

// shiftedField matches a mask or a left shift, and then the shift o.
func (s *selector) shiftedField(o shifted) (instr, bool) {
	x, k, ok := splitConstant(o.value)
	switch {
	case !ok:
	case s.folds(o.value, ir.And) && o.shift == lsl:
		return s.field(opUbfiz, x, o.amount, k)
	case s.folds(o.value, ir.And) && k >= 0:
		return s.field(opUbfx, x, o.amount, k>>o.amount)
	case s.folds(o.value, ir.Shl) && o.shift != lsl && uint8(k&63) <= o.amount:
		op := opUbfx
		if o.shift == asr {
			op = opSbfx
		}
		return s.field(op, x, o.amount-uint8(k&63), int64(^uint64(0)>>o.amount))
	}
	return instr{}, false
}
