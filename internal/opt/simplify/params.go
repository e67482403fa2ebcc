package simplify

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// dropRedundantParams replaces each parameter that only ever gets one value, besides itself.
func dropRedundantParams(f *edit.Function) {
	g := f.Graph()
	for _, b := range slices.Backward(g.Order[1:]) { // inner loops first; simplify does the rest going forwards
		mergeParams(b, g.Preds(b))
	}
}

// mergeParams replaces those parameters of b that the ways in make needless.
// They stay in the list, as aliases, until dead values are dropped.
func mergeParams(b *ir.Block, preds []cfg.Pred) (changed bool) {
	const maxCompared = 16
	for i, p := range b.Params {
		if p.Op == ir.Forward {
			continue
		}
		by := onlyArgument(p, i, preds)
		for j := max(i-maxCompared, 0); j < i && by == nil; j++ {
			if b.Params[j].Op != ir.Forward && alwaysEqual(b, i, j, preds) {
				by = b.Params[j]
			}
		}
		if by != nil {
			edit.Replace(p, by)
			changed = true
		}
	}
	return changed
}

func onlyArgument(p *ir.Value, index int, preds []cfg.Pred) (only *ir.Value) {
	for _, from := range preds {
		if arg := edit.Resolve(from.Edge().Args[index]); arg != p && arg != only {
			if only != nil {
				return nil
			}
			only = arg
		}
	}
	return only
}

func alwaysEqual(b *ir.Block, i, j int, preds []cfg.Pred) bool {
	for _, from := range preds {
		args := from.Edge().Args
		if x, y := edit.Resolve(args[i]), edit.Resolve(args[j]); x != y && (x != b.Params[i] || y != b.Params[j]) {
			return false
		}
	}
	return true
}
