package stage

import (
	"cmp"
	"fmt"
	"slices"

	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/internal/lower"
	"forthc/internal/source"
	"forthc/ir"
)

// lastResort is a checkpoint at which to hand over, with the reason.
type lastResort struct {
	at       int
	cause    *diag.Message // nil for an error that is still to come
	from     source.Pos
	branches []source.Pos // the [IF]s that it is in
}

func (s *stager) lastResortHere(cause *diag.Message) *lastResort {
	return &lastResort{s.checkpoints, cause, s.checkpointPos, s.branches}
}

// distrust changes the plan after an error that may come of what the build has left to the executable, and reports whether it has.
// A name may be undefined for want of a word that was skipped, or be one that input defines. After any other assumption,
// the last resort goes before that.
func (s *stager) distrust() bool {
	p, last := &s.plan, cmp.Or(s.uses.sound, s.latest)
	switch {
	case s.faulty != nil:
		p.unbranch(s.faulty...)
	case s.uses.long && s.uses.sound != nil && p.canRehearse(s.uses.sound.at):
		p.rehearse(s.uses.sound.at)
	case s.opts.NoInterpreter:
		if first := s.firstError(); last != nil && first.Hint == "" {
			first.Hint = "this may come of what the build assumes; without --no-interpreter, " + interpretedFrom(last.from)
		}
		return false
	case last == nil:
		return s.overLimit && s.stopAtFirstDetour(s.firstError())
	case last.branches != nil:
		p.unbranch(last.branches...)
	default:
		p.stop(last, s.firstError(), ", unless the run-time interpreter has seen to that")
	}
	return true
}

func (s *stager) firstError() *diag.Message {
	return s.in.Messages[slices.IndexFunc(s.in.Messages, func(m *diag.Message) bool { return m.Severity == diag.Error })]
}

// stop plans a last resort. If it has no cause yet, that is an error, with some more text.
func (p *plan) stop(last *lastResort, fault *diag.Message, more string) {
	p.stopAt, p.cause, p.lastResort, p.interpreter = last.at, last.cause, true, true
	if last.cause == nil {
		p.cause = &diag.Message{Pos: fault.Pos, Text: fault.Text + more, Hint: interpretedFrom(last.from), Trace: fault.Trace}
	}
}

// noteDetour is told before a word that may shape is staged in another way than by its trial.
// From there on QUIT goes to a prompt, as it does after the last resort.
func (s *stager) noteDetour() {
	if s.firstDetour == nil {
		s.firstDetour, s.in.Prompts = s.lastResortHere(nil), !s.opts.NoInterpreter
	}
}

// stopAtFirstDetour plans the last resort where it would be without detours, and reports whether there are any.
// The run-time interpreter takes some source that the compiler refuses.
func (s *stager) stopAtFirstDetour(fault *diag.Message) bool {
	if s.firstDetour != nil {
		s.plan.stop(s.firstDetour, fault, ", so it cannot be compiled")
	}
	return s.firstDetour != nil
}

// retreat is stopAtFirstDetour for a program that has loaded, if it misuses the return stack.
func (s *stager) retreat(p *ir.Program) bool {
	if s.firstDetour == nil || s.opts.NoInterpreter {
		return false
	}
	effects := effect.New()
	if !slices.ContainsFunc(p.Defined, func(w *ir.Word) bool { return effects.Body(w).ReachesCaller() }) {
		return false
	}
	_, faults := lower.Program(p, lower.Options{Optimize: s.opts.Fold})
	return len(faults) > 0 && s.stopAtFirstDetour(faults[0])
}

func interpretedFrom(from source.Pos) string {
	return fmt.Sprintf("the source from %s:%d on is interpreted when the program runs", from.File.Name, from.Line())
}

func (s *stager) explainLastResort(stop *eval.Stop) *diag.Message {
	name, pos := s.in.Current()
	m := diag.Errorf(pos, "`%s` may shape the program, but needs %s", name, stop.Text)
	if stop.Reason == eval.OutOfSteps {
		m.Text = fmt.Sprintf("`%s` may shape the program, but takes too long for the build (--max-steps is %d)", name, s.opts.MaxSteps)
	}
	m.Hint, m.Trace = interpretedFrom(s.in.Reader.Rest()[0]), stop.Trace
	return m
}
