package loop

import (
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// ReplaceExitTests makes loops end when a counter's next value equals a limit that is worked out ahead.
// That is one comparison, where +LOOP as it is defined must see whether the index has crossed a boundary.
func ReplaceExitTests(f *edit.Function) (changed bool) {
	if len(f.Graph().Loops()) == 0 {
		return false
	}
	loops, defs := f.SimplifyLoops(), f.DefBlocks()
	for _, l := range loops {
		if _, limit := CountedBy(f, l, defs); limit != nil {
			continue
		}
		for _, c := range InductionVars(l, defs) {
			if limit := findLimit(f, l, c, defs); limit != nil {
				exitWhenEqual(f, l, c.next, limit)
				changed = true
				break
			}
		}
	}
	return changed
}

// findLimit returns the value of c.next with which l ends, or nil.
func findLimit(f *edit.Function, l *cfg.Loop, c InductionVar, defs []*ir.Block) *ir.Value {
	op, x, y := latchTest(l)
	if c.Step.Op != ir.Const || op != ir.Ne && op != ir.UGe && op != ir.UGt || y != nil && !l.IsInvariant(y, defs) {
		return nil
	}
	varies := func(v *ir.Value) bool { return !l.IsInvariant(v, defs) }
	varying, fixed := edit.Decompose(x, varies).Split(varies)
	if len(varying) != 1 || varying[0].Value != c.Param || varying[0].Scale != 1 && varying[0].Scale != -1 {
		return nil
	}
	sign, b := varying[0].Scale, f.At(l.Entry().From, l.Latch().From.Site)
	if op == ir.Ne { // sign*param + fixed = y
		if y == nil {
			y = f.Constant(0)
		}
		return b.Make(ir.Add, b.With(ir.Mul, b.Make(ir.Sub, y, b.Compose(fixed)), sign), c.Step)
	}
	// In +LOOP x climbs by n until it wraps around to below n. In -LOOP it falls by n until it is at most n.
	n := sign * c.Step.Const
	if op == ir.UGt {
		n = -n
	}
	if n <= 0 || !y.Is(n) {
		return nil
	}
	first := b.Make(ir.Add, b.With(ir.Mul, c.Start, sign), b.Compose(fixed))
	distance := b.Make(ir.Not, b.With(ir.Add, first, -n))
	if op == ir.UGt {
		distance = b.Make(ir.Add, first, b.With(ir.Ne, first, 0))
	}
	rounds := b.With(ir.UDiv, distance, n) // after the first
	return b.Make(ir.Add, b.Make(ir.Add, c.Start, b.Make(ir.Mul, rounds, c.Step)), c.Step)
}
