package stage

import (
	"cmp"
	"slices"

	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/space"
	"forthc/ir"
)

// linker finds the words, tokens and objects that the program can reach.
type linker struct {
	machine *eval.Machine
	space   *space.Space
	reach   *space.Reachable
	image   space.Image
	highest uint64 // of the addresses in data space that the program holds
}

// link makes the program that starts at entry, of what in has loaded. If keep is set, it holds the unused definitions too.
func link(in *interp.Interp, entry *ir.Word, keep bool) *ir.Program {
	sp := in.Space
	p := &ir.Program{Entry: entry, Uncaught: in.Dict.Builtin(ir.LibUncaught).Word(), Defined: in.Defined(), Files: in.Reader.Files}
	l := &linker{machine: in.Machine, space: sp, reach: sp.NewReachable()}
	l.reach.Words.Add(p.Entry)
	l.reach.Words.Add(p.Uncaught)
	if keep {
		for _, w := range p.Defined {
			l.reach.Words.Add(w)
		}
	}
	// A program may find its own data by arithmetic that the compiler cannot follow, so all of that stays.
	for _, area := range append([]*space.Area{&sp.Arena, &sp.Heap}, sp.Regions...) {
		for _, o := range area.Objects {
			o.Exposed = o.Exposed || area == &sp.Heap
			l.reach.Objects.Add(o)
		}
	}
	l.reach.Visit(l.code, func(o *space.Object) { l.keep(o.Range) }, l.token)

	byID := func(a, b *ir.Word) int { return cmp.Compare(a.ID, b.ID) }
	p.Words = slices.SortedFunc(slices.Values(l.reach.Words.Members()), byID)
	slices.SortFunc(p.Defined, byID)
	for _, xt := range slices.Sorted(slices.Values(l.reach.Tokens.Members())) {
		p.Tokens = append(p.Tokens, ir.Token{Addr: xt, Word: l.machine.TokenWord(xt)})
	}
	for _, o := range l.reach.Objects.Members() {
		p.Objects = append(p.Objects, o.Object)
	}
	slices.SortFunc(p.Objects, func(a, b ir.Object) int { return cmp.Compare(a.Addr, b.Addr) })
	p.Segments = l.image.Segments()
	for _, area := range sp.Areas() {
		switch r, n := area.Mapped(), len(p.Maps); {
		case r.Size == 0:
		case n > 0 && p.Maps[n-1].End() == r.Addr && r.Addr <= ir.DataBase:
			p.Maps[n-1].Size += r.Size
		default:
			p.Maps = append(p.Maps, r)
		}
	}
	trimDataSpace(p, in, l.highest)
	return p
}

func (l *linker) token(xt uint64) {
	if w := l.machine.TokenWord(xt); w != nil {
		l.reach.Words.Add(w)
	}
	l.keep(ir.Range{Addr: xt, Size: ir.TokenSize})
}

func (l *linker) code(w *ir.Word) {
	if len(w.Code) == 0 && w.Asm == nil { // the source ended inside it
		w.Code = []ir.Instr{number(0), {Op: ir.Execute}, {Op: ir.Exit}}
	}
	for _, in := range w.Code {
		switch in.Op {
		case ir.Call:
			l.reach.Words.Add(in.Callee)
		case ir.Const:
			l.number(uint64(in.Arg))
		}
	}
}

// keep copies r into the program's image, and follows the addresses in it.
func (l *linker) keep(r ir.Range) {
	for _, segment := range l.space.Image.Read(r) {
		l.image.Write(segment.Addr, segment.Data)
		eval.EachPointer(segment.Addr, segment.Data, func(_ int, x uint64) { l.number(x) })
	}
}

func (l *linker) number(x uint64) {
	if l.reach.AddNumber(x) != nil && l.space.Region().Contains(x) {
		l.highest = max(l.highest, x)
	}
}
