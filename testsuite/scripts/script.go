// Package scripts tests staging and alias analysis differentially. A seed goes in; a whole
// script comes out, with its input. An executable built from it must print what the reference
// prints: Gforth, or the run-time interpreter if Gforth lacks a word. If not, the script is shrunk.
//
// A script is written from a model of its objects. Every cell has a type for life and is set
// where it is defined, so any statement is valid at any time, and no address is ever printed.
// A phrase that needs an object or a word that does not exist yet defines it first.
//
// Each feature is an option in one of these lists:
//
//	step.go       top-level lines, and all that shapes the program
//	object.go     the ways to lay down an object
//	statement.go  phrases that leave the stack as it was
//	value.go      phrases that push a number, an address or a token
//	disguise.go   the ways to encode a cell, and to carry it
//	input.go      phrases whose values the build cannot know, and input that differs from run to run
//	definer.go    defining and parsing words that are given input
//	branch.go     [IF] on input
//	evaluate.go   the ways to interpret input, and the long work around that
//	upset.go      input that changes what the rest of the file relies on
package scripts

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"strings"
)

// Kind says how much a script may ask of the compiler.
type Kind string

// The kinds of script.
const (
	Early      Kind = "early"      // gives shaping no input, so it should need no interpreter
	Parametric Kind = "parametric" // gives input to defining words and to [IF], and should still need none
	Evaluating Kind = "evaluating" // also interprets input, but the rest of the file does not need it to
	Late       Kind = "late"       // gives input to any shaping
	Refusable  Kind = "refusable"  // is early, and may write literals, SOURCE and the bodies of constants
)

// Script stands for one random script.
type Script struct {
	Kind     Kind
	Seed     uint64
	Style    uint64 // the first seed of its batch; it says which features are favoured and which are left out
	Portable bool   // it keeps to the words of Gforth 0.7.3
}

// generator writes one script.
type generator struct {
	*rand.Rand
	Script
	model
	place
	lines     []*node
	names     int
	depth     int  // of nested choices
	readInput bool // some code so far does
	hasMain   bool
	inMarker  bool // the lines will be forgotten
	inInput   bool // the lines are those of a file that the script is given
}

// place says where the phrase being written will stand.
type place struct {
	compiling bool
	once      bool // it runs exactly once, in source order, so it may consume input
	leaf      bool // it may not call or evaluate statements, which rules out recursion
	hot       bool // it is in a long loop, so it must be brief and silent
	known     bool // shaping needs it, so it may not read input
	plain     bool // it takes the first option of each choice
	quoted    bool // it is in a string
	pure      bool // it runs no statements and leaves what is above HERE alone
	inLoop    bool
	locals    []register
}

func (s Script) generate() *node {
	g := &generator{Rand: rand.New(rand.NewPCG(s.Seed, 0)), Script: s, place: place{once: true}}
	g.types = []*cellType{numbers}
	g.steps(2 + g.IntN(4))
	g.emit(g.report())
	g.emit(code("cr"))
	return join("\n", g.lines)
}

// emit adds a top-level line, ahead of any that is still being written.
func (g *generator) emit(line *node) { g.lines = append(g.lines, line.optional()) }

// name returns a new name. Its ~ stands for the suffix that keeps the scripts of a file apart.
func (g *generator) name(stem string) string {
	g.names++
	return fmt.Sprintf("%s%d~", stem, g.names)
}

// at writes a phrase for another place.
func (g *generator) at(p place, write func() *node) *node {
	outer := g.place
	defer func() { g.place = outer }()
	g.place = p
	return write()
}

// hoist emits a definition that the present phrase needs.
func (g *generator) hoist(write func() *node) {
	g.emit(g.at(place{once: true, known: g.known}, write))
}

// option is a feature that can be chosen if its condition holds.
type option struct {
	feature string
	weight  int
	when    bool
	write   func() *node
}

// choose writes one of the options. The deeper the phrase, the likelier is the
// first, which must always be possible and must not nest without end.
func (g *generator) choose(options ...option) *node {
	chosen := options[0]
	if !g.plain && g.IntN(5) >= g.depth-1 {
		chosen = g.draw(options...)
	}
	g.depth++
	defer func() { g.depth-- }()
	n := chosen.write()
	n.features = append(n.features, chosen.feature)
	return n
}

// vary writes one of the variations of a feature, whatever the style and the depth.
func (g *generator) vary(feature string, options ...option) *node {
	for i := range options {
		options[i].feature = feature + "/" + options[i].feature
	}
	chosen := g.draw(options...)
	n := code("%v", chosen.write())
	n.features = []string{chosen.feature}
	return n
}

// isVariation reports whether a feature is one that vary chooses.
func isVariation(feature string) bool { return strings.Contains(feature, "/") }

// draw returns one of the possible options, in proportion to its weight as the style scales it.
func (g *generator) draw(options ...option) (chosen option) {
	total := 0
	for _, o := range options {
		if weight := o.weight * g.taste(o.feature); o.when && weight > 0 {
			if total += weight; g.IntN(total) < weight {
				chosen = o
			}
		}
	}
	return chosen
}

// taste is the factor by which the style scales a feature. A feature with no name is in every style, as is a variation.
func (g *generator) taste(feature string) int {
	if feature == "" || isVariation(feature) {
		return 2
	}
	return []int{0, 0, 0, 0, 2, 8}[g.trait(feature)%6]
}

// trait is a random number that depends only on the style and a name.
func (g *generator) trait(name string) uint64 {
	return rand.NewPCG(g.Style, uint64(crc32.ChecksumIEEE([]byte(name)))).Uint64()
}

func (g *generator) chance(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g interface{ IntN(int) int }, choices ...T) T { return choices[g.IntN(len(choices))] }
