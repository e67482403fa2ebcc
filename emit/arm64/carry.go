package arm64

import (
	"slices"

	"forthc/ir"
)

// A sum of doubles reaches selection as
//
//	low = add a, b		adds low, a, b
//	c = ult low, a	=>	adc high, p, q
//	high = sub (add p, q), c
//
// and a difference likewise, with c = ult a, b.

// compareByArithmetic does a comparison of x with y as part of the sum or the
// difference that it is the carry of, if that can wait until here.
func (s *selector) compareByArithmetic(comparison, x, y *ir.Value, c cond) (cond, bool) {
	if c == hi || c == ls {
		x, y, c = y, x, c.swapped()
	}
	if c != lo && c != hs || x.Class == ir.Float || !s.opts.Optimize || s.facts[comparison.ID].uses[anyUse] != 1 {
		return c, false
	}
	recent := s.before[max(len(s.before)-window, 0):]
	for i, v := range recent {
		op, carried := opSubs, c
		switch {
		case v.Op == ir.Add && v == x && slices.Contains(v.Args, y):
			op, carried = opAdds, c.not()
		case v.Op != ir.Sub || v.Args[0] != x || v.Args[1] != y:
			continue
		}
		// What uses the comparison may be folded, with it, into an earlier value too.
		needs := func(user *ir.Value) bool {
			return user != comparison && slices.Contains(user.Args, v) || slices.Contains(user.Args, comparison)
		}
		if s.facts[v.ID].done || isConstant(v.Args[1]) || slices.ContainsFunc(recent[i:], needs) {
			continue
		}
		s.facts[v.ID].done = true
		s.define(v, instr{op: op, a: s.reg(v.Args[0]), b: s.reg(v.Args[1])})
		return carried, true
	}
	return c, false
}

// countIf gives x, plus one if flag is true.
func (s *selector) countIf(x, flag *ir.Value) instr {
	c := s.test(flag)
	if c == hs && s.folds(x, ir.Add) && !isConstant(x.Args[1]) {
		return instr{op: opAdc, cond: always, a: s.reg(x.Args[0]), b: s.reg(x.Args[1])}
	}
	return instr{op: opCsinc, cond: c.not(), a: s.reg(x), b: s.reg(x)}
}

// borrow gives x minus one if flag is true, where x is a difference and flag says that another borrowed.
func (s *selector) borrow(x, flag *ir.Value) (instr, bool) {
	if flag.Op != ir.ULt || isConstant(flag.Args[0]) || isConstant(flag.Args[1]) || !s.foldsAsFlag(flag) || !s.folds(x, ir.Sub) {
		return instr{}, false
	}
	if c := s.test(flag); c != lo {
		return instr{op: opAdd, a: s.reg(x), b: s.temporary(instr{op: opCsetm, cond: c})}, true
	}
	return instr{op: opSbc, cond: always, a: s.regOrZero(x.Args[0]), b: s.reg(x.Args[1])}, true
}
