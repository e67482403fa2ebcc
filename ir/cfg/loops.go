package cfg

import (
	"slices"

	"forthc/ir"
)

// maxHeight is the most levels of a nest of loops, counted from the innermost,
// that passes work on. It keeps their time in line with the size of the function.
const maxHeight = 8

// Loop is a natural loop: its header dominates all its blocks. A cycle with two ways in is no loop.
type Loop struct {
	graph  *Graph
	Header *ir.Block
	Parent *Loop
	Depth  int         // 1 if it is outermost
	Height int         // 1 if it is innermost
	Blocks []*ir.Block // those of inner loops too, in reverse postorder; nil above maxHeight
	outer  *Loop       // while loops are being found, some loop around it
}

// Loops returns the loops up to maxHeight, each before those around it.
func (g *Graph) Loops() []*Loop {
	if g.loopsFound {
		return g.loops
	}
	g.loopsFound = true
	var all []*Loop
	for _, b := range slices.Backward(g.Order) {
		if l := g.gather(b); l != nil {
			all = append(all, l)
		}
	}
	for _, l := range slices.Backward(all) {
		if l.Depth = 1; l.Parent != nil {
			l.Depth += l.Parent.Depth
		}
	}
	for _, b := range g.Order {
		for l := g.nodes[b.ID].loop; l != nil && l.Height <= maxHeight; l = l.Parent {
			l.Blocks = append(l.Blocks, b)
		}
	}
	g.loops = slices.DeleteFunc(all, func(l *Loop) bool { return l.Height > maxHeight })
	return g.loops
}

// gather finds the loop that starts at header, if there is one. Those inside it are known.
func (g *Graph) gather(header *ir.Block) *Loop {
	var work []Pred
	for _, p := range g.Preds(header) {
		if g.Dominates(header, p.From) {
			work = append(work, p)
		}
	}
	if work == nil {
		return nil
	}
	l := &Loop{graph: g, Header: header, Height: 1}
	g.nodes[header.ID].loop = l
	for len(work) > 0 {
		n := &g.nodes[work[len(work)-1].From.ID]
		work = work[:len(work)-1]
		if n.loop == nil {
			n.loop, work = l, append(work, n.preds...)
		} else if inner := n.loop.outermost(); inner != l {
			inner.Parent, inner.outer, l.Height = l, l, max(l.Height, inner.Height+1)
			work = append(work, g.Preds(inner.Header)...)
		}
	}
	return l
}

func (l *Loop) outermost() *Loop {
	if l.outer == nil {
		return l
	}
	l.outer = l.outer.outermost()
	return l.outer
}

// LoopOf returns the innermost loop that holds b, or nil.
func (g *Graph) LoopOf(b *ir.Block) *Loop {
	g.Loops()
	return g.nodes[b.ID].loop
}

// LoopDepth returns how many loops hold b.
func (g *Graph) LoopDepth(b *ir.Block) int {
	if l := g.LoopOf(b); l != nil {
		return l.Depth
	}
	return 0
}

// Contains reports whether b is in l. A block newer than the graph is not.
func (l *Loop) Contains(b *ir.Block) bool {
	if b == nil || b.ID >= len(l.graph.nodes) {
		return false
	}
	inner := l.graph.nodes[b.ID].loop
	for inner != nil && inner.Height < l.Height {
		inner = inner.Parent
	}
	return inner == l
}

// Exits returns the edges that leave l.
func (l *Loop) Exits() []Pred {
	var exits []Pred
	for _, b := range l.Blocks {
		for i, e := range b.Succs {
			if !l.Contains(e.To) {
				exits = append(exits, Pred{b, i})
			}
		}
	}
	return exits
}

// The next three need a loop with one entry and one latch.

// Entry returns the one way into l, from a block that goes nowhere else.
func (l *Loop) Entry() Pred { return l.graph.Preds(l.Header)[0] }

// Preheader returns the block that Entry comes from.
func (l *Loop) Preheader() *ir.Block { return l.Entry().From }

// Latch returns the one back edge to l's header.
func (l *Loop) Latch() Pred { return l.graph.Preds(l.Header)[1] }

// IsInvariant reports whether v is known to be set before l starts.
func (l *Loop) IsInvariant(v *ir.Value, defs []*ir.Block) bool {
	return v.IsLiteral() || v.ID < len(defs) && !l.Contains(defs[v.ID])
}

// IsExiting reports whether b may end l.
func (l *Loop) IsExiting(b *ir.Block) bool {
	for _, e := range b.Succs {
		if !l.Contains(e.To) {
			return true
		}
	}
	return false
}
