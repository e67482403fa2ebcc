package interp

import (
	"errors"
	"strings"
	"unicode/utf8"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/source"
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

// consequence stands for an error that an earlier one has caused. It is not shown.
var consequence = &diag.Message{Text: "this follows from an earlier error", Hint: "mend that"}

// Reporter raises the text interpreter's errors, and collects the messages.
//
// An error is a THROW, which the program may catch. It becomes a message only if nothing does.
type Reporter struct {
	machine *eval.Machine
	cur     *current
	out     *diag.List

	// evaluated returns the text that EVALUATE is reading, if it is, for messages that cannot point into it.
	evaluated func() (text []byte, ok bool)

	errors   int
	suspects map[string]bool // names that skipped text may have defined, or that were reported
	hopeless bool            // too much is missing to go on
}

// Failed reports whether there has been an error.
func (r *Reporter) Failed() bool { return r.errors > 0 }

// Report adds an error.
func (r *Reporter) Report(m *diag.Message) {
	if m != consequence {
		*r.out = append(*r.out, m)
		r.errors++
	}
}

// Note adds a remark about something that is no mistake.
func (r *Reporter) Note(m diag.Message) {
	m.Severity = diag.Note
	*r.out = append(*r.out, &m)
}

// Forgive takes back what follows from an error that is not reported after all.
func (r *Reporter) Forgive() {
	clear(r.suspects)
	r.hopeless = false
}

// givesUp reports whether the errors so far make it pointless to read on.
func (r *Reporter) givesUp() bool {
	if r.errors >= MaxErrors {
		r.Note(diag.Message{Pos: r.cur.pos, Text: "too many errors; the rest was not read"})
		return true
	}
	return r.hopeless
}

// suspect keeps later uses of a name from being reported as undefined.
func (r *Reporter) suspect(name string) { r.suspects[fold(name)] = true }

func (r *Reporter) isSuspect(name string) bool { return r.suspects[fold(name)] }

// raise throws code, with the message to show if nothing catches it.
func (r *Reporter) raise(code int64, m *diag.Message) {
	if text, ok := r.evaluated(); ok && m.Hint == "" {
		m.Hint = "this is in the evaluated text " + quote(strings.TrimSpace(string(text)))
	}
	r.machine.Raise(&eval.Stop{Reason: eval.Thrown, Code: code, Message: m})
}

// raiseFatal raises an error that too much depends on for the rest of the source to be worth reading.
func (r *Reporter) raiseFatal(code int64, m *diag.Message) {
	r.hopeless = !r.machine.Catching()
	r.raise(code, m)
}

func (r *Reporter) fail(code int64, pos source.Pos, format string, args ...any) {
	r.raise(code, diag.Errorf(pos, format, args...))
}

// failAt fails with a message about two places.
func (r *Reporter) failAt(code int64, pos source.Pos, text string, other source.Pos, otherText string) {
	r.raise(code, &diag.Message{Pos: pos, Text: text, Related: []diag.Related{{Pos: other, Text: otherText}}})
}

func (r *Reporter) warn(pos source.Pos, text string) {
	if len(*r.out) < 10*MaxErrors {
		*r.out = append(*r.out, &diag.Message{Severity: diag.Warning, Pos: pos, Text: text})
	}
}

// checkForm fails if the parser has.
func (r *Reporter) checkForm(err error, place func(int) source.Pos) {
	if form := (*parser.Error)(nil); errors.As(err, &form) {
		r.fail(throwMismatch, place(form.Offset), "%s", form.Text)
	} else if err != nil {
		r.fail(throwMismatch, r.cur.pos, "%v", err)
	}
}

func (r *Reporter) failInterpretedLocal(name string, pos source.Pos) {
	r.fail(throwCompileOnly, pos, "%s is a local, so it has no value while its definition is compiled", quote(name))
}
