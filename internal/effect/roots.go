package effect

import (
	"slices"

	"forthc/ir"
)

// Roots returns the words of p that can run without being called by another.
func Roots(p *ir.Program) []*ir.Word {
	var roots []*ir.Word
	for _, w := range []*ir.Word{p.Entry, p.Uncaught} {
		if w != nil {
			roots = append(roots, w)
		}
	}
	for _, t := range p.Tokens {
		if t.Word != nil {
			roots = append(roots, t.Word)
		}
	}
	return roots
}

// Rewrite is code that stands in for that of a word.
type Rewrite struct {
	Code   []ir.Instr
	Labels int
}

// Rewritten returns an Analyzer that reads some of p's words as other code.
// That code may call words that are not p's, which must have IDs of their own.
func Rewritten(p *ir.Program, rewrites map[*ir.Word]Rewrite) *Analyzer {
	a := For(p)
	a.rewrites = rewrites
	for w := range rewrites {
		a.lastID = max(a.lastID, w.ID)
	}
	return a
}

// LastID returns the largest ID among p's words.
func LastID(p *ir.Program) int {
	last := 0
	for _, w := range slices.Concat(p.Words, p.Defined, Roots(p)) {
		last = max(last, w.ID)
	}
	return last
}

// Twin returns a copy of w with an ID of its own.
func (a *Analyzer) Twin(w *ir.Word) *ir.Word {
	a.lastID++
	twin := *w
	twin.ID = a.lastID
	return &twin
}
