package arm64

import (
	"forthc/internal/graph"
	"forthc/internal/parallel"
	"forthc/ir"
)

// job is the compilation of one SCC of the call graph.
type job struct {
	scc     *scc
	members []*function
	callees []*job

	done chan struct{} // closed once the SCC's clobbers and err are set
	err  error
}

// compileBottomUp compiles the SCCs in parallel. Each waits for those that it
// calls, to know what they clobber, so the code does not depend on the timing.
func compileBottomUp(p *program, funcs []*function, verify bool) error {
	jobs := findJobs(p, funcs)
	parallel.Each(jobs, func(j *job) { j.run(verify) })
	for _, j := range jobs {
		if j.err != nil {
			return j.err
		}
	}
	return nil
}

func (j *job) run(verify bool) {
	defer close(j.done)
	for _, callee := range j.callees {
		<-callee.done
	}
	for _, f := range j.members {
		if j.err = guarded(f, func() error { return compile(f, verify) }); j.err != nil {
			return
		}
		j.scc.clobbers |= f.clobbers
	}
}

// findJobs gives each function its SCC. It returns callees before their
// callers, so no job waits for one that has not started.
func findJobs(p *program, funcs []*function) (jobs []*job) {
	callees := func(f *function) (called []*function) {
		for v := range values(f.source) {
			if v.Op == ir.Call {
				called = append(called, p.words[v.Callee])
			}
		}
		return called
	}
	jobOf := map[*scc]*job{}
	graph.SCCs(funcs, callees, func(members []*function) {
		j := &job{scc: &scc{symbols: map[string]bool{}}, members: members, done: make(chan struct{})}
		for _, f := range members {
			f.scc, j.scc.symbols[f.symbol] = j.scc, true
		}
		j.study(p, jobOf)
		jobOf[j.scc], jobs = j, append(jobs, j)
	})
	return jobs
}

// study finds the jobs that j waits for, and whether its words can fail.
func (j *job) study(p *program, jobOf map[*scc]*job) {
	c := j.scc
	for _, f := range j.members {
		c.canFail = c.canFail || len(f.source.Blocks) == 0
		for v := range values(f.source) {
			if v.Op != ir.Call {
				c.canFail = c.canFail || canFail(p, v)
			} else if callee := p.words[v.Callee].scc; callee == c {
				c.canFail = true // recursion may exhaust a stack
			} else {
				j.callees, c.canFail = append(j.callees, jobOf[callee]), c.canFail || callee.canFail
			}
		}
	}
}

// canFail reports whether v may throw or fault.
func canFail(p *program, v *ir.Value) bool {
	if v.Op.Info().Size > 0 {
		addr := v.Args[len(v.Args)-1]
		return addr.Op != ir.Const || p.module.Program.ObjectAt(uint64(addr.Const)) == nil
	}
	return !isFoldable(v) && v.Op != ir.Result
}
