// Package partition keeps a reachable dictionary from slowing compiled code, or the build.
//
// The run-time interpreter may call any word with any operands, and change any variable. So a program
// that holds it goes in, and several come out, which share memory and are each optimized as a whole.
//
// The general part is the program as it was. But where its start-up code has a stretch that does real work
// and comes back from no use of the interpreter, it calls a specialized part. That has its own copies of the words
// that the stretch leads to, and knows nothing of the dictionary.
//
//	setup  next-arg evaluate  simulate  next-arg included  report
//	-----                     --------                     ------
//	First  general            Later     general            general, if it has no loop
//
// The tokens of the built-in words, and with them the interpreter, go in the library part. That knows nothing
// of the program, so its code can be kept from one build to the next.
//
// These are all the ways in which the parts meet:
//
//   - What earlier code or a use of the interpreter can reach has escaped in a later specialized part.
//     What any other part can reach has escaped in the general one. To the library part, addresses are plain numbers.
//   - A specialized part keeps its stores. It leaves by returning, or by a use that never returns and so only reads.
//   - A token runs the copy of the specialized part that is running, or else the general one. If that part has no copy,
//     the token was left by earlier code, so all that it touches has escaped.
//   - The general part reports an uncaught THROW. Each part has the same code as a root, so what it reads is up to date.
package partition

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// Options says which parts are wanted.
type Options struct{ Specialized, Library bool }

// Parts is a program that has been split.
type Parts struct {
	Specialized []*ir.Program
	General     *ir.Program // the whole program, if there is no other part
	Library     *ir.Program // nil if there is none
}

// Split returns the parts of p, which it uses up.
func Split(p *ir.Program, options Options) Parts {
	if !effect.HasDictionary(p) {
		return Parts{General: p}
	}
	general := *p
	parts := Parts{General: &general}
	s := &splitter{whole: p, general: &general, effects: effect.AsWritten(p), words: wordMaker{lastID: effect.LastID(p)}}
	if options.Specialized {
		parts.Specialized = s.specialize()
	}
	if options.Library {
		parts.Library = s.extractLibrary()
	}
	if parts.Specialized == nil && parts.Library == nil {
		return Parts{General: p}
	}
	for _, o := range slices.Concat(s.shared, p.Tokens) {
		o.Escaped = true
	}
	general.Part.Kind, general.Words = ir.General, slices.Concat(p.Words, s.words.made)
	return parts
}

// splitter takes parts out of the general one.
type splitter struct {
	whole, general *ir.Program
	effects        *effect.Analyzer
	words          wordMaker
	shared         []*ir.Object // those that the other parts can reach
}
