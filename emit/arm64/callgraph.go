package arm64

import (
	"forthc/emit/arm64/isel"
	"forthc/emit/arm64/mir"
	"forthc/internal/graph"
	"forthc/internal/parallel"
	"forthc/ir"
)

// job is the compilation of one SCC of the call graph.
type job struct {
	scc     *mir.SCC
	members []*mir.Function
	callees []*job

	done chan struct{} // closed once the SCC's clobbers and err are set
	err  error
}

// compileBottomUp compiles the SCCs in parallel. Each waits for those that it
// calls, to know what they clobber, so the code does not depend on the timing.
func compileBottomUp(p *mir.Program, funcs []*mir.Function, verify bool) error {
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
		j.scc.Clobbers |= f.Clobbers
	}
}

// findJobs gives each function its SCC. It returns callees before their
// callers, so no job waits for one that has not started.
func findJobs(p *mir.Program, funcs []*mir.Function) (jobs []*job) {
	callees := func(f *mir.Function) (called []*mir.Function) {
		for v := range mir.Values(f.Source) {
			if v.Op == ir.Call {
				called = append(called, p.Words[v.Callee])
			}
		}
		return called
	}
	jobOf := map[*mir.SCC]*job{}
	graph.SCCs(funcs, callees, func(members []*mir.Function) {
		j := &job{scc: &mir.SCC{Symbols: map[string]bool{}}, members: members, done: make(chan struct{})}
		for _, f := range members {
			f.SCC, j.scc.Symbols[f.Symbol] = j.scc, true
		}
		j.study(p, jobOf)
		jobOf[j.scc], jobs = j, append(jobs, j)
	})
	return jobs
}

// study finds the jobs that j waits for, and whether its words can fail.
func (j *job) study(p *mir.Program, jobOf map[*mir.SCC]*job) {
	c := j.scc
	for _, f := range j.members {
		c.CanFail = c.CanFail || len(f.Source.Blocks) == 0
		for v := range mir.Values(f.Source) {
			if v.Op != ir.Call {
				c.CanFail = c.CanFail || canFail(p, v)
			} else if callee := p.Words[v.Callee].SCC; callee == c {
				c.CanFail = true // recursion may exhaust a stack
			} else {
				j.callees, c.CanFail = append(j.callees, jobOf[callee]), c.CanFail || callee.CanFail
			}
		}
	}
}

// canFail reports whether v may throw or fault.
func canFail(p *mir.Program, v *ir.Value) bool {
	if v.Op.Info().Size > 0 {
		addr := v.Args[len(v.Args)-1]
		return addr.Op != ir.Const || !p.Module.Program.IsMapped(uint64(addr.Const), v.Op.Info().Size)
	}
	return !isel.IsFoldable(v) && v.Op != ir.Result
}
