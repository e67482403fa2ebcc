package arm64

import (
	"iter"
	"runtime"
	"slices"
	"sync"

	"forthc/ir"
	"forthc/regalloc"
)

// cycle is a set of words that call one another, or one word that is in no such set.
type cycle struct {
	members []*function
	symbols map[string]bool // theirs
	callees []*cycle
	canFail bool // a backtrace may start in it, or in what it calls

	done     chan struct{} // closed once it is compiled, and the rest is set
	clobbers regalloc.RegSet
	err      error
}

func values(f *ir.Func) iter.Seq[*ir.Value] {
	return func(yield func(*ir.Value) bool) {
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				if !yield(v) {
					return
				}
			}
		}
	}
}

// findCycles groups the functions by Tarjan's algorithm, and returns callees before their callers.
func (p *program) findCycles() (cycles []*cycle) {
	var stack []*function
	place := map[*function]int{} // on the stack, from 1
	var visit func(f *function) (lowest int)
	visit = func(f *function) int {
		stack = append(stack, f)
		place[f] = len(stack)
		lowest := place[f]
		for v := range values(f.source) {
			switch callee := p.words[v.Callee]; {
			case v.Op != ir.Call || callee.cycle != nil:
			case place[callee] == 0:
				lowest = min(lowest, visit(callee))
			default:
				lowest = min(lowest, place[callee])
			}
		}
		if lowest == place[f] {
			cycles, stack = append(cycles, p.newCycle(slices.Clone(stack[lowest-1:]))), stack[:lowest-1]
		}
		return lowest
	}
	for _, f := range p.functions {
		if f.cycle == nil {
			visit(f)
		}
	}
	return cycles
}

func (p *program) newCycle(members []*function) *cycle {
	c := &cycle{members: members, symbols: map[string]bool{}, done: make(chan struct{})}
	for _, f := range members {
		f.cycle, c.symbols[f.symbol] = c, true
	}
	for _, f := range members {
		c.canFail = c.canFail || len(f.source.Blocks) == 0
		for v := range values(f.source) {
			if v.Op != ir.Call {
				c.canFail = c.canFail || p.canFail(v)
			} else if callee := p.words[v.Callee].cycle; callee == c {
				c.canFail = true
			} else {
				c.callees, c.canFail = append(c.callees, callee), c.canFail || callee.canFail
			}
		}
	}
	return c
}

// canFail reports whether v may throw or fault.
func (p *program) canFail(v *ir.Value) bool {
	if v.Op.Info().Size > 0 {
		addr := v.Args[len(v.Args)-1]
		return addr.Op != ir.Const || p.module.Program.ObjectAt(uint64(addr.Const)) == nil
	}
	return !isPure(v) && v.Op != ir.Result
}

// compileAll compiles the cycles in parallel. Each waits for those that it
// calls, to know what they clobber, so the code does not depend on the timing.
func compileAll(cycles []*cycle) error {
	inParallel(len(cycles), func(i int) { cycles[i].compile() })
	for _, c := range cycles {
		if c.err != nil {
			return c.err
		}
	}
	return nil
}

func (c *cycle) compile() {
	defer close(c.done)
	for _, callee := range c.callees {
		<-callee.done
	}
	for _, f := range c.members {
		if c.err = f.guarded(f.compile); c.err != nil {
			return
		}
		c.clobbers |= f.clobbers
	}
}

// inParallel calls work for each number below n, and starts those calls in order.
func inParallel(n int, work func(int)) {
	jobs := make(chan int, n)
	for i := range n {
		jobs <- i
	}
	close(jobs)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := range jobs {
				work(i)
			}
		}()
	}
	workers.Wait()
}
