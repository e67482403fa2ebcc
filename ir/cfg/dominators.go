package cfg

import (
	"slices"

	"forthc/ir"
)

// Idom returns the immediate dominator of b, or nil for the entry.
func (g *Graph) Idom(b *ir.Block) *ir.Block { return g.nodes[b.ID].idom }

// Dominates reports whether every path to b goes through a. A block dominates itself.
func (g *Graph) Dominates(a, b *ir.Block) bool {
	n := &g.nodes[a.ID]
	return uint(g.nodes[b.ID].first-n.first) < uint(n.size)
}

// PreorderIndex returns b's place in the preorder of the dominator tree.
func (g *Graph) PreorderIndex(b *ir.Block) int { return g.nodes[b.ID].first }

// findDominators is the Semi-NCA algorithm of Georgiadis, Tarjan and Werneck.
// The simpler iteration takes quadratic time on a long CASE.
func (g *Graph) findDominators(s *search) {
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
		for _, p := range g.Preds(s.blocks[i]) {
			from := s.number[p.From.ID]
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
		found.idom, found.depth = s.blocks[p], depth[i]
	}
}

func (g *Graph) numberTree() {
	for _, b := range slices.Backward(g.Order) {
		n := &g.nodes[b.ID]
		if n.size++; n.idom != nil {
			g.nodes[n.idom.ID].size += n.size
		}
	}
	g.Preorder = make([]*ir.Block, len(g.Order))
	next := make([]int, len(g.nodes)) // the number of a block's next child
	for _, b := range g.Order {
		n := &g.nodes[b.ID]
		if n.idom != nil {
			n.first = next[n.idom.ID]
			next[n.idom.ID] += n.size
		}
		next[b.ID], g.Preorder[n.first] = n.first+1, b
	}
}

// Scopes undoes changes to a table as a walk in preorder leaves the blocks that made them.
type Scopes struct {
	graph *Graph
	open  []scope
}

// NewScopes starts a walk of g.
func (g *Graph) NewScopes() Scopes { return Scopes{graph: g} }

type scope struct {
	block *ir.Block
	mark  int
}

// Enter goes on to b, with a log of so many changes. It returns how many of them still hold.
func (s *Scopes) Enter(b *ir.Block, logged int) int {
	for n := len(s.open); n > 0 && !s.graph.Dominates(s.open[n-1].block, b); n-- {
		logged, s.open = s.open[n-1].mark, s.open[:n-1]
	}
	s.open = append(s.open, scope{b, logged})
	return logged
}
