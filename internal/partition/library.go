package partition

import (
	"cmp"
	"slices"
	"strings"

	"forthc/internal/graph"
	"forthc/ir"
	"forthc/runtime/forth"
)

// isBuiltIn reports whether w is a word that every build has. The library's files that a program may include are not such.
func isBuiltIn(w *ir.Word) bool {
	f := w.Pos.File
	return w.Library && (f == nil || f.Library && !strings.HasPrefix(f.Name, forth.IncludePrefix))
}

// extractLibrary returns the library part, and makes imports of the general part's ways into the interpreter.
// It returns nil if the program does not have every built-in word.
func (s *splitter) extractLibrary() *ir.Program {
	p := s.whole
	var roots, words graph.Set[*ir.Word]
	for _, t := range p.Tokens {
		if t.Word != nil && isBuiltIn(t.Word) {
			roots.Add(t.Word)
		}
	}
	if !slices.ContainsFunc(roots.Members(), func(w *ir.Word) bool { return w.Is(ir.LibIncluded) }) {
		return nil
	}
	imports := s.waysIn()
	for _, w := range imports {
		roots.Add(w)
	}
	graph.Flood(append([]*ir.Word{p.Uncaught}, roots.Members()...), func(w *ir.Word, reach func(*ir.Word)) {
		if words.Add(w) {
			for _, callee := range callees(w) {
				reach(callee)
			}
		}
	})
	if slices.ContainsFunc(words.Members(), func(w *ir.Word) bool { return !isBuiltIn(w) }) {
		return nil
	}
	library := s.copyLibrary(words.Members(), &roots)
	for _, w := range imports {
		w.Import = &ir.Import{Effect: s.effects.Of(w)}
	}
	return library
}

// callees returns the words that w calls, or has the tokens of.
func callees(w *ir.Word) (words []*ir.Word) {
	for _, in := range w.Code {
		if in.Op == ir.Call {
			words = append(words, in.Callee)
		} else if token := in.Item().Token(); token != nil && token.Word != nil {
			words = append(words, token.Word)
		}
	}
	return words
}

// waysIn returns the built-in words that the program's own words call or have tokens of, and that lead to the interpreter.
// The general part has copies of the others, which can then be inlined.
func (s *splitter) waysIn() []*ir.Word {
	leads := map[*ir.Word]bool{}
	var used graph.Set[*ir.Word]
	for _, w := range s.whole.Words {
		if !isBuiltIn(w) {
			for _, callee := range slices.DeleteFunc(callees(w), func(w *ir.Word) bool { return !isBuiltIn(w) }) {
				used.Add(callee)
			}
		}
	}
	graph.SCCs(used.Members(), callees, func(component []*ir.Word) {
		found := slices.ContainsFunc(component, func(w *ir.Word) bool {
			return w.Shapes || slices.ContainsFunc(callees(w), func(callee *ir.Word) bool { return leads[callee] })
		})
		for _, w := range component {
			leads[w] = found
		}
	})
	return slices.DeleteFunc(slices.Clone(used.Members()), func(w *ir.Word) bool {
		return !leads[w] || !w.HasReturnAddress() || s.effects.Body(w).ReachesCaller()
	})
}

// copyLibrary returns a program of some words, with a token for each root. It must not depend on the rest of the
// program, as the IDs of words do, and the addresses of the tokens that no built-in word names.
func (s *splitter) copyLibrary(originals []*ir.Word, roots *graph.Set[*ir.Word]) *ir.Program {
	slices.SortFunc(originals, compareByPlace)
	p := &ir.Program{Part: ir.Part{Kind: ir.Library, Lends: true}}
	words, copies := make(map[*ir.Word]*ir.Word, len(originals)), make([]ir.Word, len(originals))
	for id, w := range originals {
		copies[id] = *w
		copies[id].ID, words[w], p.Words = id, &copies[id], append(p.Words, &copies[id])
	}
	p.Uncaught = words[s.whole.Uncaught]
	p.Entry = &ir.Word{ID: len(originals), Library: true, Startup: true, Code: []ir.Instr{{Op: ir.Exit}}}

	tokens := map[*ir.Word]*ir.Object{} // by original
	tokenOf := func(w *ir.Word, addr uint64) *ir.Object {
		if tokens[w] == nil {
			tokens[w] = &ir.Object{Name: w.Name, Kind: ir.TokenObject, Range: ir.Range{Addr: addr, Size: ir.TokenSize}, Body: addr, Word: words[w]}
			p.Tokens = append(p.Tokens, tokens[w])
		}
		return tokens[w]
	}
	for _, w := range p.Words {
		w.Code = slices.Clone(w.Code)
		for i := range w.Code {
			switch in := &w.Code[i]; {
			case in.Op == ir.Call:
				in.Callee = words[in.Callee]
			case in.Op != ir.Addr:
			case in.Item().Token() != nil && in.Origin.Word != nil:
				in.Origin = tokenOf(in.Origin.Word, in.Origin.Addr)
			default:
				s.noteAddress(p, in.Item())
				in.Op, in.Origin = ir.Const, nil
			}
		}
	}
	for _, r := range p.Maps { // the distance between two of its objects can cover those between them
		s.shared = append(s.shared, s.whole.ObjectsIn(r)...)
	}
	for i, w := range originals {
		if roots.Has(w) {
			tokenOf(w, ir.TextBase-uint64(len(originals)-i)*ir.TokenSize) // where no real one is
		}
	}

	slices.SortFunc(p.Tokens, func(a, b *ir.Object) int { return cmp.Compare(a.Addr, b.Addr) })
	p.Objects, s.general.Part.InLibrary = p.Tokens, make(map[*ir.Word]int, len(p.Tokens))
	for i, t := range p.Tokens {
		t.ID, s.general.Part.InLibrary[originals[t.Word.ID]] = i, i
	}
	return p
}

func compareByPlace(a, b *ir.Word) int {
	file := func(w *ir.Word) string {
		if w.Pos.File == nil {
			return ""
		}
		return w.Pos.File.Name
	}
	return cmp.Or(cmp.Compare(file(a), file(b)), cmp.Compare(a.Pos.Offset, b.Pos.Offset), cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID))
}

// noteAddress lets the object of an address in the library part escape, and tells that part whether a cell there is mapped.
func (s *splitter) noteAddress(library *ir.Program, x ir.Item) {
	cell := ir.Range{Addr: x.Bits, Size: 8}
	s.shared = append(s.shared, x.Origin)
	if x.Bits >= ir.DataBase || !s.whole.IsMapped(x.Bits, 8) {
		return
	}
	if i := slices.IndexFunc(library.Maps, func(r ir.Range) bool { return ir.AreaOf(r.Addr) == ir.AreaOf(x.Bits) }); i >= 0 {
		library.Maps[i] = library.Maps[i].Hull(cell)
	} else {
		library.Maps = append(library.Maps, cell)
	}
}
