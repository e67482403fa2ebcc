package dispatch

import (
	"forthc/internal/effect"
	"forthc/ir"
)

// mode says what a flow makes of the items that it loses track of.
type mode bool

const (
	guessing mode = false // they vanish, and items from nowhere hold nothing
	proving  mode = true  // they escape, and items from nowhere are wild
)

// flow is a graph of how values move through a whole program. It ignores the
// order of stores, and which caller a word has.
type flow struct {
	*resolver
	effects *effect.Analyzer
	mode    mode

	words    map[*ir.Word]*boundary
	pending  []*ir.Word // those whose code is not yet in the graph
	sizes    map[*ir.Word]int
	objects  map[*ir.Object]*object
	escaped  map[uint64]bool // tokens
	literals map[int64]*node
	operands []node // by site
	wild     *node
	stray    *node // an item from nowhere

	rules    []*rule
	escaping []value
}

// boundary holds the top cells that a word takes and gives, deepest first.
type boundary struct{ params, results []*node }

// follow returns, for each site, what may arrive there.
func (r *resolver) follow(effects *effect.Analyzer, m mode) []value {
	p := r.program
	f := &flow{
		resolver: r, effects: effects, mode: m, escaped: map[uint64]bool{},
		words: map[*ir.Word]*boundary{}, sizes: map[*ir.Word]int{},
		objects: map[*ir.Object]*object{}, literals: map[int64]*node{}, operands: make([]node, len(r.sites)),
		wild: &node{value: anything, fixed: true}, stray: &node{fixed: true},
	}
	if m == proving {
		f.stray = f.wild
	}
	for _, w := range effect.Roots(p) {
		if f.boundary(w); w == p.Entry || w == p.Uncaught || w.Macro {
			f.expose(w)
		}
	}
	f.exposeImage()
	for i := 0; i < len(f.pending); i++ {
		f.walk(f.pending[i])
	}
	f.solve()
	brought := make([]value, len(r.sites))
	for i := range brought {
		brought[i] = f.operands[i].value
	}
	return brought
}

func (f *flow) boundary(w *ir.Word) *boundary {
	if f.words[w] == nil {
		c := f.effects.Summary(w).Stacks[ir.Cell]
		f.words[w] = &boundary{newNodes(min(c.In, maxFollowed)), newNodes(min(c.Out, maxFollowed))}
		f.pending = append(f.pending, w)
	}
	return f.words[w]
}

func newNodes(n int) []*node {
	nodes := make([]*node, n)
	for i := range nodes {
		nodes[i] = &node{}
	}
	return nodes
}

// expose notes that w, which is a root, may be called from anywhere.
func (f *flow) expose(w *ir.Word) {
	for _, param := range f.words[w].params {
		f.widen(param, anything)
	}
	f.leak(f.words[w].results...)
}

// lose gives up following some items.
func (f *flow) lose(nodes []*node) {
	if f.mode == proving {
		f.leak(nodes...)
	}
}

// stack is the top items of a stack, deepest first. What lies under them has been lost.
type stack []*node

// maxFollowed is the most items that are followed into a word, or to where paths meet.
const maxFollowed = 16

func (f *flow) pop(s *stack) *node {
	if len(*s) == 0 {
		return f.stray
	}
	top := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return top
}

// take removes the top n items and returns them.
func (f *flow) take(s *stack, n int) []*node {
	taken := make([]*node, n)
	for i := n - 1; i >= 0; i-- {
		taken[i] = f.pop(s)
	}
	return taken
}

// pour copies the top items of s into others, and removes them.
func (f *flow) pour(s *stack, into []*node) {
	for i := len(into) - 1; i >= 0; i-- {
		f.copy(f.pop(s), into[i])
	}
}

func (f *flow) clear(s *stack) {
	f.lose(*s)
	*s = nil
}
