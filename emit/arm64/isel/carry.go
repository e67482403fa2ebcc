package isel

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// A sum of doubles reaches selection as
//
//	low = add a, b		adds low, a, b
//	c = ult low, a	=>	adc high, p, q
//	high = sub (add p, q), c
//
// and a difference likewise, with c = ult a, b.

// carryWindow is how many values before a comparison its sum or difference may be.
const carryWindow = 12

// compareByArithmetic does a comparison of x with y as part of the sum or the
// difference that it is the carry of, if that can wait until here.
func (s *selector) compareByArithmetic(comparison, x, y *ir.Value, c isa.Cond) (isa.Cond, bool) {
	if c == isa.HI || c == isa.LS {
		x, y, c = y, x, c.Swapped()
	}
	if c != isa.LO && c != isa.HS || x.Class == ir.Float || !s.f.Program.Optimize || s.match.uses.count(comparison, anyUse) != 1 {
		return c, false
	}
	recent := s.before[max(len(s.before)-carryWindow, 0):]
	for i, v := range recent {
		op, carried := isa.Subs, c
		switch {
		case v.Op == ir.Add && v == x && slices.Contains(v.Args, y):
			op, carried = isa.Adds, c.Not()
		case v.Op != ir.Sub || v.Args[0] != x || v.Args[1] != y:
			continue
		}
		// What uses the comparison may be folded, with it, into an earlier value too.
		needs := func(user *ir.Value) bool {
			return user != comparison && slices.Contains(user.Args, v) || slices.Contains(user.Args, comparison)
		}
		if s.done[v.ID] || isConstant(v.Args[1]) || slices.ContainsFunc(recent[i:], needs) {
			continue
		}
		s.done[v.ID] = true
		s.define(v, isa.Instr{Op: op, A: s.reg(v.Args[0]), B: s.reg(v.Args[1])})
		return carried, true
	}
	return c, false
}

// countIf gives x, plus one if flag is true.
func (s *selector) countIf(x, flag *ir.Value) isa.Instr {
	c := s.test(flag)
	if c == isa.HS && s.match.folds(x, ir.Add) && !isConstant(x.Args[1]) {
		return isa.Instr{Op: isa.Adc, Cond: isa.Always, A: s.reg(x.Args[0]), B: s.reg(x.Args[1])}
	}
	return isa.Instr{Op: isa.Csinc, Cond: c.Not(), A: s.reg(x), B: s.reg(x)}
}

// borrow gives x minus one if flag is true, where x is a difference and flag says that another borrowed.
func (s *selector) borrow(x, flag *ir.Value) (isa.Instr, bool) {
	if flag.Op != ir.ULt || slices.ContainsFunc(flag.Args, isConstant) || !s.match.foldsAsFlag(flag) || !s.match.folds(x, ir.Sub) {
		return isa.Instr{}, false
	}
	if c := s.test(flag); c != isa.LO {
		return isa.Instr{Op: isa.Add, A: s.reg(x), B: s.temporary(isa.Instr{Op: isa.Csetm, Cond: c})}, true
	}
	return isa.Instr{Op: isa.Sbc, Cond: isa.Always, A: s.regOrZero(x.Args[0]), B: s.reg(x.Args[1])}, true
}
