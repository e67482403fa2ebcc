package arm64

import "forthc/ir"

// conditions has what each comparison asks of the flags. Those of floats are
// false of a NaN, but for FNe.
var conditions = map[ir.Op]cond{
	ir.Eq: eq, ir.Ne: ne, ir.Lt: lt, ir.Le: le, ir.Gt: gt, ir.Ge: ge, ir.ULt: lo, ir.ULe: ls, ir.UGt: hi, ir.UGe: hs,
	ir.FEq: eq, ir.FNe: ne, ir.FLt: mi, ir.FLe: ls, ir.FGt: gt, ir.FGe: ge,
}

// maxChain is the most logical operations that one condition absorbs.
const maxChain = 6

func isComparison(v *ir.Value) bool {
	return ir.Eq <= v.Op && v.Op <= ir.UGe || ir.FEq <= v.Op && v.Op <= ir.FGe
}

// isCondition reports whether v is a flag that test can find with compares alone.
func (s *selector) isCondition(v *ir.Value) bool { return s.isChain(v, maxChain) }

// isChain reports whether v is a comparison, or a chain inverted or joined with one more.
func (s *selector) isChain(v *ir.Value, room int) bool {
	switch {
	case isComparison(v):
		return true
	case room == 0:
		return false
	case v.Op == ir.Not:
		return s.foldsAs(v.Args[0], anyUse) && s.isChain(v.Args[0], room-1)
	}
	chain, _ := s.splitChain(v, room)
	return chain != nil
}

// splitChain returns the operands of an And or an Or of a chain and a comparison, or nil.
func (s *selector) splitChain(v *ir.Value, room int) (chain, last *ir.Value) {
	if v.Op != ir.And && v.Op != ir.Or || !s.foldsAs(v.Args[0], anyUse) || !s.foldsAs(v.Args[1], anyUse) {
		return nil, nil
	}
	chain, last = v.Args[0], v.Args[1]
	if !isComparison(last) || isComparison(chain) && s.isAwkward(last) {
		chain, last = last, chain
	}
	if !isComparison(last) || !s.isChain(chain, room-1) {
		return nil, nil
	}
	return chain, last
}

// isAwkward reports whether a comparison costs more as a conditional compare than as the first of a chain.
func (s *selector) isAwkward(v *ir.Value) bool {
	y := v.Args[1]
	return y.Op == ir.Const && (y.Const < -31 || y.Const > 31 || s.folds(v.Args[0], ir.And))
}

// foldsAsFlag reports whether v is a flag that its only user should take from the machine's flags.
func (s *selector) foldsAsFlag(v *ir.Value) bool { return s.foldsAs(v, anyUse) && s.isCondition(v) }

// foldsAsCondition reports whether a branch or a Select should look into v.
func (s *selector) foldsAsCondition(v *ir.Value) bool {
	if !s.opts.Optimize {
		return isComparison(v) && s.facts[v.ID].block == s.block
	}
	return s.foldsAs(v, asCondition) || isComparison(v) && s.facts[v.ID].block == s.block
}

// nonZero emits what finds whether v is not zero, and returns the condition that says so.
func (s *selector) nonZero(v *ir.Value) cond {
	switch {
	case s.foldsAsCondition(v) && s.isCondition(v):
		return s.test(v)
	case v.Op == ir.And && s.foldsAs(v, asCondition):
		if x, mask, ok := splitConstant(v); ok && isLogicalImmediate(mask) {
			s.emit(instr{op: opTst, a: s.reg(x), imm: mask})
		} else {
			s.emit(s.commuting(opTst, v.Args[0], v.Args[1]))
		}
	default:
		s.emit(instr{op: opCmp, a: s.reg(v)})
	}
	return ne
}

// test emits the compares of v, which isCondition, and returns the condition under which v is true.
func (s *selector) test(v *ir.Value) cond {
	if isComparison(v) {
		return s.compare(v)
	}
	if v.Op == ir.Not {
		return s.test(v.Args[0]).not()
	}
	chain, last := s.splitChain(v, maxChain)
	in, c := s.conditionalCompare(last)
	if in.cond, in.flags = s.test(chain), c.not().flags(); v.Op == ir.Or {
		in.cond, in.flags = in.cond.not(), c.flags()
	}
	s.emit(in)
	return c
}

// ordered returns the operands and the condition of a comparison, with a constant cell last.
func ordered(v *ir.Value) (x, y *ir.Value, c cond) {
	x, y, c = v.Args[0], v.Args[1], conditions[v.Op]
	if x.Op == ir.Const {
		return y, x, c.swapped()
	}
	return x, y, c
}

func (s *selector) compare(v *ir.Value) cond {
	x, y, c := ordered(v)
	if carried, ok := s.compareByArithmetic(v, x, y, c); ok {
		return carried
	}
	switch {
	case y.Op == ir.FConst && y.Const == 0:
		s.emit(instr{op: opFcmp, a: s.reg(x)})
	case y.Class == ir.Float:
		s.emit(instr{op: opFcmp, a: s.reg(x), b: s.reg(y)})
	case is(y, 0) && c == ne && !isComparison(x):
		return s.nonZero(x)
	case is(y, 0) && c == eq && !isComparison(x):
		return s.nonZero(x).not()
	case y.Op == ir.Const:
		return s.compareConstant(s.reg(x), y.Const, c)
	case s.isShifted(opCmp, x) && !s.isShifted(opCmp, y):
		s.emit(s.withOperand(instr{op: opCmp, a: s.reg(y)}, x))
		return c.swapped()
	default:
		s.emit(s.withOperand(instr{op: opCmp, a: s.reg(x)}, y))
	}
	return c
}

func (s *selector) compareConstant(x reg, k int64, c cond) cond {
	if (c == le || c == gt || c == ls || c == hi) && k > 0 && !isAddend(k) && isAddend(k+1) {
		k, c = k+1, c.not().swapped() // x <= k is x < k+1
	}
	switch {
	case isAddImmediate(k):
		s.emit(instr{op: opCmp, a: x, imm: k})
	case isAddImmediate(-k):
		s.emit(instr{op: opCmn, a: x, imm: -k})
	default:
		s.emit(instr{op: opCmp, a: x, b: s.number(k)})
	}
	return c
}

func (s *selector) conditionalCompare(v *ir.Value) (instr, cond) {
	switch x, y, c := ordered(v); {
	case y.Class == ir.Float:
		return instr{op: opFccmp, a: s.reg(x), b: s.reg(y)}, c
	case y.Op != ir.Const || y.Const < -31 || y.Const > 31:
		return instr{op: opCcmp, a: s.reg(x), b: s.reg(y)}, c
	case y.Const < 0:
		return instr{op: opCcmn, a: s.reg(x), imm: -y.Const}, c
	default:
		return instr{op: opCcmp, a: s.reg(x), imm: y.Const}, c
	}
}

// branch ends the block with a jump to its first successor if v is not zero.
func (s *selector) branch(v *ir.Value) {
	inverted := false
	for isComparison(v) && s.foldsAsCondition(v) {
		x, y, c := ordered(v)
		if !is(y, 0) || c != eq && c != ne {
			break
		}
		v, inverted = x, inverted != (c == eq)
	}
	in := s.branchIf(v)
	if inverted {
		in.invert()
	}
	s.finish(in)
}

func (s *selector) branchIf(v *ir.Value) instr {
	if x, mask, _ := splitConstant(v); v.Op == ir.And && s.foldsAs(v, asCondition) {
		if bit, ok := log2(mask); ok {
			return s.branchOnBit(x, bit)
		}
	}
	if isComparison(v) && s.foldsAsCondition(v) {
		switch x, y, c := ordered(v); {
		case is(y, 0) && c == lt, is(y, -1) && c == le:
			return instr{op: opTbnz, a: s.reg(x), imm: 63}
		case is(y, 0) && c == ge, is(y, -1) && c == gt:
			return instr{op: opTbz, a: s.reg(x), imm: 63}
		}
	}
	if s.foldsAsCondition(v) && (v.Op == ir.And || s.isCondition(v)) {
		return instr{op: opBcond, cond: s.nonZero(v)}
	}
	return instr{op: opCbnz, a: s.reg(v)}
}

func (s *selector) branchOnBit(x *ir.Value, bit uint8) instr {
	if o := s.operand(opTst, x); o.shift != lsl && o.amount+bit < 64 {
		x, bit = o.value, o.amount+bit
	}
	return instr{op: opTbnz, a: s.reg(x), imm: int64(bit)}
}

// choose gives a Select.
func (s *selector) choose(v *ir.Value) instr {
	c, yes, no := s.nonZero(v.Args[0]), v.Args[1], v.Args[2]
	if v.Class == ir.Float {
		return instr{op: opFcsel, cond: c, a: s.reg(yes), b: s.reg(no)}
	}
	op, x := s.alternative(no)
	if other, y := s.alternative(yes); op == opCsel && other != opCsel {
		op, x, yes, c = other, y, no, c.not()
	}
	in := instr{op: op, cond: c, a: s.regOrZero(yes), b: zr}
	if x != nil {
		in.b = s.regOrZero(x)
	}
	return in
}

// alternative returns the conditional select that makes v from its second
// operand, and that operand, which is nil for zero.
func (s *selector) alternative(v *ir.Value) (opcode, *ir.Value) {
	switch x, k, ok := splitOffset(v); {
	case is(v, 1):
		return opCsinc, nil
	case is(v, -1):
		return opCsinv, nil
	case ok && k == 1 && s.foldsAs(v, anyUse):
		return opCsinc, x
	case s.folds(v, ir.Not):
		return opCsinv, v.Args[0]
	case s.folds(v, ir.Neg):
		return opCsneg, v.Args[0]
	}
	return opCsel, v
}
