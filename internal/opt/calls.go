package opt

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// callGraph says how the functions of a module called each other when it was made.
type callGraph struct {
	// sccs are its strongly connected components: the groups of functions that
	// call each other. Each comes after those that it calls.
	sccs [][]*word

	module *module
	nodes  []callNode // by ID
}

type callNode struct {
	callees   []*word // once for each call
	calls     int     // how many calls of it there are
	level     int     // above that of each function that it calls, outside its SCC
	scc       int     // from 1
	recursive bool
}

// newCallGraph finds the calls that m has now.
func newCallGraph(m *module) *callGraph {
	g := &callGraph{module: m, nodes: make([]callNode, m.numIDs())}
	for _, w := range m.words {
		n := &g.nodes[w.id]
		for _, v := range w.values() {
			if isCall(v) {
				callee := m.callee(v)
				n.callees = append(n.callees, callee)
				g.nodes[callee.id].calls++
			}
		}
	}
	graph.SCCs(m.words, func(w *word) []*word { return g.nodes[w.id].callees }, g.addSCC)
	return g
}

func (g *callGraph) addSCC(members []*word) {
	g.sccs = append(g.sccs, members)
	level, recursive := 0, false
	for _, w := range members {
		for _, callee := range g.nodes[w.id].callees {
			if n := &g.nodes[callee.id]; n.scc == 0 { // those outside have their numbers
				recursive = true
			} else {
				level = max(level, n.level+1)
			}
		}
	}
	for _, w := range members {
		n := &g.nodes[w.id]
		n.scc, n.level, n.recursive = len(g.sccs), level, recursive
	}
}

// callCount returns how many calls of f there are.
func (g *callGraph) callCount(w *word) int { return g.nodes[w.id].calls }

// isRecursive reports whether f calls itself, directly or through others.
func (g *callGraph) isRecursive(w *word) bool { return g.nodes[w.id].recursive }

// sameSCC reports whether a and b are in one strongly connected component.
func (g *callGraph) sameSCC(a, b *word) bool { return g.nodes[a.id].scc == g.nodes[b.id].scc }

// hot returns the functions that may run many times: those that a loop, a
// recursion or a token may call, and those that have no caller to tell.
func (g *callGraph) hot() funcSet {
	m := g.module
	hot := m.newSet()
	for _, w := range m.tokens {
		if !w.Word.Library {
			hot.add(w)
		}
	}
	for _, scc := range slices.Backward(g.sccs) {
		for _, w := range scc {
			if w.onlyShown || g.isRecursive(w) {
				hot.add(w)
			}
			for b, v := range w.values() {
				if isCall(v) && !b.Cold && (hot.has(w) || w.graph().depth(b) > 0) {
					hot.add(m.callee(v))
				}
			}
		}
	}
	return hot
}

// bottomUp does a job for each function after those that it calls, in parallel
// where it can. A job may read those functions, and the others of its own SCC.
func (g *callGraph) bottomUp(job func(*word)) {
	var waves [][][]*word // by level, and then by place in an SCC
	for _, scc := range g.sccs {
		level := g.nodes[scc[0].id].level
		for len(waves) <= level {
			waves = append(waves, nil)
		}
		for i, w := range scc {
			if i == len(waves[level]) {
				waves[level] = append(waves[level], nil)
			}
			waves[level][i] = append(waves[level][i], w)
		}
	}
	for _, words := range slices.Concat(waves...) {
		inParallel(words, job)
	}
}

// resultsOf returns the Result values that follow the call at the start of a list.
func resultsOf(values []*ir.Value) []*ir.Value {
	n := 1
	for n < len(values) && values[n].Op == ir.Result {
		n++
	}
	return values[1:n]
}
