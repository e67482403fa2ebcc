package stage

import (
	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/ir"
)

// resume is the last resort: start-up code that interprets the rest of the source.
func (s *stager) resume() {
	s.resumed = s.in.Snapshot()
	s.residual.settle()
	_, pos := s.in.Current()
	s.resumption = s.residual.newWord(pos)
	s.residual.handOver(interp.Action{Code: []ir.Instr{{Op: ir.Call, Callee: s.resumption}}}.Word())
	s.in.Reporter.Note(*s.plan.cause)
	s.report.add(s.resumption.Pos, "the source from here on is interpreted at run time")
}

// finish ends the start-up code.
func (s *stager) finish() {
	r := s.residual
	r.settle()
	if s.ending == running || s.ending == sourceEnded {
		s.runEntry()
	}
	if s.again {
		return
	}
	r.exit(s.status)
	r.finishRelayings()
	x := s.export()
	for _, g := range r.guards {
		r.finishGuard(g, x)
	}
	if s.resumed != nil {
		giveCode(s.resumption, x.Resume(s.resumed))
	}
}

// export writes the dictionary for the run-time interpreter. It returns nil if that never takes over.
func (s *stager) export() *interp.Exporter {
	var snapshots []*interp.Snapshot
	for _, g := range s.residual.guards {
		if g.snapshot != nil && g.isNeeded() {
			snapshots = append(snapshots, g.snapshot)
		}
	}
	if s.resumed != nil {
		snapshots = append(snapshots, s.resumed)
	}
	if snapshots == nil && !s.residual.handedOver {
		return nil
	}
	effects := effect.New()
	return s.in.Export(snapshots, s.opts.Entry, func(w *ir.Word) bool { return effects.Body(w).ReachesCaller() })
}

// runEntry defers main, or the word that stands in for it. That is never tried at build time.
func (s *stager) runEntry() {
	name := s.opts.Entry
	if name == "" {
		name = "main"
	}
	e := s.in.Dict.Own(name)
	switch {
	case e == nil && s.opts.Entry != "":
		s.in.Reporter.Report(diag.Errorf(source.Pos{}, "the entry word `%s` is not defined", name))
		return
	case e == nil || e.Referred && s.opts.Entry == "":
		return
	}
	a := s.in.ActionOf(e)
	for i := range a.Code {
		a.Code[i].Pos = e.Pos
	}
	w := a.Word()
	switch writes := s.writes.Of(w); {
	case !writes.Shapes:
		s.residual.deferUnknown(w, writes.System)
	case s.plan.interpreter:
		s.residual.handOver(w)
	default:
		s.plan.interpreter, s.again = true, true
	}
}
