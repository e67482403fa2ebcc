package edit

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// Module is an ir.Module whose functions can be edited.
type Module struct {
	Program *ir.Program
	Funcs   []*Function // in the order of the ir.Module's
	Tokens  []*Function // what EXECUTE can run

	source *ir.Module
	byFunc map[*ir.Func]*Function // also those that were dropped
}

// NewModule wraps m. The words to keep stay in it as they are called, even if nothing calls them.
func NewModule(m *ir.Module, keep []*ir.Word) *Module {
	wrapped := &Module{Program: m.Program, source: m, byFunc: make(map[*ir.Func]*Function, len(m.Funcs))}
	kept := map[*ir.Word]bool{}
	for _, w := range keep {
		kept[w] = true
	}
	for _, fn := range m.Funcs {
		wrapped.wrap(fn).Root = kept[fn.Word] || fn == m.Entry || fn == m.Uncaught
	}
	for _, fn := range m.Exports {
		wrapped.byFunc[fn].Root = true
	}
	for _, t := range m.Program.Tokens {
		if f := wrapped.byFunc[m.Tokens[t.Addr]]; f != nil {
			f.Root, wrapped.Tokens = true, append(wrapped.Tokens, f)
		}
	}
	if len(keep) > 0 {
		roots := slices.Clone(wrapped.Tokens)
		for _, fn := range append([]*ir.Func{m.Entry, m.Uncaught}, m.Exports...) {
			roots = append(roots, wrapped.byFunc[fn])
		}
		used := wrapped.ReachedFrom(roots)
		for _, f := range wrapped.Funcs {
			f.OnlyShown = !used.Has(f)
		}
	}
	return wrapped
}

func (m *Module) wrap(fn *ir.Func) *Function {
	f := &Function{Func: fn, Module: m, ID: m.NumIDs()}
	m.Funcs, m.byFunc[fn] = append(m.Funcs, f), f
	return f
}

// Add puts a new function in m.
func (m *Module) Add(fn *ir.Func) {
	m.source.Funcs = append(m.source.Funcs, m.wrap(fn).Func)
}

// Retain drops the functions that are not in a set.
func (m *Module) Retain(kept FuncSet) {
	m.Funcs = slices.DeleteFunc(m.Funcs, func(f *Function) bool { return !kept.Has(f) })
	m.source.Funcs = m.source.Funcs[:0]
	for _, f := range m.Funcs {
		m.source.Funcs = append(m.source.Funcs, f.Func)
	}
}

// Source returns the module that m wraps.
func (m *Module) Source() *ir.Module { return m.source }

// IsRoot reports whether code that is not in the module calls f.
func (m *Module) IsRoot(f *ir.Func) bool { return m.byFunc[f].Root }

// NumIDs returns a bound on the IDs of m's functions.
func (m *Module) NumIDs() int { return len(m.byFunc) }

// Uncaught returns the function that reports a THROW that nothing caught.
func (m *Module) Uncaught() *Function { return m.byFunc[m.source.Uncaught] }

// ReleaseUncaught lets a part drop its report of an uncaught THROW,
// if that only tells the passes what the general part's report reads.
func (m *Module) ReleaseUncaught() {
	if f := m.Uncaught(); !m.Program.Part.Kind.ReportsUncaught() && !slices.Contains(m.Tokens, f) {
		f.Root = false
	}
}

// Callee returns the function that v calls.
func (m *Module) Callee(v *ir.Value) *Function { return m.byFunc[v.Callee] }

// Target returns the function that an Execute or a Catch is sure to run, or nil.
func (m *Module) Target(v *ir.Value) *Function {
	if xt := v.Args[0]; xt.IsKnown() {
		return m.byFunc[m.source.Tokens[uint64(xt.Const)]]
	}
	return nil
}

// FuncSet is a set of a module's functions, by ID.
type FuncSet []bool

// NewSet returns an empty set for the functions that m has now.
func (m *Module) NewSet() FuncSet { return make(FuncSet, m.NumIDs()) }

// Has reports whether f is in s.
func (s FuncSet) Has(f *Function) bool { return s[f.ID] }

// Add puts f in s, and reports whether it is new there.
func (s FuncSet) Add(f *Function) (added bool) {
	added, s[f.ID] = !s[f.ID], true
	return added
}

// ReachedFrom returns the functions listed and all that they call.
func (m *Module) ReachedFrom(roots []*Function) FuncSet {
	reached := m.NewSet()
	graph.Flood(roots, func(f *Function, reach func(*Function)) {
		if !reached.Add(f) {
			return
		}
		for _, v := range f.Values() {
			if v.IsCall() {
				reach(m.Callee(v))
			}
		}
	})
	return reached
}
