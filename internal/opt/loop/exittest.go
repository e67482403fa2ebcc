package loop

import (
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// ReplaceExitTests is linear-function test replacement. It makes loops end
// when an induction variable's next value equals a limit that is worked out ahead.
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
		for _, iv := range InductionVars(l, defs) {
			if limit := findLimit(f, l, iv, defs); limit != nil {
				exitWhenEqual(f, l, iv.next, limit)
				changed = true
				break
			}
		}
	}
	return changed
}

// findLimit returns the value of iv.next with which l ends, or nil.
func findLimit(f *edit.Function, l *cfg.Loop, iv InductionVar, defs []*ir.Block) *ir.Value {
	op, x, y := latchTest(l)
	if iv.Step.Op != ir.Const || op != ir.Ne && op != ir.UGe && op != ir.UGt || y != nil && !l.IsInvariant(y, defs) {
		return nil
	}
	varies := func(v *ir.Value) bool { return !l.IsInvariant(v, defs) }
	varying, fixed := edit.Decompose(x, varies).Split(varies)
	if len(varying) != 1 || varying[0].Value != iv.Param || varying[0].Scale != 1 && varying[0].Scale != -1 {
		return nil
	}
	sign, b := varying[0].Scale, f.At(l.Preheader(), l.Latch().From.Site)
	if op == ir.Ne { // sign*param + fixed = y
		if y == nil {
			y = f.Constant(0)
		}
		return b.Make(ir.Add, b.With(ir.Mul, b.Make(ir.Sub, y, b.Compose(fixed)), sign), iv.Step)
	}
	// In +LOOP x climbs by n until it wraps around to below n. In -LOOP it falls by n until it is at most n.
	n := sign * iv.Step.Const
	if op == ir.UGt {
		n = -n
	}
	if n <= 0 || !y.Is(n) {
		return nil
	}
	first := b.Make(ir.Add, b.With(ir.Mul, iv.Start, sign), b.Compose(fixed))
	distance := b.Make(ir.Not, b.With(ir.Add, first, -n))
	if op == ir.UGt {
		distance = b.Make(ir.Add, first, b.With(ir.Ne, first, 0))
	}
	iterations := b.With(ir.UDiv, distance, n) // after the first
	return b.Make(ir.Add, b.Make(ir.Add, iv.Start, b.Make(ir.Mul, iterations, iv.Step)), iv.Step)
}
