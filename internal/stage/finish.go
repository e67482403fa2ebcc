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
	_, pos := s.in.Current()
	s.residual.handOver((*interp.Exporter).Resume)
	s.in.Reporter.Note(*s.plan.cause)
	s.report.add(pos, "the source from here on is interpreted at run time")
}

// handOver defers a word that may shape, and that is the last of the source.
func (s *stager) handOver(t task) {
	s.residual.handOver(func(x *interp.Exporter, at *interp.Snapshot) []ir.Instr { return append(x.CatchUp(at), t.Code...) })
	s.report.add(t.Pos, "`", t.Name, "` is deferred, with the run-time interpreter")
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
	for _, give := range r.exported {
		give(x)
	}
}

// export writes the dictionary for the run-time interpreter. It returns nil if that never runs.
func (s *stager) export() *interp.Exporter {
	var snapshots []*interp.Snapshot
	for _, snapshot := range s.residual.snapshots {
		if snapshot.is() {
			snapshots = append(snapshots, snapshot.Snapshot)
		}
	}
	if snapshots == nil {
		return nil
	}
	s.uses.export(s.in)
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
	s.uses.noteEntry(s.in, name, e, s.opts.Entry == "")
	switch {
	case s.uses.unchecked != nil, e == nil && s.opts.Entry != "" && s.uses.count() > 0: // only the interpreter can tell
		s.residual.handOver(func(x *interp.Exporter, at *interp.Snapshot) []ir.Instr {
			return append(x.CatchUp(at), s.residual.call(ir.LibRunEntry))
		})
		return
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
	t := task{Action: a, word: a.Word()}
	t.Name, t.Pos = name, e.Pos
	switch writes := s.writes.Of(t.word); {
	case !s.mayInterpret(writes):
		s.residual.deferUnknown(t.word, writes.System)
	case s.interpreter:
		s.handOver(t)
	default:
		s.plan.interpreter, s.again = true, true
	}
}
