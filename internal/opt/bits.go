package opt

import (
	"slices"

	"forthc/ir"
)

// countBits finds the loops that clear a cell's lowest set bit until none is left, and
// otherwise only count. Such a loop goes straight to its last round.
func (w *word) countBits() (changed bool) {
	if len(w.graph().findLoops()) == 0 {
		return false
	}
	loops, homes, uses := w.tidyLoops(), w.homes(), w.useCounts()
	for _, l := range loops {
		op, rest, zero := l.goesOn()
		counters := l.counters(homes)
		if op != ir.Ne || zero != nil && !is(zero, 0) || rest.Op != ir.And || len(l.blocks) > 1 ||
			len(l.head.Params) != len(counters)+1 || slices.ContainsFunc(l.head.Values, func(v *ir.Value) bool { return !isPure(v) }) {
			continue
		}
		i := slices.Index(l.latch().edge().Args, rest)
		if i < 0 {
			continue
		}
		x := l.head.Params[i]
		less := otherOperand(rest, ir.And, x)
		if less == nil || less.Op != ir.Add || less.Args[0] != x || !is(less.Args[1], -1) || uses[x.ID] != 2 || uses[less.ID] != 1 {
			continue
		}
		// The rounds before the last are one for each bit that the first round leaves.
		ahead, start := w.at(l.entry().from, rest.Site), l.entry().edge().Args
		skipped := ahead.make(ir.PopCount, ahead.make(ir.And, start[i], ahead.with(ir.Add, start[i], -1)))
		for _, c := range counters {
			start[slices.Index(l.head.Params, c.param)] = ahead.make(ir.Add, c.start, ahead.make(ir.Mul, skipped, c.step))
		}
		replace(rest, w.constant(0))
		changed = true
	}
	return changed
}
