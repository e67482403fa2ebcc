package stage

import (
	"fmt"
	"maps"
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
	briefSteps = 40_000    // a word gets this many,
	shareSteps = 1_000     // while the words before it have not taken many more than this each
	smallSteps = 4_000_000 // one that has shaped gets this many, at the end of the source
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
	writes   *maywrite.Analysis

	assumptions
	report report

	checkpoints int
	assuming    bool  // the current trial may use what is assumed, though it has not shaped
	credit      int64 // the steps that brief trials may take beyond their share
	ending      ending
	status      int64
	complete    bool             // the source has been read as far as it will be
	again       bool             // the plan has changed
	resumed     *interp.Snapshot // where the last resort takes over
	resumption  *ir.Word         // and the code that does so
	doom        *diag.Message    // the first THROW that deferred code is sure to end in

	began    time.Time
	slowLine source.Pos
}

func newStager(opts Options, p plan, began time.Time) *stager {
	in := interp.New()
	s := &stager{
		opts: opts, plan: p, in: in, m: in.Machine, began: began,
		residual: newResidual(in), report: report{wanted: opts.Report != nil}, credit: smallSteps,
	}
	in.Stager, in.Reader.IncludePath, in.Dict.Private = s, opts.Include, opts.Private
	s.plan.guards = maps.Clone(p.guards)
	s.m.Steps = math.MaxInt64 / 2
	return s
}

// Checkpoint makes a check or hands the rest of the source to the executable, if the plan says so.
func (s *stager) Checkpoint() {
	if s.checkpoints++; s.checkpoints == s.plan.stopAt && s.plan.lastResort {
		s.resume()
		s.halt(interpreted)
	}
	s.beginChecks()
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
		s.report.add(a.Pos, "`", a.Name, "` is deferred, with the run-time interpreter")
	case s.opts.Entry != "" && s.in.Reader.InPlainFile() && strings.EqualFold(a.Name, ir.LibBye.String()) && a.Code[0].Calls(ir.LibBye):
		s.halt(sourceEnded)
	default:
		s.stage(a, w, effort{
			patient:  s.in.InDefinition() || s.checkpoints <= s.plan.rehearseUntil,
			assuming: s.plan.assumeAll || s.plan.assume[s.checkpoints],
		})
	}
}

// effort says how far a trial goes.
type effort struct {
	patient  bool // it runs up to the step limit
	assuming bool // it uses what is assumed
}

// stage tries a word, and carries out the decision on it.
func (s *stager) stage(a interp.Action, w *ir.Word, e effort) {
	switch o := s.try(a, w, e); decide(o) {
	case atBuildTime: // the next settle takes its changes
	case deferKnown:
		s.deferKnown(a, w)
	case deferLast:
		s.deferKnown(a, w)
		s.halt(neverEnds)
	case skip:
		s.skip(a, w, o.stop, e)
	case skipEnded:
		s.skip(a, w, needsInput("the state of the heap"), effort{true, true})
	case passStop:
		s.m.Raise(o.stop)
	case overStepLimit:
		o.stop.Reason, o.stop.Text = eval.OverLimit, s.stepLimitText(a)
		s.m.Raise(o.stop)
	}
}

func (s *stager) deferKnown(a interp.Action, w *ir.Word) {
	s.residual.deferKnown(w)
	if len(a.Code) > 1 || a.Code[0].Op == ir.Call || a.Code[0].Op.Info().In != "" { // a constant is not worth a remark
		s.report.add(a.Pos, "`", a.Name, "` is deferred")
	}
}

func needsInput(what string) *eval.Stop {
	return &eval.Stop{Reason: eval.Unknown, Why: eval.Input, Text: what}
}

// try runs w in the evaluator, under the journal and with a budget that grows if it shapes.
func (s *stager) try(a interp.Action, w *ir.Word, e effort) outcome {
	m := s.m
	outerSteps, outerRefuel := m.Steps, m.Refuel
	granted := min(briefSteps, s.credit+shareSteps, s.opts.MaxSteps)
	m.Steps, m.Shaped, s.in.UsedArena, s.assuming = granted, a.Shapes, false, e.assuming
	s.residual.beginTrial()
	m.Refuel = func() {
		last := m.Shaped && granted >= smallSteps && !s.in.InDefinition() && s.in.AtEnd()
		if granted >= s.opts.MaxSteps || !e.patient && !m.Shaped || last {
			m.Raise(&eval.Stop{Reason: eval.OutOfSteps})
		}
		more := min(smallSteps, s.opts.MaxSteps-granted)
		m.Steps, granted = m.Steps+more, granted+more
		s.noteSlow(a.Pos)
	}
	stop := m.Try(func() { m.Call(w) })
	o := outcome{
		stop: stop, shaped: m.Shaped, brief: granted-m.Steps <= briefSteps, silent: len(m.Output) == 0,
		allotted: s.residual.wrote(s.in.System.DP), usedArena: s.in.UsedArena, keeps: a.Keeps,
		inDefinition: s.in.InDefinition(), first: s.residual.deferred == 0, optimizing: s.opts.Fold,
	}
	if !m.Shaped && !e.patient {
		s.credit = max(s.credit+shareSteps-granted+m.Steps, 0)
	}
	if !s.in.Reader.InPlainFile() {
		outerSteps -= granted - m.Steps + nameSteps
	}
	m.Steps, m.Refuel, m.Shaped = outerSteps, outerRefuel, true // whatever interprets names has shaped
	return o
}

// skip defers a word whose trial could not end.
func (s *stager) skip(a interp.Action, w *ir.Word, stop *eval.Stop, e effort) {
	if stop.Reason == eval.OverLimit {
		stop = needsInput("more than a build has (" + stop.Text + ")")
	}
	if stop.Reason == eval.Thrown && s.doom == nil {
		s.doom = s.in.Explain(stop)
	}
	why := whySkipped(stop, e)
	s.m.Undo()
	writes := s.writes.Of(w)
	if writes.Shapes && why != eval.Doomed {
		writes.Discard()
		s.tryHarder(a, w, stop, e)
		return
	}
	if stop.Why == eval.Assumed {
		s.wanted = append(s.wanted, s.checkpoints)
	}
	changesFiles := !s.noteOpening(a) && writes.ChangesFiles()
	s.residual.deferUnknown(w, writes.System)
	if stop.Code == ir.StackUnderflow || stop.Code == ir.FloatUnderflow {
		s.residual.emit(number(uint64(stop.Code)), ir.Instr{Op: ir.Throw}) // the machine notices only a missing item that is read
	}
	writes.Apply(why, s.residual.forget)
	s.forgetStacks(writes.Stacks, why)
	if s.changesFiles = s.changesFiles || changesFiles; changesFiles || writes.IsIndirect() {
		s.upsetChecks()
	}
	s.report.add(a.Pos, "`", a.Name, "` is skipped: ", whyStopped(stop))
	if writes.Stacks.NoReturn && why != eval.Doomed && !s.in.InDefinition() {
		s.halt(neverEnds)
	}
}

// tryHarder stages a word that may shape once more, if more effort may see it to its end. Otherwise the stop goes on up.
func (s *stager) tryHarder(a interp.Action, w *ir.Word, stop *eval.Stop, e effort) {
	switch {
	case stop.Why == eval.Assumed && !e.assuming:
		e.assuming = true
	case stop.Reason == eval.OutOfSteps && !e.patient && (!s.in.Reader.InPlainFile() || !s.in.AtEnd()):
		e.patient = true
	default:
		s.m.Raise(stop)
	}
	s.stage(a, w, e)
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
