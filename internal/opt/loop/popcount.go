package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// RecognizePopCount finds the loops that clear a cell's lowest set bit until none is left, and
// otherwise only count. Such a loop goes straight to its last iteration.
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
		// The iterations before the last are one for each bit that the first iteration leaves.
		pre, start := f.At(l.Preheader(), rest.Site), l.Entry().Edge().Args
		skipped := pre.Make(ir.PopCount, pre.Make(ir.And, start[i], pre.With(ir.Add, start[i], -1)))
		for _, iv := range ivs {
			start[slices.Index(l.Header.Params, iv.Param)] = pre.Make(ir.Add, iv.Start, pre.Make(ir.Mul, skipped, iv.Step))
		}
		edit.Replace(rest, f.Constant(0))
		changed = true
	}
	return changed
}
