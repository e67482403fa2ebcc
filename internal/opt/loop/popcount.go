package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// RecognizePopCount finds the loops that clear a cell's lowest set bit until none is left, and
// otherwise only count. Such a loop goes straight to its last round.
func RecognizePopCount(f *edit.Function) (changed bool) {
	if len(f.Graph().Loops()) == 0 {
		return false
	}
	loops, defs, uses := f.SimplifyLoops(), f.DefBlocks(), f.UseCounts()
	for _, l := range loops {
		op, rest, zero := latchTest(l)
		ivs := InductionVars(l, defs)
		if op != ir.Ne || zero != nil && !zero.Is(0) || rest.Op != ir.And || len(l.Blocks) > 1 ||
			len(l.Header.Params) != len(ivs)+1 || slices.ContainsFunc(l.Header.Values, func(v *ir.Value) bool { return !v.IsPure() }) {
			continue
		}
		i := slices.Index(l.Latch().Edge().Args, rest)
		if i < 0 {
			continue
		}
		x := l.Header.Params[i]
		less := rest.OtherOperand(ir.And, x)
		if less == nil || less.Op != ir.Add || less.Args[0] != x || !less.Args[1].Is(-1) || uses[x.ID] != 2 || uses[less.ID] != 1 {
			continue
		}
		// The rounds before the last are one for each bit that the first round leaves.
		ahead, start := f.At(l.Entry().From, rest.Site), l.Entry().Edge().Args
		skipped := ahead.Make(ir.PopCount, ahead.Make(ir.And, start[i], ahead.With(ir.Add, start[i], -1)))
		for _, c := range ivs {
			start[slices.Index(l.Header.Params, c.Param)] = ahead.Make(ir.Add, c.Start, ahead.Make(ir.Mul, skipped, c.Step))
		}
		edit.Replace(rest, f.Constant(0))
		changed = true
	}
	return changed
}
