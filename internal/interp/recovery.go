package interp

import (
	"bytes"
	"fmt"
	"strings"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
)

// After an error the interpreter reads on, to find more, but without a cascade of errors that follow from the first.

// recoverFrom reports an error and skips the rest of its definition or its line.
// Other stops go on up.
func (in *Interp) recoverFrom(stop *eval.Stop) {
	m := in.Machine
	switch {
	case stop.Reason == eval.Thrown || stop.Reason == eval.OverLimit:
		in.Reporter.Report(in.Explain(stop))
	case stop.Reason == eval.Halted || !in.Reporter.Failed():
		m.Raise(stop)
	}
	if in.Reporter.givesUp() || stop.Reason == eval.OverLimit || stop.Reason == eval.OutOfSteps {
		m.Raise(&eval.Stop{Reason: eval.Halted})
	}
	if in.compiler.def == nil {
		in.Reader.skipSuspects()
	} else if in.cur.name != ";" && in.cur.name != "}" {
		if closer, found := in.Reader.skipDefinition(in.compiler.def.opener, in.compiler.inSlotForm()); found {
			in.afterBrace = closer == "}"
		}
	}
	in.compiler.abandon(nil)
	in.System.setCompiling(false)
	in.Reader.nextname = nil
	m.Data.ForgetAll(eval.Doomed)
	m.Floats.ForgetAll(eval.Doomed)
}

// skipSuspects skips the line up to a colon definition. What it skips may have defined any of its names.
func (r *Reader) skipSuspects() {
	for {
		at := r.cursor()
		name, _ := r.parseName()
		if len(name) == 0 || string(name) == ":" {
			r.setCursor(at)
			return
		}
		r.report.suspect(string(name))
	}
}

// skipDefinition skips the rest of the definition that began at opener: past its closer, which is
// empty at the end of the input, or else up to a ":" in the margin.
func (r *Reader) skipDefinition(opener source.Pos, braceCloses bool) (closer string, found bool) {
	if r.cursor() > 2 && bytes.HasPrefix(r.input.line, []byte(": ")) && opener.Offset < r.input.start {
		r.setCursor(0)
		return "", false
	}
	for {
		name, _ := r.nextName()
		switch word := fold(string(name)); {
		case word == "" || word == ";" || word == "}" && braceCloses:
			return word, true
		case word == ":" && r.cursor() <= 2:
			r.setCursor(0)
			return "", false
		case word == `\`:
			r.skipLine()
		case word == "(":
			r.advance(bytes.IndexByte(r.input.line[r.cursor():], ')') + 1)
		case word == ir.LibPostpone.String() || word == ir.LibBracketChar.String() || word == ir.LibBracketTick.String():
			r.parseName()
		case len(word) > 1 && word[len(word)-1] == '"':
			r.advance(bytes.IndexByte(r.input.line[r.cursor():], '"') + 1)
		}
	}
}

// reportUnfinished reports what the end of the source has left open.
func (in *Interp) reportUnfinished() {
	if d := in.compiler.def; d != nil {
		for d.outer != nil {
			d = d.outer
		}
		in.Reporter.Report(diag.Errorf(d.opener, "the definition of %s has no `;`", quote(d.entry.word.Name)))
	}
	for _, e := range in.Dict.entries {
		if e.forward && !in.Reporter.Failed() {
			in.Reporter.Report(diag.Errorf(e.Pos, "%s is declared with `forward`, but never defined", quote(e.Name)))
		}
	}
}

// Explain returns the error for a stop that nothing caught.
func (in *Interp) Explain(stop *eval.Stop) *diag.Message {
	m := stop.Message
	switch {
	case m == consequence:
		return m
	case m != nil:
	case stop.Text != "":
		m = diag.Errorf(in.cur.pos, "%s", stop.Text)
	default:
		m = diag.Errorf(in.cur.pos, "%s, in %s at build time", lowerFirst(in.ThrowText(stop.Code), stop.Code), quote(in.cur.name))
	}
	if m.Trace == nil {
		m.Trace = stop.Trace
	}
	return m
}

// ThrowText asks the library what a THROW code means.
func (in *Interp) ThrowText(code int64) string {
	text := fmt.Sprintf("exception %d", code)
	describe, m := in.Dict.Builtin(ir.LibErrorText), in.Machine
	if describe == nil {
		return text
	}
	steps := m.Steps
	m.Steps = 1 << 20
	m.Try(func() {
		in.push(uint64(code))
		m.Call(describe.word)
		if b := m.PopString(); len(b) > 0 {
			text = string(b)
		}
	})
	m.Steps = steps
	return text
}

// lowerFirst makes the text of a code fit into a sentence, unless it is the program's own.
func lowerFirst(text string, code int64) string {
	if code == throwAbortMessage {
		return text
	}
	return strings.ToLower(text[:1]) + text[1:]
}
