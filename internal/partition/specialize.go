package partition

import (
	"cmp"
	"slices"

	"forthc/ir"
)

// maxSpecialized is the most specialized parts. Each may be as large as the program's own code.
const maxSpecialized = 4

// specialize returns the specialized parts, and gives the general one start-up code that calls them.
func (s *splitter) specialize() (parts []*ir.Program) {
	pieces := cut(s.whole.Entry, &s.words)
	chosen := s.choose(pieces)
	if len(chosen) == 0 {
		return nil
	}
	before, lends := newReach(s.whole), s.holdsBorrowers()
	before.addDisguised()
	code := make([]ir.Instr, len(pieces))
	for i, piece := range pieces {
		code[i] = piece.instr
		if own := chosen[piece.word]; own != nil {
			part := own.copy(piece.word, before, &s.words)
			if part.Part.Lends = lends; i == 0 {
				part.Part.Kind = ir.First
			}
			parts, s.shared = append(parts, part), append(s.shared, own.objects.Members()...)
			s.general.Part.Exports = append(s.general.Part.Exports, own.handOvers...)
			code[i].Callee = s.words.importOf(part.Entry, false)
		}
		if len(parts) < len(chosen) {
			before.addCode(piece.instr)
		}
	}
	s.general.Entry = s.words.startup(code)
	return parts
}

// choose returns the stretches that seem to do the most work, of those that do any, each with what it leads to.
func (s *splitter) choose(pieces []piece) map[*ir.Word]*reach {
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
		if own := reachOfStretch(s.whole, w); !own.hasInterpreter() {
			chosen[w] = own
		}
	}
	return chosen
}

// holdsBorrowers reports whether the program's own code or data has a token that works on its caller's return stack.
func (s *splitter) holdsBorrowers() bool {
	p := s.whole
	for _, w := range p.Words {
		if !isBuiltIn(w) && slices.ContainsFunc(w.Code, func(in ir.Instr) bool { return s.borrows(in.Origin) }) {
			return true
		}
	}
	for _, o := range p.Objects {
		if o.Escaped && s.borrows(o) {
			return true
		}
		if o.Addr >= ir.DataBase || isCell(o) {
			for _, x := range p.AddressesIn(o.Range) {
				if s.borrows(x.Origin) {
					return true
				}
			}
		}
	}
	return false
}

// borrows reports whether o, which may be nil, is such a token.
func (s *splitter) borrows(o *ir.Object) bool {
	for _, field := range [...]uint64{ir.TokenXT, ir.TokenAction} { // of a synonym, and of a closure
		if o != nil && o.Kind == ir.TokenObject && o.Word == nil {
			o = s.whole.Field(o, field).Origin
		}
	}
	return o != nil && o.Word != nil && (o.Word.Macro || !isBuiltIn(o.Word) && s.effects.Body(o.Word).ReachesCaller())
}
