package arm64

import (
	"iter"

	"forthc/internal/graph"
	"forthc/internal/parallel"
	"forthc/ir"
	"forthc/regalloc"
)

// scc is a set of words that call one another, or one word that is in no such set.
type scc struct {
	members []*function
	symbols map[string]bool // theirs
	callees []*scc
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

// findSCCs groups the functions, and returns callees before their callers.
func (p *program) findSCCs() (sccs []*scc) {
	graph.SCCs(p.functions, p.callees, func(members []*function) { sccs = append(sccs, p.newSCC(members)) })
	return sccs
}

func (p *program) callees(f *function) (callees []*function) {
	for v := range values(f.source) {
		if v.Op == ir.Call {
			callees = append(callees, p.words[v.Callee])
		}
	}
	return callees
}

func (p *program) newSCC(members []*function) *scc {
	c := &scc{members: members, symbols: map[string]bool{}, done: make(chan struct{})}
	for _, f := range members {
		f.scc, c.symbols[f.symbol] = c, true
	}
	for _, f := range members {
		c.canFail = c.canFail || len(f.source.Blocks) == 0
		for v := range values(f.source) {
			if v.Op != ir.Call {
				c.canFail = c.canFail || p.canFail(v)
			} else if callee := p.words[v.Callee].scc; callee == c {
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
	return !isFoldable(v) && v.Op != ir.Result
}

// compileAll compiles the sccs in parallel. Each waits for those that it
// calls, to know what they clobber, so the code does not depend on the timing.
func compileAll(sccs []*scc) error {
	parallel.Each(sccs, (*scc).compile)
	for _, c := range sccs {
		if c.err != nil {
			return c.err
		}
	}
	return nil
}

func (c *scc) compile() {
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
