package stage

import (
	"fmt"
	"math"

	"forthc/internal/diag"
	"forthc/internal/eval"
)

// plan is what earlier attempts to load the source have learnt. It counts in checkpoints.
type plan struct {
	rehearseUntil int // up to here, deferred words are run to their end
	rehearsals    int
	interpreter   bool // the library includes the run-time interpreter

	stopAt     int // the compiler leaves this name to the executable; 0 for none
	lastResort bool
	cause      *diag.Message
}

// maxRehearsals is how often the rehearsal is lengthened before it covers everything.
const maxRehearsals = 3

// replan finds a way round what stopped a shaping word, or reports that there is none.
func (s *stager) replan(stop *eval.Stop) (again bool) {
	p := &s.plan
	switch {
	case stop.Why == eval.Doomed:
		s.in.Reporter.Report(s.doom)
		return false
	case stop.Why == eval.Stale && p.rehearseUntil < s.checkpoints:
		if p.rehearseUntil, p.rehearsals = s.checkpoints, p.rehearsals+1; p.rehearsals > maxRehearsals {
			p.rehearseUntil = math.MaxInt
		}
		return true
	}
	p.lastResort = p.stopAt == s.checkpoints || !s.in.AtEnd()
	p.stopAt, p.interpreter, p.cause = s.checkpoints, true, s.explainLastResort(stop)
	if p.lastResort && s.opts.NoInterpreter {
		p.cause.Hint = "without --no-interpreter, " + p.cause.Hint
		s.in.Reporter.Report(p.cause)
		return false
	}
	return true
}

func (s *stager) explainLastResort(stop *eval.Stop) *diag.Message {
	name, pos := s.in.Current()
	m := diag.Errorf(pos, "`%s` may shape the program, but needs %s", name, stop.Text)
	if stop.Reason == eval.OutOfSteps {
		m.Text = fmt.Sprintf("`%s` may shape the program, but takes too long for the build (--max-steps is %d)", name, s.opts.MaxSteps)
	}
	from := s.in.Reader.Rest()[0]
	m.Hint = fmt.Sprintf("the source from %s:%d on is interpreted when the program runs", from.File.Name, from.Line())
	m.Trace = stop.Trace
	return m
}
