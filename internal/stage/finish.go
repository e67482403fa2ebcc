package stage

import (
	"bytes"
	"fmt"

	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/ir"
)

func (s *stager) stepLimitText(a interp.Action) string {
	return fmt.Sprintf("`%s` is still running after %d steps at build time; --max-steps raises the limit", a.Name, s.opts.MaxSteps)
}

// handOver defers a word that may shape the program. From here on the
// interpreter's variables are the executable's own.
func (s *stager) handOver(w *ir.Word) {
	s.emit(number(1), number(s.in.Dict.Builtin(ir.LibHandedOver).Body()), ir.Instr{Op: ir.Store64})
	s.deferUnknown(w, s.in.System.Objects)
	s.handedOver = true
	s.m.Data.ForgetAll(eval.Input)
	s.m.Floats.ForgetAll(eval.Input)
	s.commitStacks()
}

// resume is the last resort: start-up code that interprets the rest of the source.
func (s *stager) resume() {
	s.settle()
	s.embedded = s.in.Reader.Rest()
	_, here := s.in.Current()
	var code []ir.Instr
	for _, pos := range s.embedded {
		start := bytes.LastIndexByte(pos.File.Text[:pos.Offset], '\n') + 1
		code = append(code, s.text(pos.File.Text[start:])...)
		code = append(code, number(uint64(pos.Offset-start)))
		code = append(code, s.text([]byte(pos.File.Name))...)
		code = append(code, number(uint64(pos.Line())), s.call(ir.LibResume))
	}
	code = append(code, s.call(ir.LibRunEntry))
	for i := range code {
		code[i].Pos = here
	}
	s.handOver(interp.Action{Code: code}.Word())
	s.in.Reporter.Note(*s.plan.cause)
}

// finish ends the start-up code.
func (s *stager) finish() {
	s.settle()
	if s.ending == running || s.ending == sourceEnded {
		s.runEntry()
	}
	s.flushOutput()
	s.flushMemory()
	s.emit(number(uint64(s.status)), s.call(ir.LibExitProcess))
	if s.handedOver {
		s.in.Export(s.embedded, s.opts.Entry, s.reachesCaller)
		s.m.Memory.Commit(func(c eval.Change) { s.putInImage(c, c.Changed) })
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
	switch r := s.reach(w, s.effects.Summary(w)); {
	case !r.shapes:
		s.deferUnknown(w, r.system)
	case s.plan.interpreter:
		s.handOver(w)
	default:
		s.plan.interpreter, s.again = true, true
	}
}
