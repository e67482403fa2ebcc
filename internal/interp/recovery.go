package interp

import (
	"bytes"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/ir"
)

// consequence stands for an error that an earlier one has caused. It is not shown.
var consequence = &diag.Message{Text: "this follows from an earlier error", Hint: "mend that"}

// recovery is what lets the interpreter go on after an error, without a cascade of others.
type recovery struct {
	errors   int
	suspects map[string]bool // names that skipped text may have defined, or that were reported
	hopeless bool            // too much is missing to go on
}

func (r *recovery) suspect(key string) {
	if r.suspects == nil {
		r.suspects = map[string]bool{}
	}
	r.suspects[key] = true
}

// Failed reports whether there has been an error.
func (in *Interp) Failed() bool { return in.recovery.errors > 0 }

// Report adds an error.
func (in *Interp) Report(m *diag.Message) {
	if m != consequence {
		in.Messages = append(in.Messages, m)
		in.recovery.errors++
	}
}

// recoverFrom reports an error and skips the rest of its definition or its line.
// Other stops go on up.
func (in *Interp) recoverFrom(stop *eval.Stop) {
	m := in.Machine
	switch {
	case stop.Reason == eval.Thrown || stop.Reason == eval.OverLimit:
		in.Report(in.Explain(stop))
	case stop.Reason == eval.Halted || !in.Failed():
		m.Raise(stop)
	}
	if in.recovery.errors >= MaxErrors {
		in.Messages = append(in.Messages, &diag.Message{Severity: diag.Note, Pos: in.pos, Text: "too many errors; the rest was not read"})
	}
	if in.recovery.errors >= MaxErrors || in.recovery.hopeless || stop.Reason == eval.OverLimit || stop.Reason == eval.OutOfSteps {
		m.Raise(&eval.Stop{Reason: eval.Halted})
	}
	if in.def == nil {
		in.skipSuspects()
	} else if in.name != ";" && in.name != "}" {
		in.skipDefinition()
	}
	in.abandon(nil)
	in.setCompiling(false)
	in.nextname = nil
	m.Data.ForgetAll(eval.Doomed)
	m.Floats.ForgetAll(eval.Doomed)
}

// skipSuspects skips the line up to a colon definition. What it skips may have defined any of its names.
func (in *Interp) skipSuspects() {
	for {
		at := in.cursor()
		name, _ := in.parseName()
		if len(name) == 0 || string(name) == ":" {
			in.setCursor(at)
			return
		}
		in.recovery.suspect(string(in.fold(name)))
	}
}

// skipDefinition skips past the next ";", or up to a ":" in the margin.
func (in *Interp) skipDefinition() {
	if in.cursor() > 2 && bytes.HasPrefix(in.input.line, []byte(": ")) && in.def.opener.Offset < in.input.start {
		in.setCursor(0)
		return
	}
	for {
		name, _ := in.nextName()
		switch word := string(in.fold(name)); {
		case word == "" || word == ";" || word == "}" && in.def.form == slotForm:
			in.afterBrace = word == "}"
			return
		case word == ":" && in.cursor() <= 2:
			in.setCursor(0)
			return
		case word == `\`:
			in.skipLine()
		case word == "(":
			in.advance(bytes.IndexByte(in.input.line[in.cursor():], ')') + 1)
		case word == ir.LibPostpone.String() || word == ir.LibBracketChar.String() || word == ir.LibBracketTick.String():
			in.parseName()
		case len(word) > 1 && word[len(word)-1] == '"':
			in.advance(bytes.IndexByte(in.input.line[in.cursor():], '"') + 1)
		}
	}
}

// abandon closes the definitions inside outer, which are faulty. After an error
// their names are defined all the same, so that each use is not another error.
func (in *Interp) abandon(outer *definition) {
	for in.def != nil && in.def != outer {
		d := in.def
		d.word.Code, d.word.Labels = throwingCode(d.word.Pos), 0
		if in.Failed() && !in.Machine.Catching() {
			in.Machine.SetHook(d.entry.word, &eval.Hook{Shapes: true, Run: func() { in.raise(throwUndefined, consequence) }})
			in.reveal(d.entry)
		}
		in.end()
	}
}

// reportUnfinished reports what the end of the source has left open.
func (in *Interp) reportUnfinished() {
	if d := in.def; d != nil {
		for d.outer != nil {
			d = d.outer
		}
		in.Report(diag.Errorf(d.opener, "the definition of %s has no `;`", quote(d.entry.word.Name)))
	}
	for _, e := range in.entries {
		if e.forward && !in.Failed() {
			in.Report(diag.Errorf(e.Pos, "%s is declared with `forward`, but never defined", quote(e.Name)))
		}
	}
}
