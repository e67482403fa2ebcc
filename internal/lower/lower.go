// Package lower turns stack code into SSA.
//
// A Program goes in, and a Module of the words that it can reach comes out.
//
// It works by stack caching: each of the three stacks is a cache of SSA values on top
// of the stack in memory (cache.go). Shuffles, >R and loop indices only rearrange the caches.
// Memory is touched where a cache runs empty, where an operation needs a whole
// stack, and where paths meet with different depths (plan.go, join.go). So a
// word of known effect never touches it, and any other does at those points only.
// Each word gets its calling convention before its callers are lowered (unit.go).
package lower

import (
	"cmp"
	"slices"

	"forthc/internal/diag"
	"forthc/internal/dispatch"
	"forthc/internal/effect"
	"forthc/internal/source"
	"forthc/ir"
)

// Options says how to lower.
type Options struct {
	Optimize bool       // locals become SSA values, not slots of the frame, and EXECUTE becomes calls where it can
	Keep     []*ir.Word // words to lower even if nothing reaches them
}

type lowerer struct {
	Options
	program *ir.Program
	effects *effect.Analyzer

	units     map[*ir.Word]*unit
	lazyUnits map[*ir.Word]*unit
	queue     []*unit // those that the module needs, in the order that they were found
	built     int     // how many of them have their code

	// underflows says that the top-level code may take more than it has given.
	// Items are then loaded as late as can be, so that the fault shows in the word that has it.
	underflows bool

	alone bool // the words are lowered one at a time, for an analysis

	caught map[*ir.Word]bool // the program's words that CATCH may be given

	errors   diag.List
	reported map[source.Pos]bool
}

// Program lowers all that p can run. The module is nil if there are errors.
func Program(p *ir.Program, options Options) (*ir.Module, diag.List) {
	l := newLowerer(p, options)
	m := &ir.Module{Program: p, Tokens: map[uint64]*ir.Func{}}
	m.Entry, m.Uncaught = l.need(l.unit(p.Entry)), l.need(l.unit(p.Uncaught))
	for _, w := range p.Part.Exports {
		m.Exports = append(m.Exports, l.need(l.unit(w)))
	}
	for _, w := range effect.NamedRoots(p) {
		if !p.IsEntry(w) && w != p.Uncaught {
			l.need(l.callee(w, [2]int{}))
		}
	}
	l.buildQueue(true)
	l.reportMisfits()
	for _, t := range p.Tokens {
		if p.Runs(t) {
			m.Tokens[t.Addr] = l.need(l.callee(l.effects.ForToken(t.Word), [2]int{}))
		}
	}
	for _, w := range options.Keep {
		l.need(l.unit(w))
	}
	l.buildQueue(false)
	if len(l.errors) > 0 {
		return nil, l.errors
	}
	for _, u := range l.queue {
		m.Funcs = append(m.Funcs, u.fn)
	}
	slices.SortStableFunc(m.Funcs, func(a, b *ir.Func) int { return cmp.Compare(a.Word.ID, b.Word.ID) })
	return m, nil
}

// newLowerer settles how each word is called, callees first.
func newLowerer(p *ir.Program, options Options) *lowerer {
	l := &lowerer{
		Options: options, program: p,
		units: map[*ir.Word]*unit{}, lazyUnits: map[*ir.Word]*unit{}, reported: map[source.Pos]bool{},
	}
	l.caught = caughtWords(p)
	if options.Optimize {
		l.effects = dispatch.Resolve(p)
	} else {
		l.effects = effect.For(p)
	}
	for _, w := range slices.Concat(effect.Roots(p), options.Keep) {
		l.effects.Summary(w)
	}
	for _, c := range l.effects.Summary(p.Entry).Stacks {
		l.underflows = l.underflows || c.In > 0 && !c.Deep && p.Part.Kind != ir.Later
	}
	for _, w := range l.effects.Order() {
		l.unit(w)
	}
	return l
}

func caughtWords(p *ir.Program) map[*ir.Word]bool {
	catches := func(w *ir.Word) bool {
		return slices.ContainsFunc(w.Code, func(in ir.Instr) bool { return in.Op == ir.Catch })
	}
	caught := map[*ir.Word]bool{}
	if p.Part.Kind.IsOpen() || slices.ContainsFunc(p.Words, catches) {
		for _, t := range p.Tokens {
			caught[t.Word] = t.Word != nil && !t.Word.Library
		}
	}
	return caught
}

// need puts u in the module.
func (l *lowerer) need(u *unit) *ir.Func {
	if !u.needed {
		u.needed = true
		l.queue = append(l.queue, u)
	}
	return u.fn
}

// buildQueue gives code to the units that are needed, and to those that they call.
// A misuse of the return stack is an error if strict, and otherwise becomes a THROW.
func (l *lowerer) buildQueue(strict bool) {
	for ; l.built < len(l.queue); l.built++ {
		u := l.queue[l.built]
		for s := range u.body.Steps() {
			switch {
			case s.Fault == effect.NoFault || !strict:
			case s.Fault == effect.CallsLeaver:
				l.report(s.Callee.Pos, s.Message())
			default:
				l.report(s.Pos, s.Message())
			}
		}
		if w := u.fn.Word; u.body != nil {
			l.build(u)
		} else if len(w.Code) > 0 && w.Import == nil {
			l.report(w.Pos, diag.Errorf(w.Pos, "%s has a branch that was never resolved", w.Name))
		}
	}
}

// reportMisfits reports the tokens that the units so far are sure to run in the wrong place.
func (l *lowerer) reportMisfits() {
	var bodies []*effect.Body
	for _, u := range l.queue {
		if u.body != nil && !u.fn.Word.Library {
			bodies = append(bodies, u.body)
		}
	}
	for _, m := range l.effects.Misfits(bodies) {
		l.report(m.Pos, m)
	}
}

// report keeps one error for each place that needs mending.
func (l *lowerer) report(cause source.Pos, m *diag.Message) {
	if !l.reported[cause] {
		l.reported[cause] = true
		l.errors = append(l.errors, m)
	}
}
