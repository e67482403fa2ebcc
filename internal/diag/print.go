package diag

import (
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"forthc/internal/source"
)

// mostLinks is how many lines of a backtrace or an include chain are shown.
const mostLinks = 12

// The terminal's codes for each part of a message.
const (
	bold   = "1"
	red    = "1;31"
	yellow = "1;33"
	blue   = "1;34"
	cyan   = "1;36"
)

var severities = [...]struct{ name, colour string }{
	Error:   {"error", red},
	Warning: {"warning", yellow},
	Note:    {"note", cyan},
}

func (s Severity) String() string { return severities[s].name }

// Printer writes messages for people. Each starts with "file:line:column:",
// and so does each related place, which is what editors look for.
type Printer struct {
	Out    io.Writer
	Colour bool
}

// NewPrinter returns a Printer that uses colour if out is a terminal, unless
// NO_COLOR is set or the terminal is dumb.
func NewPrinter(out io.Writer) *Printer {
	return &Printer{Out: out, Colour: IsTerminal(out) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
}

// IsTerminal reports whether a person is likely to be reading w as it is written.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// Print writes the messages. There is nowhere to report a failure to do so.
func (p *Printer) Print(messages ...*Message) {
	for _, m := range messages {
		_, _ = io.WriteString(p.Out, p.render(m))
	}
}

func (p *Printer) render(m *Message) string {
	var b strings.Builder
	p.place(&b, m.Severity, m.Pos, m.Text)
	if m.Hint != "" {
		fmt.Fprintf(&b, "  %s %s\n", p.paint(cyan, "hint:"), printableLines(m.Hint))
	}
	writeChain(&b, traceLines(m.Trace))
	writeChain(&b, includeLines(m.Pos))
	for _, r := range m.Related {
		p.place(&b, Note, r.Pos, r.Text)
	}
	return b.String()
}

// place writes a heading, and the source line with a caret under the word at pos.
func (p *Printer) place(b *strings.Builder, severity Severity, pos source.Pos, text string) {
	colour := severities[severity].colour
	fmt.Fprintf(b, "%s %s %s\n",
		p.paint(bold, Printable(pos.String())+":"), p.paint(colour, severity.String()+":"), printableLines(text))
	if !pos.IsValid() {
		return
	}
	e := newExcerpt(pos.LineText())
	if e.text == "" {
		return
	}
	number := fmt.Sprintf("%5d", pos.Line())
	fmt.Fprintf(b, "%s %s\n", p.paint(blue, number+" |"), e.text)
	fmt.Fprintf(b, "%s %s%s\n", p.paint(blue, strings.Repeat(" ", len(number))+" |"),
		strings.Repeat(" ", e.indent), p.paint(colour, "^"+strings.Repeat("~", e.width-1)))
}

func (p *Printer) paint(colour, text string) string {
	if !p.Colour {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

func traceLines(trace []Related) []string {
	lines := make([]string, len(trace))
	for i, frame := range trace {
		lines[i] = "in " + strings.TrimPrefix(frame.Text, "in ")
		if frame.Pos.IsValid() {
			lines[i] += " at " + frame.Pos.String()
		}
	}
	return lines
}

func includeLines(pos source.Pos) []string {
	var lines []string
	for pos.IsValid() && pos.File.From.IsValid() {
		pos = pos.File.From
		lines = append(lines, "included from "+pos.String())
	}
	return lines
}

// writeChain writes both ends of a chain that may be very long.
func writeChain(b *strings.Builder, lines []string) {
	for i, line := range lines {
		switch hidden := len(lines) - mostLinks; {
		case hidden <= 1 || i < mostLinks/2 || i >= mostLinks/2+hidden:
			fmt.Fprintf(b, "  %s\n", Printable(line))
		case i == mostLinks/2:
			fmt.Fprintf(b, "  ... %d more ...\n", hidden)
		}
	}
}
