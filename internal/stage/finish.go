package stage

import (
	"bytes"

	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/ir"
)

// resume is the last resort: start-up code that interprets the rest of the source.
func (s *stager) resume() {
	s.residual.settle()
	s.embedded = s.in.Reader.Rest()
	_, here := s.in.Current()
	var code []ir.Instr
	for _, pos := range s.embedded {
		start := bytes.LastIndexByte(pos.File.Text[:pos.Offset], '\n') + 1
		code = append(code, s.residual.text(pos.File.Text[start:])...)
		code = append(code, number(uint64(pos.Offset-start)))
		code = append(code, s.residual.text([]byte(pos.File.Name))...)
		code = append(code, number(uint64(pos.Line())), s.residual.call(ir.LibResume))
	}
	code = append(code, s.residual.call(ir.LibRunEntry))
	for i := range code {
		code[i].Pos = here
	}
	s.residual.handOver(interp.Action{Code: code}.Word())
	s.in.Reporter.Note(*s.plan.cause)
}

// finish ends the start-up code.
func (s *stager) finish() {
	s.residual.settle()
	if s.ending == running || s.ending == sourceEnded {
		s.runEntry()
	}
	s.residual.exit(s.status)
	if s.residual.handedOver {
		s.in.Export(s.embedded, s.opts.Entry, s.reachesCaller)
		s.residual.commitToImage()
	}
}

// reachesCaller reports whether w works on more of the return stack than its own items.
func (s *stager) reachesCaller(w *ir.Word) bool {
	body := s.effects.Body(w)
	if body == nil {
		return false
	}
	for step := range body.Steps() {
		if step.Fault != effect.NoFault {
			return true
		}
	}
	return body.Carries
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
