package interp

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// The THROW codes of the text interpreter's errors, which a program can catch.
const (
	throwAbortMessage  = -2
	throwUndefined     = -13
	throwCompileOnly   = -14
	throwForget        = -15
	throwNoName        = -16
	throwLongName      = -19
	throwUnsupported   = -21
	throwMismatch      = -22
	throwArgument      = -24
	throwNotCreated    = -31
	throwInvalidName   = -32
	throwFileIO        = -37
	throwNoFile        = -514
	throwTooManyLocals = -8
)

// maxQuoted is the most bytes of a name that a message shows.
const maxQuoted = 60

func quote(name string) string {
	if len(name) > maxQuoted {
		n := maxQuoted
		for n > 0 && !utf8.RuneStart(name[n]) {
			n--
		}
		name = name[:n] + "…"
	}
	return "`" + name + "`"
}

// raise throws code, with the message to show if nothing catches it.
func (in *Interp) raise(code int64, m *diag.Message) {
	if src := in.input; src != nil && src.start == noOffset && m.Hint == "" {
		m.Hint = "this is in the evaluated text " + quote(strings.TrimSpace(string(src.line)))
	}
	in.Machine.Raise(&eval.Stop{Reason: eval.Thrown, Code: code, Message: m})
}

func (in *Interp) fail(code int64, pos source.Pos, format string, args ...any) {
	in.raise(code, diag.Errorf(pos, format, args...))
}

// failAt fails with a message about two places.
func (in *Interp) failAt(code int64, pos source.Pos, text string, other source.Pos, otherText string) {
	in.raise(code, &diag.Message{Pos: pos, Text: text, Related: []diag.Related{{Pos: other, Text: otherText}}})
}

func (in *Interp) warn(pos source.Pos, text string) {
	if len(in.Messages) < 10*MaxErrors {
		in.Messages = append(in.Messages, &diag.Message{Severity: diag.Warning, Pos: pos, Text: text})
	}
}

// checkForm fails if the parser has.
func (in *Interp) checkForm(err error, place func(int) source.Pos) {
	if form := (*parser.Error)(nil); errors.As(err, &form) {
		in.fail(throwMismatch, place(form.Offset), "%s", form.Text)
	} else if err != nil {
		in.fail(throwMismatch, in.pos, "%v", err)
	}
}

func (in *Interp) failCompileOnly(e *Entry) {
	m := diag.Errorf(in.pos, "%s works only inside a definition", quote(in.name))
	if m.Hint = "put this code between `: name` and `;`, and then call it"; in.def != nil {
		m.Text, m.Hint = quote(in.name)+" works only while compiling", "a `[` before it has no `]`"
	} else if e.Name == ";" {
		m.Text, m.Hint = "this `;` has no `:` before it", ""
	}
	in.raise(throwCompileOnly, m)
}

func (in *Interp) failUndefined(name string, pos source.Pos) {
	key := string(in.fold([]byte(name)))
	m := diag.Errorf(pos, "undefined word %s", quote(name))
	if !in.Machine.Catching() {
		if in.recovery.suspects[key] {
			in.raise(throwUndefined, consequence)
		}
		if !in.explainLocal(m, name, key) {
			in.explainUndefined(m, name, key)
			in.recovery.suspect(key)
		}
	}
	in.raise(throwUndefined, m)
}

// explainLocal rewrites m if the name is that of a local that cannot be used here.
func (in *Interp) explainLocal(m *diag.Message, name, key string) bool {
	declared := func(l *local, why string) bool {
		m.Text = "the local " + quote(name) + " is not visible here"
		m.Related, m.Hint = []diag.Related{{Pos: l.pos, Text: "it is declared here"}}, why
		return true
	}
	for d := in.def; d != nil; d = d.outer {
		switch pos, isOut := d.comments[key]; {
		case d.names[key] != nil && d != in.def:
			return declared(d.names[key], "a quotation, like the protected code of `try`, has locals of its own; pass the value on the stack")
		case d.names[key] != nil:
			return declared(d.names[key], "a local is visible only where every path has passed its declaration")
		case d.before[key] != nil:
			return declared(d.before[key], "the part after `does>` runs later, with locals of its own; keep the value in the word's body")
		case isOut:
			m.Related = []diag.Related{{Pos: pos, Text: "after `--`, this name is only a comment"}}
			m.Hint = "for named results, write the block as `<: … :>` and set them with `to`, or end the definition with `}` for the slot form"
			return true
		}
	}
	return false
}

func (in *Interp) explainUndefined(m *diag.Message, name, key string) {
	if what := unsupported[key]; what != "" {
		m.Text = fmt.Sprintf("%s is not supported: forthc has no %s", quote(name), what)
		return
	}
	if m.Hint = diag.Lookalike(name); m.Hint != "" {
		return
	}
	if d := in.def; d != nil {
		if n := len(d.code) - 1; n >= 0 && d.code[n].Callee == in.Builtin(ir.LibColon).word {
			m.Related = []diag.Related{{Pos: d.opener, Text: "this definition is still open"}}
			m.Hint = "is its `;` missing?"
			return
		}
		if strings.EqualFold(d.entry.Name, name) {
			m.Hint = "a word cannot be found until its `;`: use `recurse` to call it from itself"
			return
		}
	}
	if e := in.Own(name); e != nil {
		m.Related = []diag.Related{{Pos: e.Pos, Text: "it is defined here, in a word list that is not in the search order"}}
	} else if near := diag.Closest(name, in.visibleNames()); near != "" {
		m.Hint = "did you mean " + quote(near) + "?"
	}
}

// visibleNames returns what a misspelt name may have meant, likeliest first.
func (in *Interp) visibleNames() (names []string) {
	if in.def != nil {
		names = slices.Sorted(maps.Keys(in.def.names))
	}
	for _, e := range slices.Backward(in.entries) {
		names = append(names, e.Name)
	}
	for _, e := range in.Builtins() {
		names = append(names, e.Name)
	}
	return names
}

func (in *Interp) failMissingFile(name string, pos source.Pos) {
	m := diag.Errorf(pos, "cannot include %s: no such file", quote(name))
	m.Hint = "it is looked for beside this file, in the working directory, in the -I folders and in the built-in library"
	if what := unsupported[name]; what != "" {
		m.Text, m.Hint = fmt.Sprintf("%s is not supported: forthc has no %s", quote(name), what), ""
	}
	in.recovery.hopeless = !in.Machine.Catching()
	in.raise(throwNoFile, m)
}

func (in *Interp) failNotAssignable(e *Entry, name string, pos source.Pos) {
	m := diag.Errorf(pos, "%s cannot change %s, which is not a value, a deferred word or a local", quote(in.name), quote(name))
	if e.kind == constantKind {
		m.Text, m.Hint = quote(name)+" is a constant, so it cannot be changed", "define it with `value`"
	}
	if !e.Library {
		m.Related = []diag.Related{{Pos: e.Pos, Text: "it is defined here"}}
	}
	if e.word != nil && in.Machine.HookOf(e.word) != nil && !e.Library {
		m = consequence
	}
	in.raise(throwInvalidName, m)
}

func (in *Interp) failInterpretedLocal(name string, pos source.Pos) {
	in.fail(throwCompileOnly, pos, "%s is a local, so it has no value while its definition is compiled", quote(name))
}

func (in *Interp) failAddressLocal(l *local, pos source.Pos) {
	m := diag.Errorf(pos, "the local %s is an address, so %s cannot change it", quote(l.name), quote(in.name))
	if m.Related = []diag.Related{{Pos: l.pos, Text: "it is declared here"}}; l.parts > 0 {
		m.Hint = "store into it with " + quote(l.name+" "+l.store.String())
	}
	in.raise(throwInvalidName, m)
}

func (in *Interp) failResultNotSet(l *local) {
	m := diag.Errorf(l.read, "the result %s is read, but never set", quote(l.name))
	m.Related = []diag.Related{{Pos: l.pos, Text: "it is declared here"}}
	m.Hint = "set it with " + quote("to "+l.name)
	if in.find([]byte(l.name)) != nil {
		m.Hint += "; if you mean the word " + quote(l.name) + ", give the result another name"
	}
	in.raise(throwInvalidName, m)
}

// Explain returns the error for a stop that nothing caught.
func (in *Interp) Explain(stop *eval.Stop) *diag.Message {
	m := stop.Message
	switch {
	case m == consequence:
		return m
	case m != nil:
	case stop.Text != "":
		m = diag.Errorf(in.pos, "%s", stop.Text)
	default:
		m = diag.Errorf(in.pos, "%s, in %s at build time", in.throwText(stop.Code), quote(in.name))
	}
	if m.Trace == nil {
		m.Trace = stop.Trace
	}
	return m
}

// throwText asks the library what a THROW code means.
func (in *Interp) throwText(code int64) string {
	text := fmt.Sprintf("exception %d", code)
	describe, m := in.Builtin(ir.LibErrorText), in.Machine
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
	if m.Steps = steps; code != throwAbortMessage {
		text = strings.ToLower(text[:1]) + text[1:]
	}
	return text
}

// throwingCode is the code of a word that must not run.
func throwingCode(pos source.Pos) []ir.Instr {
	return []ir.Instr{{Op: ir.Const, Arg: throwUnsupported, Pos: pos}, {Op: ir.Throw, Pos: pos}, {Op: ir.Exit, Pos: pos}}
}
