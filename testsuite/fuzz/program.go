// Package fuzz tests the compiler differentially. A seed goes in; a random,
// well-defined Forth program comes out and is run by every engine that can run
// it: Gforth, the build-time evaluator, -O0 code, optimized code and the
// run-time interpreter. If they disagree, the program is shrunk.
//
// A program is a tree of steps. Each step has a seed of its own and first
// pushes any operand that it lacks, so any set of steps can be left out: the
// rest stay as they were, and the program stays well defined. That is all that
// the shrinker needs to know.
package fuzz

import (
	"fmt"
	"strings"
)

// Kind is a family of programs.
type Kind string

// The kinds of program.
const (
	Words  Kind = "words"  // definitions that use the whole language
	Locals Kind = "locals" // definitions that are mostly locals and control flow
	Script Kind = "script" // top-level code that mixes input, output and definitions
)

// Program stands for one random program.
type Program struct {
	Kind Kind
	Seed uint64

	// Portable programs keep to the words of Gforth 0.7.3.
	Portable bool

	// Style says which features the program favours and which it lacks. A whole
	// batch has one style, since an analysis of the whole program gives up on
	// all of it at the first computed address or token that it cannot follow.
	Style uint64

	omitted map[uint64]bool // the seeds of the steps that the shrinker took out
}

// text is a generated program.
type text struct {
	source string
	entry  string   // the word that runs it; a script has none
	steps  []uint64 // the seeds of its steps, each before those nested in it
}

func (p Program) generate() text {
	w := &writer{program: p, dice: newDice(p.Seed), prefix: fmt.Sprintf("p%d-", p.Seed)}
	w.favourites = [...]int64{w.anyNumber(), w.anyNumber(), int64(w.IntN(9))}
	if p.Kind == Script {
		return writeScript(w)
	}
	return writeWords(w)
}

// shape counts the items on the data and float stacks.
type shape struct{ cells, floats int }

func (s shape) plus(t shape) shape { return shape{s.cells + t.cells, s.floats + t.floats} }

func (s shape) minus(t shape) shape { return shape{s.cells - t.cells, s.floats - t.floats} }

// writer collects the text of a program. In that text, ~ stands for the prefix
// that keeps its names apart from those of the other programs in a batch.
type writer struct {
	dice
	program Program
	prefix  string
	text    strings.Builder
	steps   []uint64

	favourites [3]int64 // numbers that recur, so that comparisons meet their boundaries
}

func (w *writer) put(format string, args ...any) {
	fmt.Fprintf(&w.text, format, args...)
	w.text.WriteByte(' ')
}

// step runs write with dice of its own, unless the step is omitted.
func (w *writer) step(write func()) {
	seed := w.Uint64()
	if w.program.omitted[seed] {
		return
	}
	w.steps = append(w.steps, seed)
	w.apart(seed, write)
}

// apart runs write with new dice, so that however many choices it makes, later ones stay the same.
func (w *writer) apart(seed uint64, write func()) {
	outer := w.dice
	w.dice = newDice(seed)
	write()
	w.dice = outer
}

func (w *writer) named(source string) string { return strings.ReplaceAll(source, "~", w.prefix) }
