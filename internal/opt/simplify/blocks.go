package simplify

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// joinBlocks skips empty blocks and joins those that always run one after the other.
// It reports whether that may give more to simplify.
func joinBlocks(f *edit.Function) (again bool) {
	g := f.Graph()
	uses := f.UseCounts()
	changed := false
	for _, b := range slices.Backward(g.Order) {
		for i := range b.Succs {
			e := &b.Succs[i]
			if via := e.To; isBypass(via, uses) && !g.HasBackEdge(via) {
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
		f.Reshaped()
		g = f.Graph()
	}
	joined := make([]bool, f.NumBlocks())
	for _, b := range g.Order {
		for !joined[b.ID] && b.Kind == ir.Goto && len(g.Preds(b.Succs[0].To)) == 1 && len(b.Succs[0].To.Params) == 0 {
			next := b.Succs[0].To
			b.Values, joined[next.ID], changed = append(b.Values, next.Values...), true, true
			b.TakeTerminator(next)
		}
	}
	f.Blocks = slices.DeleteFunc(slices.Clone(g.Order), func(b *ir.Block) bool { return joined[b.ID] })
	if changed || !isNumbered(f) {
		f.Reshaped()
	}
	f.Renumber()
	return again
}

func isNumbered(f *edit.Function) bool {
	for i, b := range f.Blocks {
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
func markCold(f *edit.Function) {
	for _, b := range f.Blocks {
		b.Cold = false
	}
	for _, b := range slices.Backward(f.Blocks) {
		b.Cold = b.Kind != ir.Return && !slices.ContainsFunc(b.Succs, func(e ir.Edge) bool { return !e.To.Cold })
	}
}
