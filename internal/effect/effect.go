// Package effect infers what words do to the stacks.
//
// Stack code goes in. What comes out for each word is a Summary of its use of
// the data and float stacks, and a Body: its control-flow graph, without what
// cannot be reached, and with each misuse of the return stack marked.
//
// Words are solved callees first, and those that call each other to a fixed point.
// Nothing is taken from comments. Branches that never return do not count
// towards a word's results. Malformed code gets an effect that varies.
package effect

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// Change is what a word or a step does to one stack.
type Change struct {
	In, Out int // the most items that it may touch, and how many are then in their place
	Sure    int // the items that it touches on every path, which therefore exist

	Deep    bool // it may look below In items, or at the depth
	Unknown bool // Out is not known; this implies Deep
}

// Summary is what a word or a step does to the stacks.
type Summary struct {
	Stacks   [2]Change // by ir.Class
	NoReturn bool
}

// Effect returns the counts of s.
func (s Summary) Effect() ir.Effect {
	data, float := s.Stacks[ir.Cell], s.Stacks[ir.Float]
	return ir.Effect{
		In: data.In, Out: data.Out, FIn: float.In, FOut: float.Out,
		Varies: data.Deep || float.Deep, NoReturn: s.NoReturn,
	}
}

var (
	unknown  = Change{Deep: true, Unknown: true}
	anything = Summary{Stacks: [2]Change{unknown, unknown}}
)

func fixed(in, out int) Change { return Change{In: in, Out: out, Sure: in} }

// Analyzer infers effects, and remembers them. A word must not change once the
// Analyzer has seen it.
type Analyzer struct {
	program *ir.Program
	nodes   map[*ir.Word]*node
	order   []*ir.Word

	rewrites map[*ir.Word]Rewrite
	spliced  int // how many steps have been copied
	lastID   int
	lends    bool // the program has tokens that work on their caller's return stack
}

// node is what is known of one word.
type node struct {
	word    *ir.Word
	code    code
	summary Summary
	body    *Body
	padded  *padded // nil until it is first asked for
	done    bool    // its summary is final
}

// New returns an Analyzer for words that are in no program yet.
func New() *Analyzer { return For(&ir.Program{}) }

// NewLending is New for words that may run a token which works on its caller's return stack.
func NewLending() *Analyzer {
	a := New()
	a.lends = true
	return a
}

// For returns an Analyzer of p's words.
func For(p *ir.Program) *Analyzer {
	return &Analyzer{program: p, nodes: map[*ir.Word]*node{}, lastID: LastID(p), lends: hasBorrowers(p)}
}

// AsWritten is For, without the steps that let a token work on its caller's return stack.
func AsWritten(p *ir.Program) *Analyzer {
	a := For(p)
	a.lends = false
	return a
}

// Of returns w's effect.
func (a *Analyzer) Of(w *ir.Word) ir.Effect { return a.Summary(w).Effect() }

// Summary returns w's effect in detail.
func (a *Analyzer) Summary(w *ir.Word) Summary { return a.node(w).summary }

// Body returns w's graph, or nil if w has no well-formed stack code.
func (a *Analyzer) Body(w *ir.Word) *Body { return a.node(w).body }

// Order returns the words seen so far, each after those that it calls, recursion aside.
func (a *Analyzer) Order() []*ir.Word { return a.order }

func (a *Analyzer) node(w *ir.Word) *node {
	if a.nodes[w] == nil {
		a.visit(w)
	}
	return a.nodes[w]
}

// visit solves root and all that it calls, one strongly connected component of the call graph at a time.
func (a *Analyzer) visit(root *ir.Word) {
	graph.SCCs([]*ir.Word{root}, a.discover, func(words []*ir.Word) {
		component := make([]*node, len(words))
		for i, w := range words {
			component[i] = a.nodes[w]
		}
		a.solve(component)
	})
}

// discover gives w its node, and returns those of its callees that are not solved yet.
func (a *Analyzer) discover(w *ir.Word) (callees []*ir.Word) {
	n := &node{word: w, code: a.decode(w)}
	a.nodes[w] = n
	for i := range n.code.steps {
		if callee := n.code.steps[i].Callee; callee != nil && (a.nodes[callee] == nil || !a.nodes[callee].done) {
			callees = append(callees, callee)
		}
	}
	return callees
}

// maxRounds is how often the effects of recursive words may be revised before they count as varying.
const maxRounds = 12

// solve finds the effects of words that call each other.
func (a *Analyzer) solve(component []*node) {
	slices.Reverse(component)
	recursive := len(component) > 1 || component[0].code.calls(component[0].word)
	for _, n := range component {
		if !n.word.Startup && !n.word.Transparent { // these have no return address of their own
			a.splice(&n.code)
		}
		a.fuseTests(&n.code)
		if a.lends && n.word.Macro {
			n.code.borrow(n.word, false)
		}
	}
	a.settle(component, recursive)
}

// settle infers the effects of words whose calls have been spliced.
func (a *Analyzer) settle(component []*node, recursive bool) {
	a.infer(component, recursive)
	lent := false
	for _, n := range component {
		lent = a.lend(n) || lent
	}
	if lent {
		a.infer(component, recursive)
	}
	for _, n := range component {
		n.done = true
		a.markCallsThatLeave(n.body)
		a.order = append(a.order, n.word)
	}
}

// infer first takes it that none of the words returns, which leaves their base cases, and revises until nothing changes.
func (a *Analyzer) infer(component []*node, recursive bool) {
	for _, n := range component {
		n.summary = Summary{NoReturn: true}
	}
	for round := 0; a.revise(component) && recursive; round++ {
		if round == maxRounds {
			a.giveUp(component)
			break
		}
	}
	for _, n := range component {
		if n.body != nil {
			n.body.Recursive = recursive
			n.body.Carries = n.body.followReturnStack() && !recursive && a.carries(n.body)
		}
	}
}

// revise infers each effect anew, and reports whether any changed.
func (a *Analyzer) revise(component []*node) (changed bool) {
	for _, n := range component {
		old := n.summary
		n.body = a.buildBody(n)
		n.summary = a.summarize(n)
		for class := range old.Stacks {
			old.Stacks[class].Sure = n.summary.Stacks[class].Sure // any round's is safe
		}
		changed = changed || old != n.summary
	}
	return changed
}

func (a *Analyzer) giveUp(component []*node) {
	for _, n := range component {
		if n.word.Promised == nil {
			n.summary = anything
		}
	}
	for _, n := range component {
		n.body = a.buildBody(n)
	}
}

func (a *Analyzer) summarize(n *node) Summary {
	if im := n.word.Import; im != nil {
		e := im.Effect
		if e.Varies {
			return Summary{Stacks: anything.Stacks, NoReturn: e.NoReturn}
		}
		return Summary{Stacks: [2]Change{{In: e.In, Out: e.Out}, {In: e.FIn, Out: e.FOut}}, NoReturn: e.NoReturn}
	}
	if e := n.word.Promised; e != nil {
		return Summary{Stacks: [2]Change{fixed(e.In, e.Out), fixed(e.FIn, e.FOut)}, NoReturn: e.NoReturn}
	}
	if n.body == nil {
		return anything
	}
	s := Summary{NoReturn: !n.body.Blocks[0].Returns}
	for class := range s.Stacks {
		s.Stacks[class] = a.measure(n.body, ir.Class(class))
	}
	return s
}
