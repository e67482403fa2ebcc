package ir

import "slices"

// Part says how a Program meets the others in its executable. Package partition makes such programs.
// They share memory and the stacks, and each is analyzed and optimized by itself.
type Part struct {
	Kind    PartKind
	Exports []*Word // specialized parts call these, with all items in memory

	// InLibrary has the words that the library part runs for this one, each with its index among that part's Tokens.
	InLibrary map[*Word]int

	// Lends says that a token which works on its caller's return stack may be executed, though none of the Tokens is one.
	Lends bool
}

// PartKind is the role of a Part.
type PartKind uint8

// The kinds of part.
const (
	Whole   PartKind = iota // there is no other
	General                 // it starts the process, and has a copy of each word that has a token
	Library                 // it has those of the built-in words instead, and is the same for many programs
	First                   // it is specialized, and nothing has run before it
	Later                   // it is specialized, and other code has run before it
)

// IsSpecialized reports whether the part has its own copies of words, for one stretch of start-up code.
func (k PartKind) IsSpecialized() bool { return k >= First }

// IsOpen reports whether an EXECUTE may run code of another part. That touches only objects which have escaped.
func (k PartKind) IsOpen() bool { return k != Whole && k != First }

// ReportsUncaught reports whether the executable runs the part's own Uncaught.
func (k PartKind) ReportsUncaught() bool { return k == Whole || k == General }

// Import stands in for the code of a word that another part runs, with all items in memory.
type Import struct {
	Word   *Word // that part's Entry or one of its Exports; nil if the word is InLibrary
	Effect Effect
}

// IsEntry reports whether w is called from outside p with all items in memory.
func (p *Program) IsEntry(w *Word) bool {
	return w == p.Entry || w.Interprets && slices.Contains(p.Part.Exports, w)
}

// Runs reports whether a token runs code of p's. That of a closure does not, nor one that is left to the library part.
func (p *Program) Runs(token *Object) bool {
	_, elsewhere := p.Part.InLibrary[token.Word]
	return token.Word != nil && !elsewhere
}
