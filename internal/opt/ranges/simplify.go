package ranges

import (
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
)

// Simplify drops the tests, masks and selections that the values' intervals decide.
func Simplify(f *edit.Function, passed Summary) bool {
	r := New(f, passed)
	return r.Run(r.simplified, r.decideBranch)
}

func (r *Analysis) simplified(b edit.Builder, v *ir.Value) *ir.Value {
	if !v.IsPure() || len(v.Args) == 0 {
		return nil
	}
	x, y := v.Args[0], v.Args[len(v.Args)-1]
	if found := r.Of(v); found.Lo == found.Hi {
		return r.Constant(found.Lo)
	}
	switch v.Op {
	case ir.Select:
		if outcome, known := r.decide(x); known && outcome {
			return v.Args[1]
		} else if known {
			return y
		}
	case ir.Min, ir.Max:
		if order := r.relation(x, y); order&interval.Less == 0 || order&interval.Greater == 0 {
			if (order&interval.Less == 0) == (v.Op == ir.Max) {
				return x
			}
			return y
		}
	case ir.And:
		if used := r.Of(x).Width(); y.Op == ir.Const && used.Lo == 0 && used.Hi&^y.Const == 0 {
			return x
		}
	case ir.SMulHigh: // as the sign of a product that fits, which FM/MOD looks for
		if r.Of(x).Times(r.Of(y)) != interval.Full {
			return b.With(ir.Lt, b.Make(ir.Mul, x, y), 0)
		}
	case ir.Mod:
		if r.Of(x).Lo >= 0 && r.relation(x, y).Within(interval.Less) {
			return x
		}
	case ir.Lt, ir.Gt:
		return r.asEquality(b, v)
	}
	return nil
}

// asEquality tests an induction variable for reaching its limit, if it cannot pass it. Later passes
// know only that form.
func (r *Analysis) asEquality(b edit.Builder, v *ir.Value) *ir.Value {
	x, y, ways := v.Args[0], v.Args[1], interval.RelationOf(v.Op)
	for range 2 {
		p, step := x.SplitOffset()
		if p.Op == ir.Param && (step == 1 && ways == interval.Less || step == -1 && ways == interval.Greater) &&
			r.relation(p, y).Within(ways) {
			return b.Make(ir.Ne, x, y)
		}
		x, y, ways = y, x, ways.Mirrored()
	}
	return nil
}

func (r *Analysis) decideBranch(b *ir.Block) bool {
	if b.Kind != ir.If {
		return false
	}
	outcome, known := r.decide(b.Control)
	if known {
		b.Control = r.Constant(int64(ir.Flag(outcome)))
	}
	return known
}
