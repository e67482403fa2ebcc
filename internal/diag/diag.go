// Package diag describes faults in a Forth program, and prints them for people.
package diag

import (
	"fmt"
	"strings"

	"forthc/internal/source"
)

// Severity says whether a message stops the build.
type Severity uint8

// The severities, gravest first.
const (
	Error Severity = iota
	Warning
	Note
)

// Message is one thing that the compiler has to say about the word at Pos.
type Message struct {
	Severity Severity
	Pos      source.Pos
	Text     string
	Hint     string    // how to mend it, such as "did you mean …?"
	Related  []Related // other places that take part
	Trace    []Related // the Forth backtrace of build-time code, innermost first
}

// Related is a second place that a message points to.
type Related struct {
	Pos  source.Pos
	Text string
}

// Errorf makes an error at pos.
func Errorf(pos source.Pos, format string, args ...any) *Message {
	return &Message{Pos: pos, Text: fmt.Sprintf(format, args...)}
}

// Error returns the message's first line.
func (m *Message) Error() string { return fmt.Sprintf("%s: %s", m.Pos, m.Text) }

// List is several messages, in the order that they were found.
type List []*Message

// Error returns the first line of each message.
func (l List) Error() string {
	lines := make([]string, len(l))
	for i, m := range l {
		lines[i] = m.Error()
	}
	return strings.Join(lines, "\n")
}

// HasErrors reports whether any message stops the build.
func (l List) HasErrors() bool {
	for _, m := range l {
		if m.Severity == Error {
			return true
		}
	}
	return false
}
