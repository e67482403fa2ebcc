package stage

import (
	"fmt"
	"maps"
	"math"
	"strings"
	"time"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/stage/maywrite"
	"forthc/internal/stage/unfold"
	"forthc/ir"
)

// Budgets, in steps of the evaluator.
const (
	briefSteps = 40_000     // a word gets this many,
	shareSteps = 1_000      // while the words before it have not taken many more than this each
	smallSteps = 4_000_000  // one that has shaped gets this many, at the end of the source
	spareSteps = 40_000_000 // and all that may shape get this many between them, before they are left to the executable
	nameSteps  = 500        // what a word pays for each name that it has interpreted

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
	opts        Options
	plan        plan
	interpreter bool // the library has the run-time interpreter
	in          *interp.Interp
	m           *eval.Machine

	residual *residual
	writes   *maywrite.Analysis

	unfolder *unfold.Unfolder

	assumptions
	uses        uses
	branches    []source.Pos // the [IF]s on unknowns whose arms are being read
	decidable   []source.Pos // the branches whose flags a rehearsal or an assumption could give
	faulty      []source.Pos // those in which there has been an error
	firstDetour *lastResort
	overLimit   bool // the first error is that a limit of the build has been passed
	blocked     blockage
	report      report

	checkpoints   int
	checkpointPos source.Pos // of the name at the last of them
	fresh         bool       // nothing has been run since then
	trial         task       // the current one
	patience      int64      // the steps that words which may shape have left, beyond their brief trials
	credit        int64      // the steps that brief trials may take beyond their share
	ending        ending
	status        int64
	complete      bool          // the source has been read as far as it will be
	again         bool          // the plan has changed
	doom          *diag.Message // the first THROW that deferred code is sure to end in

	began    time.Time
	slowLine source.Pos
}

func newStager(opts Options, p plan, began time.Time) *stager {
	in := interp.New()
	s := &stager{
		opts: opts, plan: p, interpreter: p.interpreter, in: in, m: in.Machine, began: began,
		residual: newResidual(in), report: report{wanted: opts.Report != nil}, credit: smallSteps,
		unfolder: unfold.New(in), uses: uses{reach: interp.NewReach(in)}, patience: p.patience(opts),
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
	s.fresh = true
	_, s.checkpointPos = s.in.Current()
	s.beginChecks()
}

func (s *stager) halt(how ending) {
	s.ending = how
	s.m.Raise(&eval.Stop{Reason: eval.Halted})
}

// task is an action that is being staged.
type task struct {
	interp.Action
	word *ir.Word

	whole bool // it is the name at the last checkpoint
	step  bool // it is a step of a word that is being unfolded

	patient  bool // its trial runs up to the step limit
	longer   bool // it may shape, so its trial runs on while the stager has patience
	assuming bool // its trial uses what is assumed
}

// callee returns the word that t ends by calling, or nil.
func (t task) callee() *ir.Word { return t.Code[len(t.Code)-1].Callee }

func callsHook(t task) bool         { return t.callee() != nil && t.callee().Hook }
func callsLibrary(t task) bool      { return t.callee() != nil && t.callee().Library }
func callsStraightCode(t task) bool { return t.callee() != nil && t.callee().Labels == 0 }

// Run executes a at build time, or defers it.
func (s *stager) Run(a interp.Action) {
	if s.m.Pinned() {
		s.m.Spend(nameSteps)
		s.m.Call(a.Word())
		return
	}
	t := task{
		Action: a, word: a.Word(), whole: s.fresh && !a.Keeps && a.Pos == s.checkpointPos,
		patient:  s.in.InDefinition() || s.plan.rehearses(s.checkpoints),
		assuming: s.plan.assumeAll || s.plan.assume[s.checkpoints],
	}
	s.fresh = false
	s.residual.settle()
	switch {
	case s.checkpoints == s.plan.stopAt && !s.residual.handedOver:
		s.handOver(t)
	case s.opts.Entry != "" && s.in.Reader.InPlainFile() && strings.EqualFold(a.Name, ir.LibBye.String()) && a.Code[0].Calls(ir.LibBye):
		s.halt(sourceEnded)
	default:
		s.attempt(t)
	}
}

// attempt stages a name in the way that the plan has for it. If that stops, it notes what another plan could do.
func (s *stager) attempt(t task) {
	at, offset := s.checkpoints, s.in.Reader.Offset()
	stop := s.m.Try(func() {
		switch {
		case t.whole && s.plan.uses[placeOf(t.Pos)] != nil && s.use(t, s.plan.uses[placeOf(t.Pos)]):
		case s.canBranch(t):
			s.branch(t)
		case s.mustUnfold(t):
			s.noteDetour()
			s.unfold(t)
		default:
			s.stage(t)
		}
	})
	if stop != nil {
		s.overLimit = s.overLimit || stop.Reason == eval.OverLimit && !s.in.Reporter.Failed()
		s.noteBlocked(t, stop, t.whole && at == s.checkpoints && offset == s.in.Reader.Offset())
		s.m.Raise(stop)
	}
}

// stage tries a word, and carries out the decision on it.
func (s *stager) stage(t task) {
	switch o := s.try(t); decide(o) {
	case atBuildTime: // the next settle takes its changes
	case deferKnown:
		s.deferKnown(t)
	case deferLast:
		s.deferKnown(t)
		s.halt(neverEnds)
	case skipInSteps:
		s.m.Undo()
		s.unfold(t)
	case skip:
		s.skip(t, o.stop)
	case skipEnded:
		t.patient, t.assuming = true, true
		s.skip(t, needsInput("the state of the heap"))
	case passStop:
		s.m.Raise(o.stop)
	case overStepLimit:
		o.stop.Reason, o.stop.Text = eval.OverLimit, s.stepLimitText(t.Action)
		s.m.Raise(o.stop)
	}
}

func (s *stager) deferKnown(t task) {
	s.residual.deferKnown(t.word)
	if len(t.Code) > 1 || t.Code[0].Op == ir.Call || t.Code[0].Op.Info().In != "" { // a constant is not worth a remark
		s.report.add(t.Pos, "`", t.Name, "` is deferred")
	}
}

func needsInput(what string) *eval.Stop {
	return &eval.Stop{Reason: eval.Unknown, Why: eval.Input, Text: what}
}

// try runs a task in the evaluator, under the journal and with a budget that grows if it shapes.
func (s *stager) try(t task) outcome {
	m := s.m
	outerSteps, outerRefuel, outerTrial := m.Steps, m.Refuel, s.trial
	granted := min(briefSteps, s.credit+shareSteps, s.opts.MaxSteps)
	m.Steps, m.Shaped, s.in.UsedArena, s.trial = granted, t.Shapes, false, t
	s.residual.beginTrial()
	names := s.in.Dict.Len()
	m.Refuel = func() {
		if granted >= s.opts.MaxSteps || !s.goesOn(t, granted, s.in.Dict.Len() > names) {
			m.Raise(&eval.Stop{Reason: eval.OutOfSteps})
		}
		more := min(smallSteps, s.opts.MaxSteps-granted)
		m.Steps, granted = m.Steps+more, granted+more
		s.noteSlow(t.Pos)
	}
	stop := m.Try(func() { m.Call(t.word) })
	o := outcome{
		stop: stop, shaped: m.Shaped, brief: granted-m.Steps <= briefSteps, silent: len(m.Output) == 0,
		allotted: s.residual.wrote(s.in.System.DP), usedArena: s.in.UsedArena, keeps: t.Keeps,
		inDefinition: s.in.InDefinition(), first: s.residual.deferred == 0, optimizing: s.opts.Fold,
	}
	o.placed = stop != nil && (o.allotted && callsStraightCode(t) || t.Code[0].Calls(ir.LibDeferStore)) && s.canUnfold(t)
	if !m.Shaped && !t.patient {
		s.credit = max(s.credit+shareSteps-granted+m.Steps, 0)
	}
	if !s.in.Reader.InPlainFile() {
		outerSteps -= granted - m.Steps + nameSteps
	}
	m.Steps, m.Refuel, s.trial, m.Shaped = outerSteps, outerRefuel, outerTrial, true // whatever interprets names has shaped
	return o
}

// goesOn reports whether a trial gets more steps than it has had.
func (s *stager) goesOn(t task, granted int64, hasDefined bool) bool {
	switch {
	case !t.patient && !t.longer && !s.m.Shaped:
		return false
	case granted < smallSteps:
		return true
	case s.m.Shaped && !s.in.InDefinition() && s.in.AtEnd():
		return false
	case t.patient || s.in.InDefinition() || hasDefined: // the rest of the source is likely to need its names
		return true
	}
	s.patience -= smallSteps
	return s.patience >= 0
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
