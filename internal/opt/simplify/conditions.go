package simplify

import (
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
)

// A comparison gives a Forth flag, -1 or 0, while a branch or a selection only
// asks whether its condition is zero. The rules here take the flags' arithmetic
// out from between the two, so that the code compares and branches directly.

// condition returns the simplest value that is zero when v is, or else exactly when v is not.
func (s *simplifier) condition(v *ir.Value) (simplest *ir.Value, opposite bool) {
	for {
		switch {
		case v.Op == ir.Neg, v.Op == ir.Ne && v.Args[1].Is(0):
			v = v.Args[0]
		case v.Op == ir.Eq && v.Args[1].Is(0), v.Op == ir.Not && v.IsFlag():
			v, opposite = v.Args[0], !opposite
		case v.Op == ir.Addr:
			return s.Constant(v.Const), opposite
		case v.Op == ir.Select && v.Args[1].IsKnown() && v.Args[2].IsKnown():
			yes, no := v.Args[1].Const != 0, v.Args[2].Const != 0
			if yes == no {
				return s.Constant(v.Args[1].Const), opposite
			}
			v, opposite = v.Args[0], opposite != no
		default:
			return v, opposite
		}
	}
}

func (s *simplifier) comparison(op ir.Op, x, y *ir.Value) *ir.Value {
	fold := func(a, b int64) *ir.Value { return s.Constant(int64(op.Info().Fold(uint64(a), uint64(b), 0))) }
	if x == y {
		return fold(0, 0)
	}
	if joined := s.joinComparisons(op, x, y); joined != nil {
		return joined
	}
	if y.IsKnown() && x.Op == ir.Select && x.Args[1].IsKnown() && x.Args[2].IsKnown() {
		return s.make(ir.Select, x.Args[0], fold(x.Args[1].Const, y.Const), fold(x.Args[2].Const, y.Const))
	}
	if y.Op != ir.Const {
		return s.offsetEquality(op, x, y)
	}
	switch n := y.Const; {
	case x.IsFlag():
		return s.make(ir.Select, x, fold(-1, n), fold(0, n))
	case op == ir.ULt && n == 0, op == ir.UGe && n == 0:
		return fold(0, 0)
	case op == ir.ULt && n == 1, op == ir.ULe && n == 0:
		return s.with(ir.Eq, x, 0)
	case op == ir.UGe && n == 1, op == ir.UGt && n == 0:
		return s.with(ir.Ne, x, 0)
	case op != ir.Eq && op != ir.Ne:
		return nil
	case uint64(n)&^maybeOnes(x, 0) != 0:
		return fold(0, 1)
	case x.Op == ir.Not:
		return s.with(op, x.Args[0], ^n)
	case n == 0 && (x.Op == ir.Sub || x.Op == ir.Xor):
		return s.make(op, x.Args[0], x.Args[1])
	case n != 0 && n&(n-1) == 0 && x.Op == ir.And && x.Args[1] == y: // one bit is set
		return s.with(op.Negated(), x, 0)
	}
	return nil
}

// joinComparisons returns one comparison for "x op y", where x and y compare the same cell; or nil.
func (s *simplifier) joinComparisons(op ir.Op, x, y *ir.Value) *ir.Value {
	if !x.Op.IsIntComparison() || !y.Op.IsIntComparison() {
		return nil
	}
	a, b := s.ComparisonOf(x, true), s.ComparisonOf(y, true)
	if a.X == b.Y && a.Y == b.X {
		b = b.Mirrored()
	}
	if a.X != b.X {
		return nil
	}
	if a.Y != b.Y {
		return s.within(op, a, b)
	}
	var ways interval.Relation
	for way := interval.Equal; way < interval.Unrelated; way <<= 1 {
		if op.Info().Fold(ir.Flag(a.Ways&way != 0), ir.Flag(b.Ways&way != 0), 0) != 0 {
			ways |= way
		}
	}
	if ways == 0 || ways == interval.Unrelated {
		return s.Constant(int64(ir.Flag(ways != 0)))
	}
	if joined := ways.Comparison(); joined != ir.Invalid {
		return s.make(joined, a.X, a.Y)
	}
	return nil
}

// within turns a test of both ends of a constant range into one unsigned comparison.
func (s *simplifier) within(op ir.Op, a, b edit.Comparison) *ir.Value {
	compare := ir.ULe
	if op == ir.Or {
		compare, a.Ways, b.Ways = ir.UGt, a.Ways^interval.Unrelated, b.Ways^interval.Unrelated
	}
	isBound := func(t edit.Comparison) bool {
		return t.Y.Op == ir.Const && (t.Ways&^interval.Equal == interval.Less || t.Ways&^interval.Equal == interval.Greater)
	}
	if op != ir.And && op != ir.Or || !isBound(a) || !isBound(b) || a.Ways&interval.Less == b.Ways&interval.Less {
		return nil
	}
	inside := interval.Full.Where(a.Ways, interval.Exactly(a.Y.Const)).Intersect(interval.Full.Where(b.Ways, interval.Exactly(b.Y.Const)))
	if inside.IsEmpty() {
		return nil
	}
	return s.with(compare, s.with(ir.Sub, a.X, inside.Lo), inside.Hi-inside.Lo)
}

// offsetEquality drops what both sides of an equality add, as "over + swap ?do" does.
func (s *simplifier) offsetEquality(op ir.Op, x, y *ir.Value) *ir.Value {
	if op != ir.Eq && op != ir.Ne {
		return nil
	}
	a, m := x.SplitItem()
	if b, n := y.SplitItem(); a == b {
		return s.make(op, s.Constant(int64(m.Bits)), s.Constant(int64(n.Bits)))
	}
	for range 2 {
		if rest := x.OtherOperand(ir.Add, y); rest != nil {
			return s.with(op, rest, 0)
		}
		x, y = y, x
	}
	return nil
}

func (s *simplifier) selection(v *ir.Value) *ir.Value {
	c, opposite := s.condition(v.Args[0])
	yes, no := v.Args[1], v.Args[2]
	if opposite {
		yes, no = no, yes
	}
	if yes.Op == ir.Select && yes.Args[0] == c {
		yes = yes.Args[1]
	}
	if no.Op == ir.Select && no.Args[0] == c {
		no = no.Args[2]
	}
	v.Args[0], v.Args[1], v.Args[2] = c, yes, no
	switch {
	case c.Is(0):
		return no
	case c.Op == ir.Const, yes == no, yes == c && no.Is(0):
		return yes
	case c.IsFlag():
		return s.flagSelection(c, yes, no)
	case yes.Is(-1) && no.Is(0):
		return s.with(ir.Ne, c, 0)
	case yes.Is(0) && no.Is(-1):
		return s.with(ir.Eq, c, 0)
	case yes.Is(1) && no.Is(0) && maybeOnes(c, 0) == 1:
		return c
	}
	return nil
}

func (s *simplifier) flagSelection(c, yes, no *ir.Value) *ir.Value {
	switch {
	case yes.Is(-1) && no.Is(0):
		return c
	case yes.Is(0) && no.Is(-1):
		return s.make(ir.Not, c)
	case yes.IsFlag() && no.Is(0):
		return s.make(ir.And, c, yes)
	case yes.Is(-1) && no.IsFlag():
		return s.make(ir.Or, c, no)
	case yes.Is(0) && no.IsFlag():
		return s.make(ir.And, s.make(ir.Not, c), no)
	case yes.IsFlag() && no.Is(-1):
		return s.make(ir.Or, s.make(ir.Not, c), yes)
	case c.Op != ir.Lt && c.Op != ir.Le && c.Op != ir.Gt && c.Op != ir.Ge:
		return nil
	}
	less := c.Op == ir.Lt || c.Op == ir.Le
	if x, y := c.Args[0], c.Args[1]; yes == y && no == x {
		less = !less
	} else if yes != x || no != y {
		return nil
	}
	if less {
		return s.make(ir.Min, yes, no)
	}
	return s.make(ir.Max, yes, no)
}
