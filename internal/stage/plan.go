package stage

import (
	"fmt"
	"math"
	"slices"

	"forthc/internal/diag"
	"forthc/internal/eval"
)

// plan is what earlier attempts to load the source have learnt. It counts in checkpoints.
type plan struct {
	rehearseUntil int // up to here, deferred words are run to their end
	rehearsals    int
	interpreter   bool // the library includes the run-time interpreter

	assume       map[int]bool // at these, deferred words are rehearsed with what is assumed
	assumeAll    bool
	assumeFor    int // the checkpoint that last asked for more of them
	assumeStep   int // and how many it got
	assumeRounds int

	guards      map[int]bool // at these, the executable checks what is assumed
	guardRounds int

	stopAt     int // the compiler leaves this name to the executable; 0 for none
	lastResort bool
	cause      *diag.Message
}

// lastResort is a checkpoint at which to hand over, with the reason.
type lastResort struct {
	at    int
	cause *diag.Message
}

// How often the rehearsal is lengthened, and how often it may assume more, before either covers everything.
const (
	maxRehearsals   = 3
	maxAssumeRounds = 16
)

func newPlan() plan { return plan{assume: map[int]bool{}, guards: map[int]bool{}} }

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
	case stop.Why == eval.Assumable && s.assumeMore():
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

// assumeMore has the latest words that were skipped for want of an assumption rehearsed with it, and reports whether there are any.
// A check that fails costs speed, so it takes few at first, and twice as many each time that those do not help.
func (s *stager) assumeMore() bool {
	p := &s.plan
	wanted := slices.DeleteFunc(slices.Compact(s.wanted), func(at int) bool { return p.assume[at] })
	if len(wanted) == 0 || p.assumeAll {
		return false
	}
	if p.assumeStep *= 2; p.assumeFor != s.checkpoints {
		p.assumeFor, p.assumeStep = s.checkpoints, 1
	}
	for _, at := range wanted[max(len(wanted)-p.assumeStep, 0):] {
		p.assume[at] = true
	}
	p.assumeRounds++
	p.assumeAll = p.assumeRounds > maxAssumeRounds
	return true
}

// distrust plans the last resort before the latest assumption, and reports whether there is one.
// An error that follows an assumption may come of that alone.
func (s *stager) distrust() bool {
	if s.latest != nil {
		s.plan.stopAt, s.plan.cause, s.plan.lastResort, s.plan.interpreter = s.latest.at, s.latest.cause, true, true
	}
	return s.latest != nil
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
