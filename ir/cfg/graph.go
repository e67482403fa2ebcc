package cfg

import (
	"forthc/internal/graph"
	"forthc/ir"
)

// Graph is the shape of a function's control flow. It knows only the blocks that can be reached.
type Graph struct {
	Order    []*ir.Block // reverse postorder
	Preorder []*ir.Block // of the dominator tree; a block follows all that jump forward to it
	nodes    []node      // by ID

	loops      []*Loop // see loops.go
	loopsFound bool
}

type node struct {
	place       int // in order; -1 if it cannot be reached
	preds       []Pred
	idom        *ir.Block // its immediate dominator
	first, size int       // it dominates preorder[first:first+size]
	depth       int       // in the dominator tree
	loop        *Loop     // the innermost
}

// Pred is one way into a block.
type Pred struct {
	From  *ir.Block
	Index int
}

// Edge returns the edge itself, which may be changed.
func (p Pred) Edge() *ir.Edge { return &p.From.Succs[p.Index] }

// Preds returns the ways into b, back edges last.
func (g *Graph) Preds(b *ir.Block) []Pred { return g.nodes[b.ID].preds }

// NumIDs returns a bound on the IDs of the blocks that g knows.
func (g *Graph) NumIDs() int { return len(g.nodes) }

// IsBackEdge reports whether a jump from one block to another may close a cycle.
func (g *Graph) IsBackEdge(from, to *ir.Block) bool {
	return g.nodes[to.ID].place <= g.nodes[from.ID].place
}

// HasBackEdge reports whether some back edge leads to b.
func (g *Graph) HasBackEdge(b *ir.Block) bool {
	preds := g.Preds(b)
	return len(preds) > 0 && g.IsBackEdge(preds[len(preds)-1].From, b)
}

// search is a depth-first search, whose blocks are numbered as they are found.
type search struct {
	number  []int // by ID; 0 if not found
	blocks  []*ir.Block
	parents []int
}

// discover numbers b, if it is new.
func (s *search) discover(b, from *ir.Block) bool {
	if s.number[b.ID] != 0 {
		return false
	}
	parent := 0
	if from != nil {
		parent = s.number[from.ID]
	}
	s.number[b.ID], s.blocks, s.parents = len(s.blocks), append(s.blocks, b), append(s.parents, parent)
	return true
}

// New returns the graph of f as it is now.
func New(f *ir.Func) *Graph {
	n := len(f.Blocks)
	s := &search{number: make([]int, f.NumBlocks()), blocks: make([]*ir.Block, 1, n+1), parents: make([]int, 1, n+1)}
	order := graph.ReversePostorder(f.Blocks[0], func(b *ir.Block) int { return len(b.Succs) },
		func(b *ir.Block, i int) *ir.Block { return b.Succs[i].To }, s.discover)
	g := &Graph{Order: order, nodes: make([]node, f.NumBlocks())}
	for i := range g.nodes {
		g.nodes[i].place = -1
	}
	g.link()
	g.findDominators(s)
	g.numberTree()
	return g
}

// link lists the ways into each block, in the order of the blocks that they come from.
func (g *Graph) link() {
	counts, total := make([]int, len(g.nodes)), 0
	for i, b := range g.Order {
		g.nodes[b.ID].place = i
		for _, e := range b.Succs {
			counts[e.To.ID]++
			total++
		}
	}
	all := make([]Pred, total)
	for id, n := range counts {
		g.nodes[id].preds, all = all[:0:n], all[n:]
	}
	for _, b := range g.Order {
		for i, e := range b.Succs {
			to := &g.nodes[e.To.ID]
			to.preds = append(to.preds, Pred{b, i})
		}
	}
}
