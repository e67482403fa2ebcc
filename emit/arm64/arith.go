package arm64

import "forthc/ir"

// direct has the pure operations that are one instruction on their operands' registers.
var direct = map[ir.Op]opcode{
	ir.SDiv: opSdiv, ir.UDiv: opUdiv, ir.SMulHigh: opSmulh, ir.UMulHigh: opUmulh, ir.Clz: opClz,
	ir.FAdd: opFadd, ir.FSub: opFsub, ir.FMul: opFmul, ir.FDiv: opFdiv,
	ir.FNeg: opFneg, ir.FAbs: opFabs, ir.FSqrt: opFsqrt,
	ir.FFloor: opFrintm, ir.FRound: opFrintn, ir.FTrunc: opFrintz,
	ir.IntToFloat: opScvtf, ir.FloatToInt: opFcvtzs, ir.FloatToBits: opFmov, ir.BitsToFloat: opFmov,
}

// nested has the operations that one instruction does on the result of another, with the same bits.
var nested = map[[2]ir.Op]opcode{
	{ir.FAbs, ir.FSub}: opFabd, {ir.FNeg, ir.FMul}: opFnmul, {ir.FloatToInt, ir.FFloor}: opFcvtms, {ir.FloatToInt, ir.FRound}: opFcvtns,
}

// compute returns the instruction that gives the pure value v, after emitting any that must precede it.
func (s *selector) compute(v *ir.Value) instr {
	if s.isCondition(v) {
		return instr{op: opCsetm, cond: s.test(v)}
	}
	switch v.Op {
	case ir.Add:
		return s.add(v)
	case ir.Sub:
		return s.subtract(v)
	case ir.Neg:
		return s.negate(v.Args[0])
	case ir.Mul:
		return s.multiply(v)
	case ir.Div, ir.Mod:
		return s.floored(v)
	case ir.And, ir.Or, ir.Xor:
		return s.logical(v)
	case ir.Not:
		return s.withOperand(instr{op: opMvn}, v.Args[0])
	case ir.Shl, ir.Shr, ir.Sar:
		return s.shiftBy(v)
	case ir.Min, ir.Max:
		return s.extreme(v)
	case ir.Select:
		return s.choose(v)
	case ir.FMulAdd:
		return s.fused(v)
	case ir.FloatToSingle, ir.SingleToFloat:
		return s.single(v)
	case ir.PopCount:
		return s.countBits(v.Args[0])
	}
	op, ok := direct[v.Op]
	if both, known := nested[[2]ir.Op{v.Op, v.Args[0].Op}]; known && s.foldsAs(v.Args[0], anyUse) {
		op, v = both, v.Args[0]
	}
	if !ok {
		panic("no instruction for " + v.Op.String())
	}
	in := instr{op: op}
	for i, arg := range v.Args {
		*in.sources()[i] = s.reg(arg)
	}
	return in
}

// countBits goes through a vector register, since the base instructions have no count of a cell.
func (s *selector) countBits(x *ir.Value) instr {
	r := s.reg(x)
	for _, op := range [...]opcode{opFmov, opCnt, opAddv} {
		next := s.newVirtual(virtual{class: ir.Float})
		s.emit(instr{op: op, d: next, a: r})
		r = next
	}
	return instr{op: opFmov, a: r}
}

func (s *selector) add(v *ir.Value) instr {
	if x, k, ok := splitOffset(v); ok {
		return s.addConstant(x, k)
	}
	for _, pair := range bothOrders(v) {
		if flag := s.bitOfFlag(pair[1]); flag != nil {
			return s.countIf(pair[0], flag)
		}
		if in, ok := s.borrow(pair[0], pair[1]); ok {
			return in
		}
	}
	for _, pair := range bothOrders(v) {
		if s.isProduct(pair[1]) {
			return s.accumulate(opMadd, pair[1], s.reg(pair[0]))
		}
	}
	return s.commuting(opAdd, v.Args[0], v.Args[1])
}

func (s *selector) addConstant(x *ir.Value, k int64) instr {
	switch {
	case s.isProduct(x) && (s.block.loop != nil || !isAddend(k)):
		return s.accumulate(opMadd, x, s.number(k))
	case isAddend(k) && (s.block.loop == nil || !s.isShifted(opAdd, x)):
		return addImmediate(noReg, s.reg(x), k)
	case s.block.loop == nil && -1<<24 < k && k < 1<<24 && constantCost(k) > 1:
		return addImmediate(noReg, s.temporary(addImmediate(noReg, s.reg(x), k-k%0x1000)), k%0x1000)
	}
	return s.withOperand(instr{op: opAdd, a: s.number(k)}, x)
}

func (s *selector) subtract(v *ir.Value) instr {
	x, y := v.Args[0], v.Args[1]
	switch {
	case y.Op == ir.Const:
		return s.addConstant(x, -y.Const)
	case is(x, 0):
		return s.negate(y)
	case s.foldsAsFlag(y):
		return s.countIf(x, y)
	case s.isProduct(y):
		return s.accumulate(opMsub, y, s.reg(x))
	}
	return s.withOperand(instr{op: opSub, a: s.reg(x)}, y)
}

func (s *selector) negate(x *ir.Value) instr {
	switch {
	case s.foldsAsFlag(x):
		return instr{op: opCset, cond: s.test(x)}
	case s.isProduct(x):
		return s.accumulate(opMsub, x, zr)
	}
	return s.withOperand(instr{op: opNeg}, x)
}

// bitOfFlag returns the flag that v turns into 1 or 0, if both can be folded.
func (s *selector) bitOfFlag(v *ir.Value) *ir.Value {
	if s.folds(v, ir.Neg) && s.foldsAsFlag(v.Args[0]) {
		return v.Args[0]
	}
	if flag, k, _ := splitConstant(v); k == 1 && s.folds(v, ir.And) && s.foldsAsFlag(flag) {
		return flag
	}
	return nil
}

// isProduct reports whether v can be folded into a madd or an msub, and is no cheaper by a shift.
func (s *selector) isProduct(v *ir.Value) bool {
	_, k, constant := splitConstant(v)
	return s.folds(v, ir.Mul) && (!constant || byShift(noReg, k).op == opNone)
}

func (s *selector) accumulate(op opcode, product *ir.Value, sum reg) instr {
	return instr{op: op, a: s.reg(product.Args[0]), b: s.reg(product.Args[1]), c: sum}
}

func (s *selector) multiply(v *ir.Value) instr {
	if x, k, ok := splitConstant(v); ok && byShift(noReg, k).op != opNone {
		return byShift(s.reg(x), k)
	}
	return instr{op: opMul, a: s.reg(v.Args[0]), b: s.reg(v.Args[1])}
}

// byShift returns the one instruction that multiplies x by k without the multiplier, or opNone.
func byShift(x reg, k int64) instr {
	if n, ok := log2(k); ok {
		return instr{op: opLsl, a: x, imm: int64(n)}
	}
	if n, ok := log2(-k); ok {
		return instr{op: opNeg, b: x, amount: n}
	}
	if n, ok := log2(k - 1); ok {
		return instr{op: opAdd, a: x, b: x, amount: n}
	}
	if n, ok := log2(1 - k); ok {
		return instr{op: opSub, a: x, b: x, amount: n}
	}
	return instr{}
}

// floored corrects a truncated division. That is off by one exactly where the
// remainder times the divisor is negative.
func (s *selector) floored(v *ir.Value) instr {
	x, y := s.reg(v.Args[0]), s.reg(v.Args[1])
	quotient := s.temporary(instr{op: opSdiv, a: x, b: y})
	remainder := s.temporary(instr{op: opMsub, a: quotient, b: y, c: x})
	sign := remainder
	if v.Args[1].Op != ir.Const || v.Args[1].Const <= 0 {
		sign = s.temporary(instr{op: opSmulh, a: remainder, b: y})
	}
	if v.Op == ir.Div {
		return instr{op: opAdd, a: quotient, b: sign, shift: asr, amount: 63}
	}
	return instr{op: opAdd, a: remainder, b: s.temporary(instr{op: opAnd, a: y, b: sign, shift: asr, amount: 63})}
}

// extreme gives a minimum or a maximum.
func (s *selector) extreme(v *ir.Value) instr {
	op, first := opAnd, lt
	if v.Op == ir.Max {
		op, first = opBic, gt
	}
	if x, k, ok := splitConstant(v); ok && k == 0 {
		return instr{op: op, a: s.reg(x), b: s.reg(x), shift: asr, amount: 63}
	}
	for _, pair := range bothOrders(v) {
		if x := pair[0]; s.folds(pair[1], ir.Neg) && pair[1].Args[0] == x {
			s.emit(instr{op: opCmp, a: s.reg(x)})
			return instr{op: opCsneg, a: s.reg(x), b: s.reg(x), cond: first}
		}
	}
	x, y := s.reg(v.Args[0]), s.reg(v.Args[1])
	s.emit(instr{op: opCmp, a: x, b: y})
	return instr{op: opCsel, a: x, b: y, cond: first}
}

// fused gives the multiply-add that the library asks for by name. F* and F+ are never fused.
func (s *selector) fused(v *ir.Value) instr {
	op, x, sum := opFmadd, v.Args[0], v.Args[2]
	if x.Op == ir.FNeg && s.isNear(x) {
		op, x = opFmsub, x.Args[0]
	}
	if sum.Op == ir.FNeg && s.isNear(sum) {
		op, sum = op+opFnmsub-opFmadd, sum.Args[0]
	}
	return instr{op: op, a: s.reg(x), b: s.reg(v.Args[1]), c: s.reg(sum)}
}

// single converts between a float and the 32 bits of a single.
func (s *selector) single(v *ir.Value) instr {
	first, second := opNarrow, opFmov32
	if v.Op == ir.SingleToFloat {
		first, second = opFmov32, opWiden
	}
	between := s.newVirtual(virtual{class: ir.Float})
	s.emit(instr{op: first, d: between, a: s.reg(v.Args[0])})
	return instr{op: second, a: between}
}
