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
	"math/rand/v2"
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
	if p.Kind == Script {
		return writeScript(w)
	}
	return writeWords(w)
}

// dice makes the random choices of one step.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0x666f727468))} }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func (d dice) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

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

// weighted is a choice that is made in proportion to its weight.
type weighted struct {
	weight int
	write  func()
}

func (w *writer) choose(choices []weighted) {
	total := 0
	for _, c := range choices {
		total += c.weight
	}
	n := w.IntN(total)
	for _, c := range choices {
		if n -= c.weight; n < 0 {
			c.write()
			return
		}
	}
}

// number returns a cell, most often a small one or one at a boundary.
func (d dice) number() int64 {
	switch d.IntN(8) {
	case 0:
		return int64(d.Uint64())
	case 1:
		return 1<<d.IntN(64) + int64(d.between(-1, 1))
	case 2:
		edges := []int{8, 12, 16, 31, 32, 63, 63}
		return (1<<edges[d.IntN(len(edges))] + int64(d.between(-2, 1))) * int64(1-2*d.IntN(2))
	case 3:
		return int64(d.between(-5000, 5000))
	case 4:
		return int64(uint64(1<<d.between(1, 63)-1) << d.IntN(40)) // a bit field
	default:
		return int64(d.between(-3, 10))
	}
}

func (d dice) divisor() int64 {
	for {
		if n := d.number(); n != 0 && n != -1 {
			return n
		}
	}
}

func (d dice) float() string {
	if d.oneIn(5) {
		return d.oneOf("0e", "-0e", "1e", "-1e", "0.5e", "2e", "2.5e", "1e308", "-1e-308", "9007199254740993e")
	}
	return fmt.Sprintf("%d.%de%d", d.between(-99, 99), d.IntN(1000), d.between(-2, 2))
}
