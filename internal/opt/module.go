package opt

import (
	"fmt"
	"runtime"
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
	return state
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
				text := fmt.Sprintf("%s: %v", w.Word.Name, r)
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
