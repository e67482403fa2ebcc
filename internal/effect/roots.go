package effect

import (
	"slices"

	"forthc/ir"
)

// Roots returns the words of p that can run without being called by another.
func Roots(p *ir.Program) []*ir.Word { return roots(p, func(*ir.Object) bool { return true }) }

// NamedRoots returns the Roots that the program asks for itself. One that carries
// a dictionary has a token for each word, of which only the literal ones count.
func NamedRoots(p *ir.Program) []*ir.Word {
	literals, dictionary := map[*ir.Object]bool{}, p.Part.Kind != ir.Whole || HasDictionary(p)
	for _, w := range p.Words {
		for _, in := range w.Code {
			if token := in.Item().Token(); token != nil && !w.Library {
				literals[token] = true
			}
		}
	}
	return roots(p, func(t *ir.Object) bool { return !dictionary || literals[t] })
}

// HasDictionary reports whether p can define words when it runs.
func HasDictionary(p *ir.Program) bool {
	return slices.ContainsFunc(p.Words, (*ir.Word).MakesTokens)
}

func roots(p *ir.Program, counts func(*ir.Object) bool) []*ir.Word {
	var roots []*ir.Word
	for _, w := range append([]*ir.Word{p.Entry, p.Uncaught}, p.Part.Exports...) {
		if w != nil {
			roots = append(roots, w)
		}
	}
	for _, t := range p.Tokens {
		if p.Runs(t) && counts(t) {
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
