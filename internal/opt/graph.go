package opt

import (
	"slices"

	"forthc/ir"
)

// graph is the shape of a word's control flow. It knows only the blocks that can be reached.
type graph struct {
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
func (w *word) graph() *graph {
	if w.cached == nil {
		w.cached = newGraph(w.Func)
	}
	return w.cached
}

// reshaped says that a block or an edge has changed.
func (w *word) reshaped() { w.cached = nil }

func (g *graph) preds(b *ir.Block) []pred { return g.nodes[b.ID].preds }

func (g *graph) parent(b *ir.Block) *ir.Block { return g.nodes[b.ID].parent }

func (g *graph) dominates(a, b *ir.Block) bool {
	n := &g.nodes[a.ID]
	return uint(g.nodes[b.ID].first-n.first) < uint(n.size)
}

// goesBack reports whether a jump from one block to another may close a cycle.
func (g *graph) goesBack(from, to *ir.Block) bool {
	return g.nodes[to.ID].place <= g.nodes[from.ID].place
}

// isReentered reports whether some jump goes back to b.
func (g *graph) isReentered(b *ir.Block) bool {
	preds := g.preds(b)
	return len(preds) > 0 && g.goesBack(preds[len(preds)-1].from, b)
}

// search is a depth-first search, whose blocks are numbered as they are found.
type search struct {
	number  []int // by ID; 0 if not found
	blocks  []*ir.Block
	parents []int
	done    []*ir.Block
}

func (s *search) visit(b *ir.Block, parent int) {
	n := len(s.blocks)
	s.number[b.ID], s.blocks, s.parents = n, append(s.blocks, b), append(s.parents, parent)
	for _, e := range slices.Backward(b.Succs) {
		if s.number[e.To.ID] == 0 {
			s.visit(e.To, n)
		}
	}
	s.done = append(s.done, b)
}

func newGraph(f *ir.Func) *graph {
	n := len(f.Blocks)
	s := &search{
		number: make([]int, f.NumBlocks()), done: make([]*ir.Block, 0, n),
		blocks: make([]*ir.Block, 1, n+1), parents: make([]int, 1, n+1),
	}
	s.visit(f.Blocks[0], 0)
	slices.Reverse(s.done)
	g := &graph{order: s.done, nodes: make([]node, f.NumBlocks())}
	for i := range g.nodes {
		g.nodes[i].place = -1
	}
	g.link()
	g.findDominators(s)
	g.numberTree()
	return g
}

// link lists the ways into each block, in the order of the blocks that they come from.
func (g *graph) link() {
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
func (g *graph) findDominators(s *search) {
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

func (g *graph) numberTree() {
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
	graph *graph
	open  []scope
}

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
