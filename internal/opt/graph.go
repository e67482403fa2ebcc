package opt

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// flowGraph is the shape of a word's control flow. It knows only the blocks that can be reached.
type flowGraph struct {
	order    []*ir.Block // reverse postorder
	preorder []*ir.Block // of the dominator tree; a block follows all that jump forward to it
	nodes    []node      // by ID

	loops      []*loop // see loops.go
	loopsFound bool
}

type node struct {
	place       int // in order; -1 if it cannot be reached
	preds       []pred
	parent      *ir.Block // its immediate dominator
	first, size int       // it dominates preorder[first:first+size]
	depth       int       // in the dominator tree
	loop        *loop     // the innermost
}

// pred is one way into a block.
type pred struct {
	from  *ir.Block
	index int
}

func (p pred) edge() *ir.Edge { return &p.from.Succs[p.index] }

// graph returns w's graph, which holds until a block or an edge changes.
func (w *word) graph() *flowGraph {
	if w.cached == nil {
		w.cached = newGraph(w.Func)
	}
	return w.cached
}

// reshaped says that a block or an edge has changed.
func (w *word) reshaped() { w.cached = nil }

func (g *flowGraph) preds(b *ir.Block) []pred { return g.nodes[b.ID].preds }

func (g *flowGraph) parent(b *ir.Block) *ir.Block { return g.nodes[b.ID].parent }

func (g *flowGraph) dominates(a, b *ir.Block) bool {
	n := &g.nodes[a.ID]
	return uint(g.nodes[b.ID].first-n.first) < uint(n.size)
}

// preorderIndex returns b's place in the preorder of the dominator tree.
func (g *flowGraph) preorderIndex(b *ir.Block) int { return g.nodes[b.ID].first }

// numIDs returns a bound on the IDs of the blocks that g knows.
func (g *flowGraph) numIDs() int { return len(g.nodes) }

// goesBack reports whether a jump from one block to another may close a cycle.
func (g *flowGraph) goesBack(from, to *ir.Block) bool {
	return g.nodes[to.ID].place <= g.nodes[from.ID].place
}

// isReentered reports whether some jump goes back to b.
func (g *flowGraph) isReentered(b *ir.Block) bool {
	preds := g.preds(b)
	return len(preds) > 0 && g.goesBack(preds[len(preds)-1].from, b)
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

func newGraph(f *ir.Func) *flowGraph {
	n := len(f.Blocks)
	s := &search{number: make([]int, f.NumBlocks()), blocks: make([]*ir.Block, 1, n+1), parents: make([]int, 1, n+1)}
	order := graph.ReversePostorder(f.Blocks[0], func(b *ir.Block) int { return len(b.Succs) },
		func(b *ir.Block, i int) *ir.Block { return b.Succs[i].To }, s.discover)
	g := &flowGraph{order: order, nodes: make([]node, f.NumBlocks())}
	for i := range g.nodes {
		g.nodes[i].place = -1
	}
	g.link()
	g.findDominators(s)
	g.numberTree()
	return g
}

// link lists the ways into each block, in the order of the blocks that they come from.
func (g *flowGraph) link() {
	counts, total := make([]int, len(g.nodes)), 0
	for i, b := range g.order {
		g.nodes[b.ID].place = i
		for _, e := range b.Succs {
			counts[e.To.ID]++
			total++
		}
	}
	all := make([]pred, total)
	for id, n := range counts {
		g.nodes[id].preds, all = all[:0:n], all[n:]
	}
	for _, b := range g.order {
		for i, e := range b.Succs {
			to := &g.nodes[e.To.ID]
			to.preds = append(to.preds, pred{b, i})
		}
	}
}

// findDominators is the Semi-NCA algorithm of Georgiadis, Tarjan and Werneck.
// The simpler iteration takes quadratic time on a long CASE.
func (g *flowGraph) findDominators(s *search) {
	n := len(s.blocks)
	semi, least, ancestor := make([]int, n), make([]int, n), make([]int, n)
	for i := range semi {
		semi[i], least[i] = i, i
	}
	var compress func(int)
	compress = func(i int) {
		if a := ancestor[i]; ancestor[a] != 0 {
			compress(a)
			least[i], ancestor[i] = min(least[i], least[a]), ancestor[a]
		}
	}
	for i := n - 1; i > 1; i-- {
		for _, p := range g.preds(s.blocks[i]) {
			from := s.number[p.from.ID]
			compress(from)
			semi[i] = min(semi[i], least[from])
		}
		least[i], ancestor[i] = semi[i], s.parents[i]
	}
	// Myers's skew-binary jumps make each climb of the tree logarithmic.
	jump, depth := make([]int, n), make([]int, n)
	jump[1] = 1
	for i := 2; i < n; i++ {
		p := s.parents[i]
		for p > semi[i] {
			if jump[p] >= semi[i] {
				p = jump[p]
			} else {
				p = s.parents[p]
			}
		}
		s.parents[i], depth[i], jump[i] = p, depth[p]+1, p
		if far := jump[p]; depth[p]-depth[far] == depth[far]-depth[jump[far]] {
			jump[i] = jump[far]
		}
		found := &g.nodes[s.blocks[i].ID]
		found.parent, found.depth = s.blocks[p], depth[i]
	}
}

func (g *flowGraph) numberTree() {
	for _, b := range slices.Backward(g.order) {
		n := &g.nodes[b.ID]
		if n.size++; n.parent != nil {
			g.nodes[n.parent.ID].size += n.size
		}
	}
	g.preorder = make([]*ir.Block, len(g.order))
	next := make([]int, len(g.nodes)) // the number of a block's next child
	for _, b := range g.order {
		n := &g.nodes[b.ID]
		if n.parent != nil {
			n.first = next[n.parent.ID]
			next[n.parent.ID] += n.size
		}
		next[b.ID], g.preorder[n.first] = n.first+1, b
	}
}

// scopes undoes changes to a table as a walk in preorder leaves the blocks that made them.
type scopes struct {
	graph *flowGraph
	open  []scope
}

// newScopes starts a walk of g.
func (g *flowGraph) newScopes() scopes { return scopes{graph: g} }

type scope struct {
	block *ir.Block
	mark  int
}

// enter goes on to b, with a log of so many changes. It returns how many of them still hold.
func (s *scopes) enter(b *ir.Block, logged int) int {
	for n := len(s.open); n > 0 && !s.graph.dominates(s.open[n-1].block, b); n-- {
		logged, s.open = s.open[n-1].mark, s.open[:n-1]
	}
	s.open = append(s.open, scope{b, logged})
	return logged
}
