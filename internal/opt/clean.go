package opt

import (
	"slices"

	"forthc/ir"
)

// maxCleanRounds bounds the work of cleaning. What is left over is only a chance missed.
const maxCleanRounds = 6

// clean brings w back to the form that passes start from.
func (w *word) clean(objects *objects) {
	w.reshaped()
	w.resolveVariables()
	for round := 1; ; round++ {
		w.dropRedundantParams()
		again := w.simplify(objects)
		w.dropDeadValues()
		if again = w.joinBlocks() || again; !again || round == maxCleanRounds {
			break
		}
	}
	w.markCold()
	w.size = 0
	for _, b := range w.Blocks {
		w.size += blockCost(b)
	}
}

// dropRedundantParams replaces each parameter that only ever gets one value, besides itself.
func (w *word) dropRedundantParams() {
	g := w.graph()
	for _, b := range slices.Backward(g.order[1:]) { // inner loops first; simplify does the rest going forwards
		mergeParams(b, g.preds(b))
	}
}

// mergeParams replaces those parameters of b that the ways in make needless.
// They stay in the list, as aliases, until dead values are dropped.
func mergeParams(b *ir.Block, preds []pred) (changed bool) {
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
			replace(p, by)
			changed = true
		}
	}
	return changed
}

func onlyArgument(p *ir.Value, index int, preds []pred) (only *ir.Value) {
	for _, from := range preds {
		if arg := resolve(from.edge().Args[index]); arg != p && arg != only {
			if only != nil {
				return nil
			}
			only = arg
		}
	}
	return only
}

func alwaysEqual(b *ir.Block, i, j int, preds []pred) bool {
	for _, from := range preds {
		args := from.edge().Args
		if x, y := resolve(args[i]), resolve(args[j]); x != y && (x != b.Params[i] || y != b.Params[j]) {
			return false
		}
	}
	return true
}

// joinBlocks skips empty blocks and joins those that always run one after the other.
// It reports whether that may give more to simplify.
func (w *word) joinBlocks() (again bool) {
	g := w.graph()
	uses := w.useCounts()
	changed := false
	for _, b := range slices.Backward(g.order) {
		for i := range b.Succs {
			e := &b.Succs[i]
			if via := e.To; isBypass(via, uses) && !g.isReentered(via) {
				for _, arg := range e.Args {
					uses[arg.ID]--
				}
				*e, changed = bypass(*e), true
				for _, arg := range e.Args {
					uses[arg.ID]++
				}
			}
		}
		again = again || b.Kind == ir.If && sameEdge(b.Succs[0], b.Succs[1])
	}
	if changed {
		w.reshaped()
		g = w.graph()
	}
	joined := make([]bool, w.NumBlocks())
	for _, b := range g.order {
		for !joined[b.ID] && b.Kind == ir.Goto && len(g.preds(b.Succs[0].To)) == 1 && len(b.Succs[0].To.Params) == 0 {
			next := b.Succs[0].To
			b.Values, joined[next.ID], changed = append(b.Values, next.Values...), true, true
			takeEnding(b, next)
		}
	}
	w.Blocks = slices.DeleteFunc(slices.Clone(g.order), func(b *ir.Block) bool { return joined[b.ID] })
	if changed || !w.isNumbered() {
		w.reshaped()
	}
	w.Renumber()
	return again
}

func (w *word) isNumbered() bool {
	for i, b := range w.Blocks {
		if b.ID != i {
			return false
		}
	}
	return true
}

// maxBypassed bounds the arguments that are copied to each edge that skips a block.
const maxBypassed = 32

// isBypass reports whether b does nothing but hand its parameters on.
func isBypass(b *ir.Block, uses []int32) bool {
	if b.Kind != ir.Goto || len(b.Values) > 0 || len(b.Params) > 0 && len(b.Succs[0].Args) > maxBypassed {
		return false
	}
	for _, p := range b.Params {
		passed := 0
		for _, arg := range b.Succs[0].Args {
			if arg == p {
				passed++
			}
		}
		if passed != int(uses[p.ID]) {
			return false
		}
	}
	return true
}

// bypass returns an edge that goes where e's target would.
func bypass(e ir.Edge) ir.Edge {
	next := ir.Edge{To: e.To.Succs[0].To, Args: slices.Clone(e.To.Succs[0].Args)}
	for i, arg := range next.Args {
		if j := slices.Index(e.To.Params, arg); j >= 0 {
			next.Args[i] = e.Args[j]
		}
	}
	return next
}

func sameEdge(a, b ir.Edge) bool { return a.To == b.To && slices.Equal(a.Args, b.Args) }

// markCold marks the blocks from which every path ends in a THROW or leaves the process.
func (w *word) markCold() {
	for _, b := range w.Blocks {
		b.Cold = false
	}
	for _, b := range slices.Backward(w.Blocks) {
		b.Cold = b.Kind != ir.Return && !slices.ContainsFunc(b.Succs, func(e ir.Edge) bool { return !e.To.Cold })
	}
}
