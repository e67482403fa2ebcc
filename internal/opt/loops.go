package opt

import (
	"slices"

	"forthc/ir"
)

// maxHeight is the most levels of a nest of loops, counted from the innermost,
// that passes work on. It keeps their time in line with the size of the word.
const maxHeight = 8

// loop is a natural loop: its head dominates all its blocks. A cycle with two ways in is no loop.
type loop struct {
	graph  *flowGraph
	head   *ir.Block
	parent *loop
	depth  int         // 1 if it is outermost
	height int         // 1 if it is innermost
	blocks []*ir.Block // those of inner loops too, in reverse postorder; nil above maxHeight
	outer  *loop       // while loops are being found, some loop around it
}

// findLoops returns the loops up to maxHeight, each before those around it.
func (g *flowGraph) findLoops() []*loop {
	if g.loopsFound {
		return g.loops
	}
	g.loopsFound = true
	var all []*loop
	for _, b := range slices.Backward(g.order) {
		if l := g.gather(b); l != nil {
			all = append(all, l)
		}
	}
	for _, l := range slices.Backward(all) {
		if l.depth = 1; l.parent != nil {
			l.depth += l.parent.depth
		}
	}
	for _, b := range g.order {
		for l := g.nodes[b.ID].loop; l != nil && l.height <= maxHeight; l = l.parent {
			l.blocks = append(l.blocks, b)
		}
	}
	g.loops = slices.DeleteFunc(all, func(l *loop) bool { return l.height > maxHeight })
	return g.loops
}

// gather finds the loop that starts at head, if there is one. Those inside it are known.
func (g *flowGraph) gather(head *ir.Block) *loop {
	var work []pred
	for _, p := range g.preds(head) {
		if g.dominates(head, p.from) {
			work = append(work, p)
		}
	}
	if work == nil {
		return nil
	}
	l := &loop{graph: g, head: head, height: 1}
	g.nodes[head.ID].loop = l
	for len(work) > 0 {
		n := &g.nodes[work[len(work)-1].from.ID]
		work = work[:len(work)-1]
		if n.loop == nil {
			n.loop, work = l, append(work, n.preds...)
		} else if inner := n.loop.outermost(); inner != l {
			inner.parent, inner.outer, l.height = l, l, max(l.height, inner.height+1)
			work = append(work, g.preds(inner.head)...)
		}
	}
	return l
}

func (l *loop) outermost() *loop {
	if l.outer == nil {
		return l
	}
	l.outer = l.outer.outermost()
	return l.outer
}

// loopOf returns the innermost loop that holds b, or nil.
func (g *flowGraph) loopOf(b *ir.Block) *loop {
	g.findLoops()
	return g.nodes[b.ID].loop
}

// depth returns how many loops hold b.
func (g *flowGraph) depth(b *ir.Block) int {
	if l := g.loopOf(b); l != nil {
		return l.depth
	}
	return 0
}

// holds reports whether b is in l. A block newer than the graph is not.
func (l *loop) holds(b *ir.Block) bool {
	if b == nil || b.ID >= len(l.graph.nodes) {
		return false
	}
	inner := l.graph.nodes[b.ID].loop
	for inner != nil && inner.height < l.height {
		inner = inner.parent
	}
	return inner == l
}

// exits returns the edges that leave l.
func (l *loop) exits() []pred {
	var exits []pred
	for _, b := range l.blocks {
		for i, e := range b.Succs {
			if !l.holds(e.To) {
				exits = append(exits, pred{b, i})
			}
		}
	}
	return exits
}

func (l *loop) cost() int {
	total := 0
	for _, b := range l.blocks {
		total += blockCost(b)
	}
	return total
}

// The next two need a loop from tidyLoops.

// entry returns the one way into l, from a block that goes nowhere else.
func (l *loop) entry() pred { return l.graph.preds(l.head)[0] }

// latch returns the one jump back to l's head.
func (l *loop) latch() pred { return l.graph.preds(l.head)[1] }

// tidyLoops gives each loop one entry and one latch, and returns the loops.
// The blocks that it adds go again when the word is cleaned, if they stay empty.
func (w *word) tidyLoops() []*loop {
	g := w.graph()
	for _, l := range g.findLoops() {
		var entries, latches []pred
		for _, p := range g.preds(l.head) {
			if l.holds(p.from) {
				latches = append(latches, p)
			} else {
				entries = append(entries, p)
			}
		}
		if len(entries) > 1 || entries[0].from.Kind != ir.Goto {
			w.funnel(entries, l.head)
		}
		if len(latches) > 1 {
			w.funnel(latches, l.head)
		}
	}
	return w.graph().findLoops()
}

// funnel leads edges to a block through a new one.
func (w *word) funnel(edges []pred, to *ir.Block) {
	w.reshaped()
	if len(edges) == 1 {
		w.splitEdge(edges[0].from, edges[0].edge())
		return
	}
	b := w.NewBlock()
	jump(b, edges[0].from.Site, ir.Edge{To: to, Args: w.copyParams(b, to.Params)})
	for _, p := range edges {
		p.edge().To = b
	}
}

// isInvariant reports whether v is known to be set before l starts.
func (l *loop) isInvariant(v *ir.Value, homes []*ir.Block) bool {
	return isLiteral(v) || v.ID < len(homes) && !l.holds(homes[v.ID])
}

// frequencies guesses how often each block runs for one call, by ID: a loop goes
// round several times, and otherwise all ways that are not cold are alike.
func (g *flowGraph) frequencies() []float64 {
	const rounds, least = 8, 1e-30
	often := make([]float64, len(g.nodes))
	often[g.order[0].ID] = 1
	for _, b := range g.order {
		l := g.loopOf(b)
		if often[b.ID] = min(max(often[b.ID], least), 1/least); l != nil && l.head == b {
			often[b.ID] *= rounds
		}
		weight := func(e ir.Edge) float64 {
			switch {
			case e.To.Cold:
				return 0.001
			case g.depth(e.To) < g.depth(b):
				return 1.0 / (rounds - 1)
			}
			return 1
		}
		total := 0.0
		for _, e := range b.Succs {
			total += weight(e)
		}
		for _, e := range b.Succs {
			if !g.goesBack(b, e.To) {
				often[e.To.ID] += float64(often[b.ID] * weight(e) / total)
			}
		}
	}
	return often
}
