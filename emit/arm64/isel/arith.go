package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// direct has the pure operations that are one instruction on their operands' registers.
var direct = map[ir.Op]isa.Op{
	ir.SDiv: isa.Sdiv, ir.UDiv: isa.Udiv, ir.SMulHigh: isa.Smulh, ir.UMulHigh: isa.Umulh, ir.Clz: isa.Clz,
	ir.FAdd: isa.Fadd, ir.FSub: isa.Fsub, ir.FMul: isa.Fmul, ir.FDiv: isa.Fdiv,
	ir.FNeg: isa.Fneg, ir.FAbs: isa.Fabs, ir.FSqrt: isa.Fsqrt,
	ir.FFloor: isa.Frintm, ir.FRound: isa.Frintn, ir.FTrunc: isa.Frintz,
	ir.IntToFloat: isa.Scvtf, ir.FloatToInt: isa.Fcvtzs, ir.FloatToBits: isa.Fmov, ir.BitsToFloat: isa.Fmov,
}

// nested has the operations that one instruction does on the result of another, with the same bits.
var nested = map[[2]ir.Op]isa.Op{
	{ir.FAbs, ir.FSub}: isa.Fabd, {ir.FNeg, ir.FMul}: isa.Fnmul,
	{ir.FloatToInt, ir.FFloor}: isa.Fcvtms, {ir.FloatToInt, ir.FRound}: isa.Fcvtns,
}

// compute returns the instruction that gives the pure value v, after emitting any that must precede it.
func (s *selector) compute(v *ir.Value) isa.Instr {
	if s.match.isCondition(v) {
		return isa.Instr{Op: isa.Csetm, Cond: s.test(v)}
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
		return s.withOperand(isa.Instr{Op: isa.Mvn}, v.Args[0])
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
	if both, known := nested[[2]ir.Op{v.Op, v.Args[0].Op}]; known && s.match.foldsAs(v.Args[0], anyUse) {
		op, v = both, v.Args[0]
	}
	if !ok {
		panic("no instruction for " + v.Op.String())
	}
	in := isa.Instr{Op: op}
	for i, arg := range v.Args {
		*in.Sources()[i] = s.reg(arg)
	}
	return in
}

// countBits goes through a vector register, since the base instructions have no count of a cell.
func (s *selector) countBits(x *ir.Value) isa.Instr {
	r := s.reg(x)
	for _, op := range [...]isa.Op{isa.Fmov, isa.VCnt, isa.VAddv} {
		next := s.f.NewVirtual(mir.Virtual{Class: ir.Float})
		s.emit(isa.Instr{Op: op, Lanes: isa.B8, D: next, A: r})
		r = next
	}
	return isa.Instr{Op: isa.Fmov, A: r}
}

func (s *selector) add(v *ir.Value) isa.Instr {
	if x, k, ok := splitOffset(v); ok {
		return s.addConstant(x, k)
	}
	for _, pair := range bothOrders(v) {
		if flag := s.match.bitOfFlag(pair[1]); flag != nil {
			return s.countIf(pair[0], flag)
		}
		if in, ok := s.borrow(pair[0], pair[1]); ok {
			return in
		}
	}
	for _, pair := range bothOrders(v) {
		if s.match.isProduct(pair[1]) {
			return s.accumulate(isa.Madd, pair[1], s.reg(pair[0]))
		}
	}
	return s.commuting(isa.Add, v.Args[0], v.Args[1])
}

func (s *selector) addConstant(x *ir.Value, k int64) isa.Instr {
	switch {
	case s.match.isProduct(x) && (s.block.Loop != nil || !isa.IsAddend(k)):
		return s.accumulate(isa.Madd, x, s.number(k))
	case isa.IsAddend(k) && (s.block.Loop == nil || !s.match.isShifted(isa.Add, x)):
		return isa.AddImmediate(isa.NoReg, s.reg(x), k)
	case s.block.Loop == nil && -1<<24 < k && k < 1<<24 && isa.ConstantCost(k) > 1:
		return isa.AddImmediate(isa.NoReg, s.temporary(isa.AddImmediate(isa.NoReg, s.reg(x), k-k%0x1000)), k%0x1000)
	}
	return s.withOperand(isa.Instr{Op: isa.Add, A: s.number(k)}, x)
}

func (s *selector) subtract(v *ir.Value) isa.Instr {
	x, y := v.Args[0], v.Args[1]
	switch {
	case y.Op == ir.Const:
		return s.addConstant(x, -y.Const)
	case is(x, 0):
		return s.negate(y)
	case s.match.foldsAsFlag(y):
		return s.countIf(x, y)
	case s.match.isProduct(y):
		return s.accumulate(isa.Msub, y, s.reg(x))
	}
	return s.withOperand(isa.Instr{Op: isa.Sub, A: s.reg(x)}, y)
}

func (s *selector) negate(x *ir.Value) isa.Instr {
	switch {
	case s.match.foldsAsFlag(x):
		return isa.Instr{Op: isa.Cset, Cond: s.test(x)}
	case s.match.isProduct(x):
		return s.accumulate(isa.Msub, x, isa.ZR)
	}
	return s.withOperand(isa.Instr{Op: isa.Neg}, x)
}

// bitOfFlag returns the flag that v turns into 1 or 0, if both can be folded.
func (m *matcher) bitOfFlag(v *ir.Value) *ir.Value {
	if m.folds(v, ir.Neg) && m.foldsAsFlag(v.Args[0]) {
		return v.Args[0]
	}
	if flag, k, _ := splitConstant(v); k == 1 && m.folds(v, ir.And) && m.foldsAsFlag(flag) {
		return flag
	}
	return nil
}

// isProduct reports whether v can be folded into a madd or an msub, and is no cheaper by a shift.
func (m *matcher) isProduct(v *ir.Value) bool {
	_, k, constant := splitConstant(v)
	return m.folds(v, ir.Mul) && (!constant || byShift(isa.NoReg, k).Op == isa.None)
}

func (s *selector) accumulate(op isa.Op, product *ir.Value, sum isa.Reg) isa.Instr {
	return isa.Instr{Op: op, A: s.reg(product.Args[0]), B: s.reg(product.Args[1]), C: sum}
}

func (s *selector) multiply(v *ir.Value) isa.Instr {
	if x, k, ok := splitConstant(v); ok && byShift(isa.NoReg, k).Op != isa.None {
		return byShift(s.reg(x), k)
	}
	return isa.Instr{Op: isa.Mul, A: s.reg(v.Args[0]), B: s.reg(v.Args[1])}
}

// byShift returns the one instruction that multiplies x by k without the multiplier, or isa.None.
func byShift(x isa.Reg, k int64) isa.Instr {
	if n, ok := isa.Log2(k); ok {
		return isa.Instr{Op: isa.Lsl, A: x, Imm: int64(n)}
	}
	if n, ok := isa.Log2(-k); ok {
		return isa.Instr{Op: isa.Neg, B: x, ShiftBy: n}
	}
	if n, ok := isa.Log2(k - 1); ok {
		return isa.Instr{Op: isa.Add, A: x, B: x, ShiftBy: n}
	}
	if n, ok := isa.Log2(1 - k); ok {
		return isa.Instr{Op: isa.Sub, A: x, B: x, ShiftBy: n}
	}
	return isa.Instr{}
}

// floored corrects a truncated division. That is off by one exactly where the
// remainder times the divisor is negative.
func (s *selector) floored(v *ir.Value) isa.Instr {
	x, y := s.reg(v.Args[0]), s.reg(v.Args[1])
	quotient := s.temporary(isa.Instr{Op: isa.Sdiv, A: x, B: y})
	remainder := s.temporary(isa.Instr{Op: isa.Msub, A: quotient, B: y, C: x})
	sign := remainder
	if v.Args[1].Op != ir.Const || v.Args[1].Const <= 0 {
		sign = s.temporary(isa.Instr{Op: isa.Smulh, A: remainder, B: y})
	}
	if v.Op == ir.Div {
		return isa.Instr{Op: isa.Add, A: quotient, B: sign, Shift: isa.ASR, ShiftBy: 63}
	}
	return isa.Instr{Op: isa.Add, A: remainder, B: s.temporary(isa.Instr{Op: isa.And, A: y, B: sign, Shift: isa.ASR, ShiftBy: 63})}
}

// extreme gives a minimum or a maximum.
func (s *selector) extreme(v *ir.Value) isa.Instr {
	op, first := isa.And, isa.LT
	if v.Op == ir.Max {
		op, first = isa.Bic, isa.GT
	}
	if x, k, ok := splitConstant(v); ok && k == 0 {
		return isa.Instr{Op: op, A: s.reg(x), B: s.reg(x), Shift: isa.ASR, ShiftBy: 63}
	}
	for _, pair := range bothOrders(v) {
		if x := pair[0]; s.match.folds(pair[1], ir.Neg) && pair[1].Args[0] == x {
			s.emit(isa.Instr{Op: isa.Cmp, A: s.reg(x)})
			return isa.Instr{Op: isa.Csneg, A: s.reg(x), B: s.reg(x), Cond: first}
		}
	}
	x, y := s.reg(v.Args[0]), s.reg(v.Args[1])
	s.emit(isa.Instr{Op: isa.Cmp, A: x, B: y})
	return isa.Instr{Op: isa.Csel, A: x, B: y, Cond: first}
}

// fused gives the multiply-add that the library asks for by name. F* and F+ are never fused.
func (s *selector) fused(v *ir.Value) isa.Instr {
	op, withNegatedSum, x, sum := isa.Fmadd, isa.Fnmsub, v.Args[0], v.Args[2]
	if x.Op == ir.FNeg && s.match.isNear(x) {
		op, withNegatedSum, x = isa.Fmsub, isa.Fnmadd, x.Args[0]
	}
	if sum.Op == ir.FNeg && s.match.isNear(sum) {
		op, sum = withNegatedSum, sum.Args[0]
	}
	return isa.Instr{Op: op, A: s.reg(x), B: s.reg(v.Args[1]), C: s.reg(sum)}
}

// single converts between a float and the 32 bits of a single.
func (s *selector) single(v *ir.Value) isa.Instr {
	first, second := isa.FcvtSingle, isa.Fmov32
	if v.Op == ir.SingleToFloat {
		first, second = isa.Fmov32, isa.FcvtDouble
	}
	between := s.f.NewVirtual(mir.Virtual{Class: ir.Float})
	s.emit(isa.Instr{Op: first, D: between, A: s.reg(v.Args[0])})
	return isa.Instr{Op: second, A: between}
}
