package stage

import (
	"fmt"
	"math"
	"strings"
	"time"

	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/stage/maywrite"
	"forthc/ir"
)

// Budgets, in steps of the evaluator.
const (
	briefSteps = 40_000    // every word gets this many
	smallSteps = 4_000_000 // and one that has shaped, at the end of the source
	nameSteps  = 500       // what a word pays for each name that it has interpreted

	slowBuild = 2 * time.Second
)

// ending says how far the start-up code has got.
type ending uint8

const (
	running     ending = iota
	sourceEnded        // what follows is not read, but the entry word runs
	exited             // the program has ended with status
	neverEnds          // the last deferred word does not return
	interpreted        // the run-time interpreter has the rest of the source
)

// stager is one attempt to load the source.
type stager struct {
	opts Options
	plan plan
	in   *interp.Interp
	m    *eval.Machine

	residual *residual
	effects  *effect.Analyzer
	writes   *maywrite.Analysis

	checkpoints int
	ending      ending
	status      int64
	again       bool          // the plan has changed
	embedded    []source.Pos  // the source that the executable interprets
	doom        *diag.Message // the first THROW that deferred code is sure to end in

	began    time.Time
	slowLine source.Pos
}

func newStager(opts Options, p plan, began time.Time) *stager {
	in, effects := interp.New(), effect.New()
	s := &stager{
		opts: opts, plan: p, in: in, m: in.Machine, began: began,
		residual: newResidual(in), effects: effects, writes: maywrite.New(in, effects),
	}
	in.Stager, in.Reader.IncludePath, in.Dict.Private = s, opts.Include, opts.Private
	s.m.Steps = math.MaxInt64 / 2
	return s
}

// Checkpoint hands the rest of the source to the executable, if the plan says so.
func (s *stager) Checkpoint() {
	if s.checkpoints++; s.checkpoints == s.plan.stopAt && s.plan.lastResort {
		s.resume()
		s.halt(interpreted)
	}
}

func (s *stager) halt(how ending) {
	s.ending = how
	s.m.Raise(&eval.Stop{Reason: eval.Halted})
}

// Run executes a at build time, or defers it.
func (s *stager) Run(a interp.Action) {
	w := a.Word()
	if s.m.Pinned() {
		s.m.Spend(nameSteps)
		s.m.Call(w)
		return
	}
	s.residual.settle()
	switch {
	case s.checkpoints == s.plan.stopAt && !s.residual.handedOver:
		s.residual.handOver(w)
	case s.opts.Entry != "" && s.in.Reader.InPlainFile() && strings.EqualFold(a.Name, ir.LibBye.String()) && a.Code[0].Calls(ir.LibBye):
		s.halt(sourceEnded)
	default:
		s.stage(a, w, s.in.InDefinition() || s.checkpoints <= s.plan.rehearseUntil)
	}
}

// stage tries a word, and carries out the decision on it. A patient trial runs up to the step limit.
func (s *stager) stage(a interp.Action, w *ir.Word, patient bool) {
	switch o := s.try(a, w, patient); decide(o) {
	case atBuildTime: // the next settle takes its changes
	case deferKnown:
		s.residual.deferKnown(w)
	case deferLast:
		s.residual.deferKnown(w)
		s.halt(neverEnds)
	case skip:
		s.skip(a, w, o.stop, patient)
	case skipEnded:
		s.skip(a, w, needsInput("the state of the heap"), true)
	case passStop:
		s.m.Raise(o.stop)
	case overStepLimit:
		o.stop.Reason, o.stop.Text = eval.OverLimit, s.stepLimitText(a)
		s.m.Raise(o.stop)
	}
}

func needsInput(what string) *eval.Stop {
	return &eval.Stop{Reason: eval.Unknown, Why: eval.Input, Text: what}
}

// try runs w in the evaluator, under the journal and with a budget that grows if it shapes.
func (s *stager) try(a interp.Action, w *ir.Word, patient bool) outcome {
	m := s.m
	outerSteps, outerRefuel := m.Steps, m.Refuel
	granted := min(briefSteps, s.opts.MaxSteps)
	m.Steps, m.Shaped, s.in.UsedArena = granted, a.Shapes, false
	s.residual.beginTrial()
	m.Refuel = func() {
		last := m.Shaped && granted >= smallSteps && !s.in.InDefinition() && s.in.AtEnd()
		if granted >= s.opts.MaxSteps || !patient && !m.Shaped || last {
			m.Raise(&eval.Stop{Reason: eval.OutOfSteps})
		}
		more := min(smallSteps, s.opts.MaxSteps-granted)
		m.Steps, granted = m.Steps+more, granted+more
		s.noteSlow(a.Pos)
	}
	stop := m.Try(func() { m.Call(w) })
	o := outcome{
		stop: stop, shaped: m.Shaped, brief: granted <= briefSteps, silent: len(m.Output) == 0,
		allotted: s.residual.wrote(s.in.System.DP), usedArena: s.in.UsedArena, keeps: a.Keeps,
		inDefinition: s.in.InDefinition(), first: s.residual.deferred == 0, optimizing: s.opts.Fold,
	}
	if !s.in.Reader.InPlainFile() {
		outerSteps -= granted - m.Steps + nameSteps
	}
	m.Steps, m.Refuel, m.Shaped = outerSteps, outerRefuel, true // whatever interprets names has shaped
	return o
}

// skip defers a word whose trial could not end.
func (s *stager) skip(a interp.Action, w *ir.Word, stop *eval.Stop, patient bool) {
	if stop.Reason == eval.OverLimit {
		stop = needsInput("more than a build has (" + stop.Text + ")")
	}
	if stop.Reason == eval.Thrown && s.doom == nil {
		s.doom = s.in.Explain(stop)
	}
	why := whySkipped(stop, patient)
	s.m.Undo()
	sum, writes := s.effects.Summary(w), s.writes.Of(w)
	if writes.Shapes && why != eval.Doomed {
		if stop.Reason != eval.OutOfSteps || patient || s.in.Reader.InPlainFile() && s.in.AtEnd() {
			s.m.Raise(stop)
		}
		s.stage(a, w, true)
		return
	}
	s.residual.deferUnknown(w, writes.System)
	if stop.Code == ir.StackUnderflow || stop.Code == ir.FloatUnderflow {
		s.residual.emit(number(uint64(stop.Code)), ir.Instr{Op: ir.Throw}) // the machine notices only a missing item that is read
	}
	s.forget(writes, sum, why)
	if sum.NoReturn && why != eval.Doomed && !s.in.InDefinition() {
		s.halt(neverEnds)
	}
}

// forget makes unknown all that a skipped word may have changed.
func (s *stager) forget(writes *maywrite.Set, sum effect.Summary, why eval.WhyUnknown) {
	for _, written := range writes.Ranges() {
		s.m.Memory.Forget(written, why)
		s.residual.mayHaveWritten(written)
	}
	s.writes.Skipped(writes)
	s.in.Reader.WritesFiles = s.in.Reader.WritesFiles || writes.CreatesFiles
	s.forgetStacks(sum, why)
}

func (s *stager) forgetStacks(sum effect.Summary, why eval.WhyUnknown) {
	for class, stack := range [...]*eval.Stack{ir.Cell: &s.m.Data, ir.Float: &s.m.Floats} {
		switch change := sum.Stacks[class]; {
		case change.Unknown || sum.NoReturn:
			stack.ForgetAll(why)
		case change.Deep:
			in := max(stack.Len(), change.In)
			stack.Forget(in, in+change.Out-change.In, why)
		default:
			stack.Forget(change.In, change.Out, why)
		}
	}
	s.residual.commitStacks()
}

func (s *stager) stepLimitText(a interp.Action) string {
	return fmt.Sprintf("`%s` is still running after %d steps at build time; --max-steps raises the limit", a.Name, s.opts.MaxSteps)
}

func (s *stager) noteSlow(pos source.Pos) {
	if s.opts.Slow == nil || time.Since(s.began) < slowBuild {
		return
	}
	if s.slowLine.File != pos.File || s.slowLine.Line() != pos.Line() {
		s.slowLine = pos
		s.opts.Slow(pos)
	}
}
