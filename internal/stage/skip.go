package stage

import (
	"strings"

	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/stage/maywrite"
	"forthc/ir"
)

// skip defers a word whose trial could not end.
func (s *stager) skip(t task, stop *eval.Stop) {
	if stop.Reason == eval.OverLimit {
		stop = needsInput("more than a build has (" + stop.Text + ")")
	}
	throws, why := stop.Reason == eval.Thrown, whySkipped(stop, t)
	switch {
	case throws && t.step:
		s.m.Raise(stop)
	case throws && s.branches != nil: // only one of the arms does
		why = eval.Input
	case throws && s.doom == nil:
		s.doom = s.in.Explain(stop)
	}
	s.m.Undo()
	writes := s.writes.Of(t.word)
	if s.mayInterpret(writes) && !throws {
		writes.Discard()
		s.tryHarder(t, stop, writes.Shapes)
		return
	}
	s.checkSkippable(t, writes)
	if stop.Why == eval.Assumed {
		s.wanted = append(s.wanted, s.checkpoints)
	}
	changesFiles := !s.noteOpening(t) && writes.ChangesFiles()
	s.residual.deferUnknown(t.word, writes.System)
	if stop.Code == ir.StackUnderflow || stop.Code == ir.FloatUnderflow {
		s.residual.emit(number(uint64(stop.Code)), ir.Instr{Op: ir.Throw}) // the machine notices only a missing item that is read
	}
	writes.Apply(why, s.residual.forget)
	s.forgetStacks(writes, why)
	if s.changesFiles = s.changesFiles || changesFiles; changesFiles || writes.IsIndirect() {
		s.upsetChecks()
	}
	s.noteSkipped(t, stop)
	if writes.Stacks.NoReturn && why != eval.Doomed && !s.in.InDefinition() {
		s.halt(neverEnds)
	}
}

// checkSkippable stops the load if start-up code could not do as the word does.
func (s *stager) checkSkippable(t task, writes *maywrite.Set) {
	switch {
	case t.step && writes.Borrows():
		s.m.Exceed("a token may work on its caller's return stack")
	case writes.UsesHere() && s.in.Alloc.IsDetached():
		s.m.Need(eval.Input, "a HERE that is known only at run time")
	}
	for _, o := range writes.System {
		if s.in.System.InContext(o.Body) {
			s.needChecked()
		}
	}
}

func (s *stager) noteSkipped(t task, stop *eval.Stop) {
	switch {
	case !t.Keeps:
		s.report.add(t.Pos, "`", t.Name, "` is skipped: ", whyStopped(stop))
	case s.report.inPart != t.Pos: // its first step that is skipped has the reason
		s.report.inPart = t.Pos
		s.report.add(t.Pos, "`", t.Name, "` is skipped in part: ", whyStopped(stop))
	}
}

// tryHarder stages a word that may shape once more, with more effort or in another way. If there is none, the stop goes on up.
// Unless it shapes by itself, it does so only by a token that input has given it.
func (s *stager) tryHarder(t task, stop *eval.Stop, byItself bool) {
	isLast := t.whole && s.branches == nil && s.in.AtEnd()
	if stop.Reason == eval.OutOfSteps && t.patient {
		s.plan.exhausted, s.patience, t.patient = min(s.plan.exhausted, s.checkpoints), 0, false
	}
	switch {
	case !byItself && isLast && s.interpreter:
		s.handOver(t)
	case !byItself && t.whole && s.use(t, stop):
	case stop.Reason == eval.OutOfSteps && !t.patient && !t.longer && !isLast && s.patience > 0:
		t.longer = true
		s.stage(t)
	case stop.Why == eval.Stale && s.plan.canRehearse(s.checkpoints):
		s.m.Raise(stop)
	case stop.Why == eval.Assumed && !t.assuming && (!s.refusedSetting || t.step || !s.canUnfold(t)):
		t.assuming = true
		s.stage(t)
	case !t.step && s.canUnfold(t):
		s.noteDetour()
		s.unfold(t)
	case isLast && s.interpreter && stop.Why != eval.Assumable:
		s.handOver(t)
	case isLast, stop.Why == eval.Assumable && s.hasMoreToAssume() && !callsHook(t), !s.use(t, stop):
		s.m.Raise(stop)
	}
}

// forgetStacks makes the results of a skipped word unknown, but for those that are its operands.
func (s *stager) forgetStacks(writes *maywrite.Set, why eval.WhyUnknown) {
	sum, data := writes.Stacks, &s.m.Data
	var passed []int
	var operands []eval.Slot
	if in := sum.Stacks[ir.Cell].In; why != eval.Doomed && !sum.NoReturn && in <= min(data.Len(), ir.MaxRegisterItems) {
		passed, operands = writes.Passed(), data.Top(in)
	}
	for class, change := range sum.Stacks {
		switch stack := s.m.Stack(ir.Class(class)); {
		case change.Unknown || sum.NoReturn:
			stack.ForgetAll(why)
		case change.Deep:
			in := max(stack.Len(), change.In)
			stack.Forget(in, in+change.Out-change.In, why)
		default:
			stack.Forget(change.In, change.Out, why)
		}
	}
	results := data.Top(len(passed))
	for i, from := range passed {
		if from >= 0 {
			results[i] = operands[from]
		}
	}
	data.Replace(len(results), results)
	s.residual.commitStacks()
}

func (s *stager) canUnfold(t task) bool {
	from, folded := s.plan.folded[strings.ToLower(t.Name)]
	return (!folded || s.checkpoints < from) && s.checkpoints < s.plan.foldedAll && !t.Code[0].Calls(ir.LibBracketIf) && s.unfolder.Can(t.Code)
}

// unfold stages a word step by step. Where that fails in a way that a trial would not, the word gets one under the next plan.
func (s *stager) unfold(t task) {
	at := s.checkpoints
	stop := s.m.Try(func() { s.unfolder.Unfold(t.Code, steps{s, t}) })
	if stop == nil {
		return
	}
	if stop.Reason == eval.Halted || at != s.checkpoints || stop == errReplanned {
		s.m.Raise(stop)
	}
	if stop.Reason == eval.Thrown || stop.Reason == eval.OverLimit {
		s.plan.fold(strings.ToLower(t.Name), at)
		s.m.Raise(errReplanned)
	}
	if b := s.blockage(stop); b.unfolding == "" {
		b.unfolding = strings.ToLower(t.Name)
	}
	s.m.Raise(stop)
}

// steps is the unfold.Stager of one task.
type steps struct {
	*stager
	of task
}

func (s steps) Step(code ...ir.Instr) {
	s.residual.settle()
	a := interp.Action{Name: s.of.Name, Pos: s.of.Pos, Code: code, Keeps: true}
	s.stage(task{Action: a, word: a.Word(), step: true, patient: s.of.patient, assuming: s.of.assuming})
}

func (s steps) MayShape(w *ir.Word) bool {
	s.residual.settle()
	return s.writes.MayShape(w)
}
