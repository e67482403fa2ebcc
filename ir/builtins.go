package ir

import (
	"slices"
	"strings"
)

// Builtin is a word of the Forth library that Go code knows by name. Only this
// file can make one, and a test checks that the library defines each, so that
// renaming a word in Forth cannot break the compiler in silence.
type Builtin struct{ name string }

// The library's words that Go code knows.
var (
	LibThrow        = builtin("throw")
	LibRunExitHooks = builtin("run-exit-hooks")
)

var builtins []Builtin

func builtin(name string) Builtin {
	builtins = append(builtins, Builtin{name})
	return Builtin{name}
}

// Builtins returns them all.
func Builtins() []Builtin { return slices.Clone(builtins) }

// String returns b's name in Forth.
func (b Builtin) String() string { return b.name }

// Is reports whether w is that word of the library.
func (w *Word) Is(b Builtin) bool { return w.Library && strings.EqualFold(w.Name, b.name) }

// Calls reports whether in calls that word of the library.
func (in Instr) Calls(b Builtin) bool { return in.Op == Call && in.Callee.Is(b) }
