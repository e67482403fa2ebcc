package dispatch

import (
	"forthc/internal/effect"
	"forthc/internal/escape"
	"forthc/internal/graph"
	"forthc/ir"
)

// mode says what the analysis makes of the items that it loses track of.
type mode uint8

const (
	guessing   mode = iota // they vanish, and items from nowhere hold nothing
	proving                // they escape, and items from nowhere may be anything that has escaped
	predicting             // they vanish, items from nowhere are numbers, and what escapes is followed as if it had not
)

// pointsTo is an inclusion-based points-to analysis: a graph of constraints on how values move
// through the whole program. It is flow-insensitive in memory and in locals, and
// context-insensitive: it ignores the order of stores, and which caller a word has.
type pointsTo struct {
	*devirtualizer
	effects *effect.Analyzer
	mode    mode

	words      map[*ir.Word]*boundary
	pending    []*ir.Word // those whose code is not yet in the graph
	sizes      map[*ir.Word]int
	objects    map[*ir.Object]*object
	escaped    *escape.Set
	spans      graph.Set[ir.Range]
	literals   map[ir.Item]*node
	operands   []node // by site
	anyEscaped *node  // any number, and so any token or address that has escaped
	stray      *node  // an item from nowhere

	constraints []*constraint
}

// boundary holds the top cells that a word takes and gives, deepest first.
type boundary struct{ params, results []*node }

// follow runs the analysis. It returns, for each site, what may arrive there.
func (d *devirtualizer) follow(effects *effect.Analyzer, m mode) []value {
	p := d.program
	pt := &pointsTo{
		devirtualizer: d, effects: effects, mode: m, escaped: escape.NewSet(p),
		words: map[*ir.Word]*boundary{}, sizes: map[*ir.Word]int{},
		objects: map[*ir.Object]*object{}, literals: map[ir.Item]*node{}, operands: make([]node, len(d.sites)),
		anyEscaped: &node{value: anything, fixed: true}, stray: &node{fixed: true},
	}
	if m != guessing {
		pt.stray = pt.anyEscaped
	}
	for _, w := range effect.Roots(p) {
		if m == predicting && w.Library && w != p.Entry {
			continue
		}
		if pt.boundary(w); p.IsEntry(w) || w == p.Uncaught || w.Macro || m == predicting {
			pt.escapeWord(w)
		}
	}
	for _, o := range p.Objects {
		if o.Escaped {
			pt.escaped.Add(o)
		}
	}
	for i := 0; i < len(pt.pending); i++ {
		pt.walk(pt.pending[i])
	}
	pt.solve()
	brought := make([]value, len(d.sites))
	for i := range brought {
		brought[i] = pt.operands[i].value
	}
	return brought
}

func (pt *pointsTo) boundary(w *ir.Word) *boundary {
	if pt.words[w] == nil {
		c := pt.effects.Summary(w).Stacks[ir.Cell]
		pt.words[w] = &boundary{newNodes(min(c.In, maxFollowed)), newNodes(min(c.Out, maxFollowed))}
		pt.pending = append(pt.pending, w)
	}
	return pt.words[w]
}

func newNodes(n int) []*node {
	nodes := make([]*node, n)
	for i := range nodes {
		nodes[i] = &node{}
	}
	return nodes
}

// escapeWord notes that w, which is a root, may be called from anywhere.
func (pt *pointsTo) escapeWord(w *ir.Word) {
	for _, param := range pt.words[w].params {
		pt.include(param, anything)
	}
	pt.escapeNodes(pt.words[w].results...)
}

// lose gives up following some items.
func (pt *pointsTo) lose(nodes []*node) {
	if pt.mode == proving {
		pt.escapeNodes(nodes...)
	}
}

// stack is the top items of a stack, deepest first. What lies under them has been lost.
type stack []*node

// maxFollowed is the most items that are followed into a word, or to where paths meet.
const maxFollowed = 16

func (pt *pointsTo) pop(s *stack) *node {
	if len(*s) == 0 {
		return pt.stray
	}
	top := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return top
}

// take removes the top n items and returns them.
func (pt *pointsTo) take(s *stack, n int) []*node {
	taken := make([]*node, n)
	for i := n - 1; i >= 0; i-- {
		taken[i] = pt.pop(s)
	}
	return taken
}

// pour copies the top items of s into others, and removes them.
func (pt *pointsTo) pour(s *stack, into []*node) {
	for i := len(into) - 1; i >= 0; i-- {
		pt.copy(pt.pop(s), into[i])
	}
}

func (pt *pointsTo) clear(s *stack) {
	pt.lose(*s)
	*s = nil
}
