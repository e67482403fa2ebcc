package opt

import (
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"

	"forthc/internal/graph"
	"forthc/internal/parallel"
	"forthc/ir"
)

// module is an ir.Module whose functions can be edited.
type module struct {
	program *ir.Program
	words   []*word // in the order of the ir.Module's
	tokens  []*word // what EXECUTE can run

	source *ir.Module
	byFunc map[*ir.Func]*word // also those that were dropped
}

// newModule wraps m. The words to keep stay in it as they are called, even if nothing calls them.
func newModule(m *ir.Module, keep []*ir.Word) *module {
	wrapped := &module{program: m.Program, source: m, byFunc: make(map[*ir.Func]*word, len(m.Funcs))}
	kept := map[*ir.Word]bool{}
	for _, w := range keep {
		kept[w] = true
	}
	for _, fn := range m.Funcs {
		wrapped.wrap(fn).root = kept[fn.Word] || fn == m.Entry || fn == m.Uncaught
	}
	for _, t := range m.Program.Tokens {
		if w := wrapped.byFunc[m.Tokens[t.Addr]]; w != nil {
			w.root, wrapped.tokens = true, append(wrapped.tokens, w)
		}
	}
	if len(keep) > 0 {
		used := wrapped.reachedFrom(append([]*word{wrapped.byFunc[m.Entry], wrapped.uncaught()}, wrapped.tokens...))
		for _, w := range wrapped.words {
			w.onlyShown = !used.has(w)
		}
	}
	return wrapped
}

func (m *module) wrap(fn *ir.Func) *word {
	w := &word{Func: fn, module: m, id: m.numIDs()}
	m.words, m.byFunc[fn] = append(m.words, w), w
	return w
}

// add puts a new function in m.
func (m *module) add(fn *ir.Func) {
	m.source.Funcs = append(m.source.Funcs, m.wrap(fn).Func)
}

// retain drops the functions that are not in a set.
func (m *module) retain(kept funcSet) {
	m.words = slices.DeleteFunc(m.words, func(w *word) bool { return !kept.has(w) })
	m.source.Funcs = m.source.Funcs[:0]
	for _, w := range m.words {
		m.source.Funcs = append(m.source.Funcs, w.Func)
	}
}

// numIDs returns a bound on the IDs of m's functions.
func (m *module) numIDs() int { return len(m.byFunc) }

// uncaught returns the function that reports a THROW that nothing caught.
func (m *module) uncaught() *word { return m.byFunc[m.source.Uncaught] }

// callee returns the function that v calls.
func (m *module) callee(v *ir.Value) *word { return m.byFunc[v.Callee] }

// target returns the function that an Execute or a Catch is sure to run, or nil.
func (m *module) target(v *ir.Value) *word {
	if xt := v.Args[0]; xt.Op == ir.Const {
		return m.byFunc[m.source.Tokens[uint64(xt.Const)]]
	}
	return nil
}

// funcSet is a set of a module's functions, by ID.
type funcSet []bool

// newSet returns an empty set for the functions that m has now.
func (m *module) newSet() funcSet { return make(funcSet, m.numIDs()) }

// has reports whether f is in s.
func (s funcSet) has(w *word) bool { return s[w.id] }

// add puts f in s, and reports whether it is new there.
func (s funcSet) add(w *word) (added bool) {
	added, s[w.id] = !s[w.id], true
	return added
}

// reachedFrom returns the functions listed and all that they call.
func (m *module) reachedFrom(roots []*word) funcSet {
	reached := m.newSet()
	graph.Flood(roots, func(w *word, reach func(*word)) {
		if !reached.add(w) {
			return
		}
		for _, v := range w.values() {
			if isCall(v) {
				reach(m.callee(v))
			}
		}
	})
	return reached
}

// inParallel does a job for each function that has blocks. A job may change only
// its own function. If one panics, so does this, with the name of the word.
func inParallel(words []*word, job func(*word)) {
	parallel.Each(words, func(w *word) {
		defer func() {
			if cause := recover(); cause != nil {
				panic(fmt.Sprintf("%s: %v, in %s", w.Word.Name, cause, panicPlace()))
			}
		}()
		if !w.isCode() {
			job(w)
		}
	})
}

// panicPlace returns the innermost line of the optimizer on the stack of a panic that its caller is recovering.
func panicPlace() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		if frame, more := frames.Next(); !more || strings.HasPrefix(frame.Function, "forthc/internal/opt") {
			return fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
}
