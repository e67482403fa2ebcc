package opt

import (
	"forthc/ir"
)

// A comparison gives a Forth flag, -1 or 0, while a branch or a selection only
// asks whether its condition is zero. The rules here take the flags' arithmetic
// out from between the two, so that the code compares and branches directly.

func isIntComparison(op ir.Op) bool { return ir.Eq <= op && op <= ir.UGe }

func isComparison(op ir.Op) bool { return isIntComparison(op) || ir.FEq <= op && op <= ir.FGe }

// relations has the comparison that is true when one is false, and the one with its operands exchanged.
var relations = [...]struct{ negated, mirrored ir.Op }{
	ir.Eq: {ir.Ne, ir.Eq}, ir.Ne: {ir.Eq, ir.Ne},
	ir.Lt: {ir.Ge, ir.Gt}, ir.Le: {ir.Gt, ir.Ge}, ir.Gt: {ir.Le, ir.Lt}, ir.Ge: {ir.Lt, ir.Le},
	ir.ULt: {ir.UGe, ir.UGt}, ir.ULe: {ir.UGt, ir.UGe}, ir.UGt: {ir.ULe, ir.ULt}, ir.UGe: {ir.ULt, ir.ULe},
	ir.FEq: {ir.FNe, ir.FEq}, ir.FNe: {ir.FEq, ir.FNe},
	// With a NaN, an ordering and its opposite are both false.
	ir.FLt: {mirrored: ir.FGt}, ir.FLe: {mirrored: ir.FGe}, ir.FGt: {mirrored: ir.FLt}, ir.FGe: {mirrored: ir.FLe},
}

// negated returns the comparison that is true when op is false, or Invalid.
func negated(op ir.Op) ir.Op {
	if isComparison(op) {
		return relations[op].negated
	}
	return ir.Invalid
}

// mirrored returns the operation that gives what op does from exchanged operands, or Invalid.
func mirrored(op ir.Op) ir.Op {
	switch {
	case isComparison(op):
		return relations[op].mirrored
	case op.Has(ir.Commutes):
		return op
	}
	return ir.Invalid
}

// isFlag reports whether v is made of comparisons, and so is -1 or 0.
func isFlag(v *ir.Value) bool { return isFlagWithin(v, 4) }

func isFlagWithin(v *ir.Value, depth int) bool {
	switch v.Op {
	case ir.Not:
		return depth > 0 && isFlagWithin(v.Args[0], depth-1)
	case ir.And, ir.Or, ir.Xor:
		return depth > 0 && isFlagWithin(v.Args[0], depth-1) && isFlagWithin(v.Args[1], depth-1)
	}
	return isComparison(v.Op)
}

// condition returns the simplest value that is zero when v is, or else exactly when v is not.
func (s *simplifier) condition(v *ir.Value) (simplest *ir.Value, opposite bool) {
	for {
		switch {
		case v.Op == ir.Neg, v.Op == ir.Ne && is(v.Args[1], 0):
			v = v.Args[0]
		case v.Op == ir.Eq && is(v.Args[1], 0), v.Op == ir.Not && isFlag(v):
			v, opposite = v.Args[0], !opposite
		case v.Op == ir.Select && v.Args[1].Op == ir.Const && v.Args[2].Op == ir.Const:
			yes, no := v.Args[1].Const != 0, v.Args[2].Const != 0
			if yes == no {
				return v.Args[1], opposite
			}
			v, opposite = v.Args[0], opposite != no
		default:
			return v, opposite
		}
	}
}

func (s *simplifier) comparison(op ir.Op, x, y *ir.Value) *ir.Value {
	fold := func(a, b int64) *ir.Value { return s.constant(int64(op.Info().Fold(uint64(a), uint64(b), 0))) }
	if x == y {
		return fold(0, 0)
	}
	if joined := s.joinComparisons(op, x, y); joined != nil {
		return joined
	}
	if y.Op != ir.Const {
		return s.offsetEquality(op, x, y)
	}
	switch n := y.Const; {
	case isFlag(x):
		return s.make(ir.Select, x, fold(-1, n), fold(0, n))
	case x.Op == ir.Select && x.Args[1].Op == ir.Const && x.Args[2].Op == ir.Const:
		return s.make(ir.Select, x.Args[0], fold(x.Args[1].Const, n), fold(x.Args[2].Const, n))
	case op == ir.ULt && n == 0, op == ir.UGe && n == 0:
		return fold(0, 0)
	case op == ir.ULt && n == 1, op == ir.ULe && n == 0:
		return s.with(ir.Eq, x, 0)
	case op == ir.UGe && n == 1, op == ir.UGt && n == 0:
		return s.with(ir.Ne, x, 0)
	case op != ir.Eq && op != ir.Ne:
		return nil
	case uint64(n)&^possibleBits(x, 0) != 0:
		return fold(0, 1)
	case x.Op == ir.Not:
		return s.with(op, x.Args[0], ^n)
	case n == 0 && (x.Op == ir.Sub || x.Op == ir.Xor):
		return s.make(op, x.Args[0], x.Args[1])
	case n != 0 && n&(n-1) == 0 && x.Op == ir.And && x.Args[1] == y: // one bit is set
		return s.with(negated(op), x, 0)
	}
	return nil
}

// joinComparisons returns one comparison for "x op y", where x and y compare the same cell; or nil.
func (s *simplifier) joinComparisons(op ir.Op, x, y *ir.Value) *ir.Value {
	if !isIntComparison(x.Op) || !isIntComparison(y.Op) {
		return nil
	}
	a, b := s.testOf(x, true), s.testOf(y, true)
	if a.x == b.y && a.y == b.x {
		b = b.mirrored()
	}
	if a.x != b.x {
		return nil
	}
	if a.y != b.y {
		return s.within(op, a, b)
	}
	var ways relation
	for way := equal; way < unrelated; way <<= 1 {
		if op.Info().Fold(ir.Flag(a.ways&way != 0), ir.Flag(b.ways&way != 0), 0) != 0 {
			ways |= way
		}
	}
	if ways == 0 || ways == unrelated {
		return s.constant(int64(ir.Flag(ways != 0)))
	}
	if joined := ways.comparison(); joined != ir.Invalid {
		return s.make(joined, a.x, a.y)
	}
	return nil
}

// within turns a test of both ends of a constant range into one unsigned comparison.
func (s *simplifier) within(op ir.Op, a, b test) *ir.Value {
	compare := ir.ULe
	if op == ir.Or {
		compare, a.ways, b.ways = ir.UGt, a.ways^unrelated, b.ways^unrelated
	}
	isBound := func(t test) bool { return t.y.Op == ir.Const && (t.ways&^equal == less || t.ways&^equal == greater) }
	if op != ir.And && op != ir.Or || !isBound(a) || !isBound(b) || a.ways&less == b.ways&less {
		return nil
	}
	inside := anything.where(a.ways, exactly(a.y.Const)).meet(anything.where(b.ways, exactly(b.y.Const)))
	if inside.isEmpty() {
		return nil
	}
	return s.with(compare, s.with(ir.Sub, a.x, inside.lo), inside.hi-inside.lo)
}

// offsetEquality drops what both sides of an equality add, as "over + swap ?do" does.
func (s *simplifier) offsetEquality(op ir.Op, x, y *ir.Value) *ir.Value {
	if op != ir.Eq && op != ir.Ne {
		return nil
	}
	a, m := splitOffset(x)
	if b, n := splitOffset(y); a == b {
		return s.make(op, s.constant(m), s.constant(n))
	}
	for range 2 {
		if rest := otherOperand(x, ir.Add, y); rest != nil {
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
	case is(c, 0):
		return no
	case c.Op == ir.Const, yes == no, yes == c && is(no, 0):
		return yes
	case isFlag(c):
		return s.flagSelection(c, yes, no)
	case is(yes, -1) && is(no, 0):
		return s.with(ir.Ne, c, 0)
	case is(yes, 0) && is(no, -1):
		return s.with(ir.Eq, c, 0)
	case is(yes, 1) && is(no, 0) && possibleBits(c, 0) == 1:
		return c
	}
	return nil
}

func (s *simplifier) flagSelection(c, yes, no *ir.Value) *ir.Value {
	switch {
	case is(yes, -1) && is(no, 0):
		return c
	case is(yes, 0) && is(no, -1):
		return s.make(ir.Not, c)
	case isFlag(yes) && is(no, 0):
		return s.make(ir.And, c, yes)
	case is(yes, -1) && isFlag(no):
		return s.make(ir.Or, c, no)
	case is(yes, 0) && isFlag(no):
		return s.make(ir.And, s.make(ir.Not, c), no)
	case isFlag(yes) && is(no, -1):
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
