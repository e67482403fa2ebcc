package opt

import (
	"slices"

	"forthc/ir"
)

// rarelyRun is the share of a loop's rounds below which a value is not worth a register throughout.
const rarelyRun = 0.1

// hoistInvariants moves each pure value ahead of the loops in which it does not change.
func (w *word) hoistInvariants() (changed bool) {
	if len(w.graph().findLoops()) == 0 {
		return false
	}
	loops, homes := w.tidyLoops(), w.homes()
	g := w.graph()
	often := g.frequencies()
	for _, l := range loops {
		ahead := l.entry().from
		for _, b := range l.blocks {
			if g.loopOf(b) != l || often[b.ID] < often[l.head.ID]*rarelyRun {
				continue
			}
			b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
				varies := func(arg *ir.Value) bool { return !l.isInvariant(arg, homes) }
				if !isPure(v) || slices.ContainsFunc(v.Args, varies) {
					return false
				}
				ahead.Values, homes[v.ID], changed = append(ahead.Values, v), ahead, true
				return true
			})
		}
	}
	return changed
}
