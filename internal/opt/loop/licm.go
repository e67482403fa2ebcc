package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// rarelyRun is the share of a loop's iterations below which a value is not worth a register throughout.
const rarelyRun = 0.1

// HoistInvariants is loop-invariant code motion (LICM). It moves each pure value to
// the preheader of the loops in which it does not change.
func HoistInvariants(f *edit.Function) (changed bool) {
	if len(f.Graph().Loops()) == 0 {
		return false
	}
	loops, defs := f.SimplifyLoops(), f.DefBlocks()
	g := f.Graph()
	freq := g.Frequencies()
	for _, l := range loops {
		pre := l.Preheader()
		for _, b := range l.Blocks {
			if g.LoopOf(b) != l || freq[b.ID] < freq[l.Header.ID]*rarelyRun {
				continue
			}
			b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
				varies := func(arg *ir.Value) bool { return !l.IsInvariant(arg, defs) }
				if !v.IsPure() || slices.ContainsFunc(v.Args, varies) {
					return false
				}
				pre.Values, defs[v.ID], changed = append(pre.Values, v), pre, true
				return true
			})
		}
	}
	return changed
}
