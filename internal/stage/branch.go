package stage

import (
	"slices"

	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/ir"
)

// An [IF] on an unknown becomes a branch in the start-up code, if its arms define nothing. They are read one after
// the other, and staged as usual. At the end of each, the executable is brought up to date, and all that the arm has
// stored becomes unknown. Only an arm that ends the program has its stores taken back.

// maxUnbranched is how many [IF]s may fail to become branches, before rehearsals and assumptions come first.
const maxUnbranched = 4

func (s *stager) canBranch(t task) bool {
	why := s.m.Data.WhyUnknown(1)
	return why != eval.Known && why != eval.Doomed && t.Code[0].Calls(ir.LibBracketIf) && !s.in.System.State() &&
		!s.in.Reporter.Failed() && !s.plan.unbranched[placeOf(t.Pos)] &&
		len(s.plan.unbranched) < maxDetours && (why == eval.Input || len(s.plan.unbranched) < maxUnbranched)
}

// branch stages an [IF] with its arms.
func (s *stager) branch(t task) {
	giveUp := func() {
		s.plan.unbranch(t.Pos)
		s.m.Raise(errReplanned)
	}
	if s.noteDetour(); s.m.Data.WhyUnknown(1) != eval.Input {
		s.decidable = append(s.decidable, t.Pos)
	}
	var arms []interp.Arm
	s.m.Shaped = true
	if stop := s.m.Try(func() { arms = s.in.FindArms() }); stop != nil || arms == nil {
		giveUp()
	}
	s.report.add(t.Pos, "`", t.Name, "` is a branch in the start-up code")
	shape, f := s.in.Shape(), s.residual.fork()
	fits := func() bool { return s.in.Shape() == shape && !s.in.Reporter.Failed() }
	outer := s.branches
	s.branches = append(slices.Clip(outer), t.Pos)
	for i := range 2 {
		s.residual.beginArm(f)
		closed, returns := true, true
		if i < len(arms) {
			closed, returns = s.readArm(arms[i], fits)
		}
		if s.in.Reporter.Failed() {
			s.faulty = s.branches
			s.m.Raise(&eval.Stop{Reason: eval.Halted})
		}
		if !closed || !fits() || s.uses.unchecked != nil && returns {
			giveUp()
		}
		s.uses.unchecked, s.in.Dict.CurrentUnchecked = nil, false
		s.residual.endArm(f, returns)
		s.upsetChecks()
	}
	s.branches = outer
	if s.in.Reader.SkipArm(arms[len(arms)-1]); !s.residual.merge(f, t.Pos) {
		s.halt(neverEnds)
	}
}

// readArm reports whether an arm could be staged to its end, and whether the program goes on after it.
func (s *stager) readArm(arm interp.Arm, fits func() bool) (closed, returns bool) {
	r, depth := s.residual, len(s.branches)
	stop := s.m.Try(func() { closed = s.in.ReadArm(arm, fits) })
	switch {
	case stop == nil:
		return closed, true
	case stop.Reason != eval.Halted && stop.Reason != eval.Thrown, len(s.branches) > depth:
		s.m.Raise(stop)
	case stop.Reason == eval.Halted && s.ending == neverEnds:
		s.ending = running
	case stop.Reason == eval.Halted && s.ending == running && !s.in.Reporter.Failed():
		r.settle()
		r.exit(stop.Code)
	case stop.Reason == eval.Halted, s.uses.count() > 0 && stop.Message != nil, stop.Code == ir.InvalidAddress:
		return false, false
	default:
		s.throwInArm(stop)
	}
	return true, false
}

// throwInArm has the executable end with an error that a word has thrown in the compiler.
func (s *stager) throwInArm(stop *eval.Stop) {
	r := s.residual
	r.settle()
	r.flush()
	if stop.Message == nil && stop.Text == "" {
		r.emit(number(uint64(stop.Code)), ir.Instr{Op: ir.Throw})
		return
	}
	m := *s.in.Explain(stop)
	r.emit(r.failWith(s.in.ThrowText(stop.Code), &m)...)
	m.Text += "; the program ends here if it takes this arm"
	s.in.Reporter.Note(m)
	s.in.Reporter.Forgive()
}
