package edit

import (
	"slices"

	"forthc/internal/graph"
)

// CallGraph says how the functions of a module called each other when it was made.
type CallGraph struct {
	// sccs are its strongly connected components: the groups of functions that
	// call each other. Each comes after those that it calls.
	SCCs [][]*Function

	module *Module
	nodes  []callNode // by ID
}

type callNode struct {
	callees   []*Function // once for each call
	calls     int         // how many calls of it there are
	level     int         // above that of each function that it calls, outside its SCC
	scc       int         // from 1
	recursive bool
}

// NewCallGraph finds the calls that m has now.
func NewCallGraph(m *Module) *CallGraph {
	g := &CallGraph{module: m, nodes: make([]callNode, m.NumIDs())}
	for _, f := range m.Funcs {
		n := &g.nodes[f.ID]
		for _, v := range f.Values() {
			if v.IsCall() {
				callee := m.Callee(v)
				n.callees = append(n.callees, callee)
				g.nodes[callee.ID].calls++
			}
		}
	}
	graph.SCCs(m.Funcs, func(f *Function) []*Function { return g.nodes[f.ID].callees }, g.addSCC)
	return g
}

func (g *CallGraph) addSCC(members []*Function) {
	g.SCCs = append(g.SCCs, members)
	level, recursive := 0, false
	for _, f := range members {
		for _, callee := range g.nodes[f.ID].callees {
			if n := &g.nodes[callee.ID]; n.scc == 0 { // those outside have their numbers
				recursive = true
			} else {
				level = max(level, n.level+1)
			}
		}
	}
	for _, f := range members {
		n := &g.nodes[f.ID]
		n.scc, n.level, n.recursive = len(g.SCCs), level, recursive
	}
}

// CallCount returns how many calls of f there are.
func (g *CallGraph) CallCount(f *Function) int { return g.nodes[f.ID].calls }

// IsRecursive reports whether f calls itself, directly or through others.
func (g *CallGraph) IsRecursive(f *Function) bool { return g.nodes[f.ID].recursive }

// SameSCC reports whether a and b are in one strongly connected component.
func (g *CallGraph) SameSCC(a, b *Function) bool { return g.nodes[a.ID].scc == g.nodes[b.ID].scc }

// Hot returns the functions that may run many times: those that a loop, a
// recursion or a token may call, and those that have no caller to tell.
func (g *CallGraph) Hot() FuncSet {
	m := g.module
	hot := m.NewSet()
	for _, f := range m.Tokens {
		if !f.Word.Library {
			hot.Add(f)
		}
	}
	for _, scc := range slices.Backward(g.SCCs) {
		for _, f := range scc {
			if f.OnlyShown || g.IsRecursive(f) {
				hot.Add(f)
			}
			for b, v := range f.Values() {
				if v.IsCall() && !b.Cold && (hot.Has(f) || f.Graph().LoopDepth(b) > 0) {
					hot.Add(m.Callee(v))
				}
			}
		}
	}
	return hot
}

// BottomUp does a job for each function after those that it calls, in parallel
// where it can. A job may read those functions, and the others of its own SCC.
func (g *CallGraph) BottomUp(job func(*Function)) {
	var waves [][][]*Function // by level, and then by place in an SCC
	for _, scc := range g.SCCs {
		level := g.nodes[scc[0].ID].level
		for len(waves) <= level {
			waves = append(waves, nil)
		}
		for i, f := range scc {
			if i == len(waves[level]) {
				waves[level] = append(waves[level], nil)
			}
			waves[level][i] = append(waves[level][i], f)
		}
	}
	for _, funcs := range slices.Concat(waves...) {
		InParallel(funcs, job)
	}
}
