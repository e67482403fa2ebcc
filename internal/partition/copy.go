package partition

import (
	"cmp"
	"slices"

	"forthc/ir"
)

// unsupported is what a way into the interpreter throws, as it does in a program that has none.
const unsupported = -21

// copy returns a program of r's words and objects, which starts at entry. Those that earlier code reaches have escaped.
func (r *reach) copy(entry *ir.Word, before *reach, maker *wordMaker) *ir.Program {
	whole := r.program
	p := &ir.Program{Files: whole.Files, Segments: whole.Segments, Maps: whole.Maps, Part: ir.Part{Kind: ir.Later}}

	words := make(map[*ir.Word]*ir.Word, r.words.Len())
	for _, w := range r.words.Members() {
		if isHandOver(w) {
			words[w] = maker.importOf(w, true)
		} else {
			own := *w
			words[w], own.Specialized = &own, true
		}
		p.Words = append(p.Words, words[w])
	}
	slices.SortFunc(p.Words, func(a, b *ir.Word) int { return cmp.Compare(a.ID, b.ID) })
	p.Entry, p.Uncaught = words[entry], words[whole.Uncaught]

	objects := make(map[*ir.Object]*ir.Object, len(r.objects.Members()))
	originals := slices.SortedFunc(slices.Values(r.objects.Members()), func(a, b *ir.Object) int { return cmp.Compare(a.ID, b.ID) })
	copies := make([]ir.Object, len(originals))
	for id, o := range originals {
		own := &copies[id]
		*own = *o
		own.ID, own.Word, own.Escaped = id, words[o.Word], before.objects.Has(o)
		if objects[o], p.Objects = own, append(p.Objects, own); o.Kind == ir.TokenObject {
			p.Tokens = append(p.Tokens, own)
		}
	}
	for _, o := range originals {
		for at, x := range whole.AddressesIn(o.Range) {
			if n := len(p.Relocations); n == 0 || p.Relocations[n-1].Addr < at {
				p.Relocations = append(p.Relocations, ir.Relocation{Addr: at, Origin: objects[x.Origin]})
			}
		}
	}

	for _, w := range p.Words {
		if r.isPruned(w) {
			w.Code = []ir.Instr{{Op: ir.Const, Arg: unsupported, Pos: w.Pos}, {Op: ir.Throw, Pos: w.Pos}, {Op: ir.Exit, Pos: w.Pos}}
			w.Promised, w.Epilogue = nil, 0
		}
		w.Code = slices.Clone(w.Code)
		for i := range w.Code {
			in := &w.Code[i]
			in.Callee, in.Origin = words[in.Callee], objects[in.Origin]
		}
	}
	return p
}
