// Package partition keeps a reachable dictionary from slowing compiled code.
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
// These are all the ways in which the parts meet:
//
//   - What earlier code or a use of the interpreter can reach has escaped in a later specialized part.
//     What any specialized part can reach has escaped in the general one.
//   - A specialized part keeps its stores. It leaves by returning, or by a use that never returns and so only reads.
//   - A token runs the copy of the part that is running, or the general one if that has none. Such a token was
//     left by earlier code, so all that it touches has escaped.
//   - The general part reports an uncaught THROW. Each part has the same code as a root, so what it reads is up to date.
package partition

import (
	"cmp"
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// maxSpecialized is the most specialized parts. Each may be as large as the program's own code.
const maxSpecialized = 4

// Split returns the parts of p, with the general one last. It uses p up, unless that is the only part.
func Split(p *ir.Program) []*ir.Program {
	if !effect.HasDictionary(p) {
		return []*ir.Program{p}
	}
	words := &wordMaker{lastID: effect.LastID(p)}
	pieces := cut(p.Entry, words)
	chosen := choose(p, pieces)
	if len(chosen) == 0 {
		return []*ir.Program{p}
	}

	var parts []*ir.Program
	var shared []*ir.Object
	var exports []*ir.Word
	before, lends := newReach(p), holdsBorrowers(p)
	before.addDisguised()
	for i, piece := range pieces {
		if own := chosen[piece.word]; own != nil {
			delete(chosen, piece.word)
			part := own.copy(piece.word, before, words)
			if part.Part.Lends = lends; i == 0 {
				part.Part.Kind = ir.First
			}
			parts, shared = append(parts, part), append(shared, own.objects.Members()...)
			exports = append(exports, own.handOvers...)
			pieces[i].instr.Callee = words.importOf(part.Entry, false)
		}
		if len(chosen) > 0 {
			before.addCode(piece.instr)
		}
	}

	for _, o := range shared {
		o.Escaped = true
	}
	code := make([]ir.Instr, len(pieces))
	for i, piece := range pieces {
		code[i] = piece.instr
	}
	general := *p
	general.Part, general.Entry = ir.Part{Kind: ir.General, Exports: exports}, words.startup(code)
	general.Words = slices.Concat(p.Words, words.made)
	return append(parts, &general)
}

// choose returns the stretches that seem to do the most work, of those that do any, each with what it leads to.
func choose(p *ir.Program, pieces []piece) map[*ir.Word]*reach {
	var busy []*ir.Word
	depths := nesting{}
	for _, piece := range pieces {
		if piece.word != nil && depths.of(piece.word) > 0 {
			busy = append(busy, piece.word)
		}
	}
	slices.SortStableFunc(busy, func(a, b *ir.Word) int { return cmp.Compare(depths.of(b), depths.of(a)) })
	chosen := map[*ir.Word]*reach{}
	for _, w := range busy[:min(len(busy), maxSpecialized)] {
		if own := reachOfStretch(p, w); !own.hasInterpreter() {
			chosen[w] = own
		}
	}
	return chosen
}
