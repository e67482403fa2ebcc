package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// conditions has what each comparison asks of the flags. Those of floats are
// false of a NaN, but for FNe.
var conditions = map[ir.Op]isa.Cond{
	ir.Eq: isa.EQ, ir.Ne: isa.NE, ir.Lt: isa.LT, ir.Le: isa.LE, ir.Gt: isa.GT, ir.Ge: isa.GE,
	ir.ULt: isa.LO, ir.ULe: isa.LS, ir.UGt: isa.HI, ir.UGe: isa.HS,
	ir.FEq: isa.EQ, ir.FNe: isa.NE, ir.FLt: isa.MI, ir.FLe: isa.LS, ir.FGt: isa.GT, ir.FGe: isa.GE,
}

// maxChain is the most logical operations that one condition absorbs.
const maxChain = 6

func isComparison(v *ir.Value) bool {
	return ir.Eq <= v.Op && v.Op <= ir.UGe || ir.FEq <= v.Op && v.Op <= ir.FGe
}

// isCondition reports whether v is a flag that test can find with compares alone.
func (m *matcher) isCondition(v *ir.Value) bool { return m.isChain(v, maxChain) }

// isChain reports whether v is a comparison, or a chain inverted or joined with one more.
func (m *matcher) isChain(v *ir.Value, room int) bool {
	switch {
	case isComparison(v):
		return true
	case room == 0:
		return false
	case v.Op == ir.Not:
		return m.foldsAs(v.Args[0], anyUse) && m.isChain(v.Args[0], room-1)
	}
	chain, _ := m.splitChain(v, room)
	return chain != nil
}

// splitChain returns the operands of an And or an Or of a chain and a comparison, or nil.
func (m *matcher) splitChain(v *ir.Value, room int) (chain, last *ir.Value) {
	if v.Op != ir.And && v.Op != ir.Or || !m.foldsAs(v.Args[0], anyUse) || !m.foldsAs(v.Args[1], anyUse) {
		return nil, nil
	}
	chain, last = v.Args[0], v.Args[1]
	if !isComparison(last) || isComparison(chain) && m.isAwkward(last) {
		chain, last = last, chain
	}
	if !isComparison(last) || !m.isChain(chain, room-1) {
		return nil, nil
	}
	return chain, last
}

// isAwkward reports whether a comparison costs more as a conditional compare than as the first of a chain.
func (m *matcher) isAwkward(v *ir.Value) bool {
	y := v.Args[1]
	return y.Op == ir.Const && (y.Const < -31 || y.Const > 31 || m.folds(v.Args[0], ir.And))
}

// foldsAsFlag reports whether v is a flag that its only user should take from the machine's flags.
func (m *matcher) foldsAsFlag(v *ir.Value) bool { return m.foldsAs(v, anyUse) && m.isCondition(v) }

// foldsAsCondition reports whether a branch or a Select should look into v.
func (m *matcher) foldsAsCondition(v *ir.Value) bool {
	if !m.optimize {
		return isComparison(v) && m.uses.blockOf(v) == m.block
	}
	return m.foldsAs(v, asCondition) || isComparison(v) && m.uses.blockOf(v) == m.block
}

// nonZero emits what finds whether v is not zero, and returns the condition that says so.
func (s *selector) nonZero(v *ir.Value) isa.Cond {
	switch {
	case s.match.foldsAsCondition(v) && s.match.isCondition(v):
		return s.test(v)
	case v.Op == ir.And && s.match.foldsAs(v, asCondition):
		if x, mask, ok := splitConstant(v); ok && isa.IsLogicalImmediate(mask) {
			s.emit(isa.Instr{Op: isa.Tst, A: s.reg(x), Imm: mask})
		} else {
			s.emit(s.commuting(isa.Tst, v.Args[0], v.Args[1]))
		}
	default:
		s.emit(isa.Instr{Op: isa.Cmp, A: s.reg(v)})
	}
	return isa.NE
}

// test emits the compares of v, which isCondition, and returns the condition under which v is true.
func (s *selector) test(v *ir.Value) isa.Cond {
	if isComparison(v) {
		return s.compare(v)
	}
	if v.Op == ir.Not {
		return s.test(v.Args[0]).Not()
	}
	chain, last := s.match.splitChain(v, maxChain)
	in, c := s.conditionalCompare(last)
	if in.Cond, in.NZCV = s.test(chain), c.Not().NZCV(); v.Op == ir.Or {
		in.Cond, in.NZCV = in.Cond.Not(), c.NZCV()
	}
	s.emit(in)
	return c
}

// ordered returns the operands and the condition of a comparison, with a constant cell last.
func ordered(v *ir.Value) (x, y *ir.Value, c isa.Cond) {
	x, y, c = v.Args[0], v.Args[1], conditions[v.Op]
	if x.Op == ir.Const {
		return y, x, c.Swapped()
	}
	return x, y, c
}

func (s *selector) compare(v *ir.Value) isa.Cond {
	x, y, c := ordered(v)
	if carried, ok := s.compareByArithmetic(v, x, y, c); ok {
		return carried
	}
	switch {
	case y.Op == ir.FConst && y.Const == 0:
		s.emit(isa.Instr{Op: isa.Fcmp, A: s.reg(x)})
	case y.Class == ir.Float:
		s.emit(isa.Instr{Op: isa.Fcmp, A: s.reg(x), B: s.reg(y)})
	case is(y, 0) && c == isa.NE && !isComparison(x):
		return s.nonZero(x)
	case is(y, 0) && c == isa.EQ && !isComparison(x):
		return s.nonZero(x).Not()
	case y.Op == ir.Const:
		return s.compareConstant(s.reg(x), y.Const, c)
	case s.match.isShifted(isa.Cmp, x) && !s.match.isShifted(isa.Cmp, y):
		s.emit(s.withOperand(isa.Instr{Op: isa.Cmp, A: s.reg(y)}, x))
		return c.Swapped()
	default:
		s.emit(s.withOperand(isa.Instr{Op: isa.Cmp, A: s.reg(x)}, y))
	}
	return c
}

func (s *selector) compareConstant(x isa.Reg, k int64, c isa.Cond) isa.Cond {
	if (c == isa.LE || c == isa.GT || c == isa.LS || c == isa.HI) && k > 0 && !isa.IsAddend(k) && isa.IsAddend(k+1) {
		k, c = k+1, c.Not().Swapped() // x <= k is x < k+1
	}
	switch {
	case isa.IsAddImmediate(k):
		s.emit(isa.Instr{Op: isa.Cmp, A: x, Imm: k})
	case isa.IsAddImmediate(-k):
		s.emit(isa.Instr{Op: isa.Cmn, A: x, Imm: -k})
	default:
		s.emit(isa.Instr{Op: isa.Cmp, A: x, B: s.number(k)})
	}
	return c
}

func (s *selector) conditionalCompare(v *ir.Value) (isa.Instr, isa.Cond) {
	switch x, y, c := ordered(v); {
	case y.Class == ir.Float:
		return isa.Instr{Op: isa.Fccmp, A: s.reg(x), B: s.reg(y)}, c
	case y.Op != ir.Const || y.Const < -31 || y.Const > 31:
		return isa.Instr{Op: isa.Ccmp, A: s.reg(x), B: s.reg(y)}, c
	case y.Const < 0:
		return isa.Instr{Op: isa.Ccmn, A: s.reg(x), Imm: -y.Const}, c
	default:
		return isa.Instr{Op: isa.Ccmp, A: s.reg(x), Imm: y.Const}, c
	}
}

// branch ends the block with a jump to its first successor if v is not zero.
func (s *selector) branch(v *ir.Value) {
	inverted := false
	for isComparison(v) && s.match.foldsAsCondition(v) {
		x, y, c := ordered(v)
		if !is(y, 0) || c != isa.EQ && c != isa.NE {
			break
		}
		v, inverted = x, inverted != (c == isa.EQ)
	}
	in := s.branchIf(v)
	if inverted {
		in.Invert()
	}
	s.terminate(in)
}

func (s *selector) branchIf(v *ir.Value) isa.Instr {
	if x, mask, _ := splitConstant(v); v.Op == ir.And && s.match.foldsAs(v, asCondition) {
		if bit, ok := isa.Log2(mask); ok {
			return s.branchOnBit(x, bit)
		}
	}
	if isComparison(v) && s.match.foldsAsCondition(v) {
		switch x, y, c := ordered(v); {
		case is(y, 0) && c == isa.LT, is(y, -1) && c == isa.LE:
			return isa.Instr{Op: isa.Tbnz, A: s.reg(x), Imm: 63}
		case is(y, 0) && c == isa.GE, is(y, -1) && c == isa.GT:
			return isa.Instr{Op: isa.Tbz, A: s.reg(x), Imm: 63}
		}
	}
	if s.match.foldsAsCondition(v) && (v.Op == ir.And || s.match.isCondition(v)) {
		return isa.Instr{Op: isa.Bcond, Cond: s.nonZero(v)}
	}
	return isa.Instr{Op: isa.Cbnz, A: s.reg(v)}
}

func (s *selector) branchOnBit(x *ir.Value, bit uint8) isa.Instr {
	if o := s.match.operand(isa.Tst, x); o.shift != isa.LSL && o.amount+bit < 64 {
		x, bit = o.value, o.amount+bit
	}
	return isa.Instr{Op: isa.Tbnz, A: s.reg(x), Imm: int64(bit)}
}

// choose gives a Select.
func (s *selector) choose(v *ir.Value) isa.Instr {
	c, yes, no := s.nonZero(v.Args[0]), v.Args[1], v.Args[2]
	if v.Class == ir.Float {
		return isa.Instr{Op: isa.Fcsel, Cond: c, A: s.reg(yes), B: s.reg(no)}
	}
	op, x := s.match.alternative(no)
	if other, y := s.match.alternative(yes); op == isa.Csel && other != isa.Csel {
		op, x, yes, c = other, y, no, c.Not()
	}
	in := isa.Instr{Op: op, Cond: c, A: s.regOrZero(yes), B: isa.ZR}
	if x != nil {
		in.B = s.regOrZero(x)
	}
	return in
}

// alternative returns the conditional select that makes v from its second
// operand, and that operand, which is nil for zero.
func (m *matcher) alternative(v *ir.Value) (isa.Op, *ir.Value) {
	switch x, k, ok := splitOffset(v); {
	case is(v, 1):
		return isa.Csinc, nil
	case is(v, -1):
		return isa.Csinv, nil
	case ok && k == 1 && m.foldsAs(v, anyUse):
		return isa.Csinc, x
	case m.folds(v, ir.Not):
		return isa.Csinv, v.Args[0]
	case m.folds(v, ir.Neg):
		return isa.Csneg, v.Args[0]
	}
	return isa.Csel, v
}
