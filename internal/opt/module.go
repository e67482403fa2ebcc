package opt

import (
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"forthc/ir"
)

// module is an ir.Module with what the passes know of it.
type module struct {
	*ir.Module
	words   []*word // in the order of Funcs
	byFunc  map[*ir.Func]*word
	tokens  []*word // what EXECUTE can run
	objects *objects

	stacksExposed bool // the program may have the address of an item on a stack

	passing map[channel]interval // see passing.go

	anyToken, anyHook footprint // of all tokens, and of the library's
}

func newModule(m *ir.Module, keep []*ir.Word) *module {
	state := &module{Module: m, byFunc: make(map[*ir.Func]*word, len(m.Funcs)), objects: newObjects(m.Program)}
	kept := map[*ir.Word]bool{}
	for _, w := range keep {
		kept[w] = true
	}
	for _, f := range m.Funcs {
		w := &word{Func: f, module: state, root: kept[f.Word] || f == m.Entry || f == m.Uncaught}
		state.words, state.byFunc[f] = append(state.words, w), w
	}
	for _, t := range m.Program.Tokens {
		if w := state.byFunc[m.Tokens[t.Addr]]; w != nil {
			w.root, state.tokens = true, append(state.tokens, w)
		}
	}
	if len(keep) > 0 {
		used := state.reachedFrom(append([]*word{state.byFunc[m.Entry], state.byFunc[m.Uncaught]}, state.tokens...))
		for _, w := range state.words {
			w.onlyShown = !used[w]
		}
	}
	state.objects.findBases(state.words)
	state.stacksExposed = slices.ContainsFunc(state.words, (*word).exposesStack)
	return state
}

// exposesStack must be asked before inlining: outside the library, RPFetch only checks the depth.
func (w *word) exposesStack() bool {
	return w.has(func(v *ir.Value) bool {
		return v.Op == ir.SPFetch || v.Op == ir.FPFetch || v.Op == ir.RPFetch && w.Word.Library
	})
}

// run runs p, and turns a panic in it into an error.
func (m *module) run(p pass) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	p.run(m)
	return nil
}

// callee returns the word that v calls.
func (m *module) callee(v *ir.Value) *word { return m.byFunc[v.Callee] }

// inParallel does a job for each word that has blocks. A job may change only
// its own word. If one panics, so does inParallel, with the name of the word.
func inParallel(words []*word, job func(*word)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	var fault atomic.Pointer[string]
	work := func() {
		var w *word
		defer workers.Done()
		defer func() {
			if r := recover(); r != nil {
				text := fmt.Sprintf("%s: %v, in %s", w.Word.Name, r, panicPlace())
				fault.CompareAndSwap(nil, &text)
			}
		}()
		for i := next.Add(1); int(i) <= len(words); i = next.Add(1) {
			if w = words[i-1]; !w.isCode() {
				job(w)
			}
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(words)/4) - 1 {
		workers.Add(1)
		go work()
	}
	workers.Add(1)
	work()
	workers.Wait()
	if text := fault.Load(); text != nil {
		panic(*text)
	}
}

// panicPlace returns the innermost file and line of this package on the stack of a panic that is being recovered.
func panicPlace() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		if frame, more := frames.Next(); !more || strings.Contains(frame.Function, "/opt.") {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}
