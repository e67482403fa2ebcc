package stage

import (
	"cmp"
	"slices"

	"forthc/internal/eval"
	"forthc/internal/space"
	"forthc/ir"
)

// startupName is what backtraces and listings call start-up code.
const startupName = "top level"

// linker finds the words, tokens and objects that the program can reach.
type linker struct {
	s *stager
	*space.Reachable
	image   space.Image
	highest uint64 // of the addresses in data space that the program holds
}

// link makes the program.
func (s *stager) link() *ir.Program {
	sp := s.in.Space
	p := &ir.Program{Entry: s.entry(), Uncaught: s.in.Dict.Builtin(ir.LibUncaught).Word(), Defined: s.in.Defined(), Files: s.in.Reader.Files}
	l := &linker{s: s, Reachable: sp.NewReachable()}
	l.Words.Add(p.Entry)
	l.Words.Add(p.Uncaught)
	if s.opts.Keep {
		for _, w := range p.Defined {
			l.Words.Add(w)
		}
	}
	// A program may find its own data by arithmetic that the compiler cannot follow, so all of that stays.
	for _, area := range append([]*space.Area{&sp.Arena, &sp.Heap}, sp.Regions...) {
		for _, o := range area.Objects {
			o.Exposed = o.Exposed || area == &sp.Heap
			l.Objects.Add(o)
		}
	}
	l.Visit(l.code, func(o *space.Object) { l.keep(o.Range) }, l.token)

	byID := func(a, b *ir.Word) int { return cmp.Compare(a.ID, b.ID) }
	p.Words = slices.SortedFunc(slices.Values(l.Words.Members()), byID)
	slices.SortFunc(p.Defined, byID)
	for _, xt := range slices.Sorted(slices.Values(l.Tokens.Members())) {
		p.Tokens = append(p.Tokens, ir.Token{Addr: xt, Word: s.m.TokenWord(xt)})
	}
	for _, o := range l.Objects.Members() {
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
	l.trimDataSpace(p)
	return p
}

// entry returns the start-up code as one word, which calls the chunks if there are several.
func (s *stager) entry() *ir.Word {
	word := func(code []ir.Instr) *ir.Word {
		w := s.in.Dict.NewWord(startupName, code[0].Pos)
		w.Startup, w.Library, w.Code = true, false, append(code, ir.Instr{Op: ir.Exit, Pos: code[len(code)-1].Pos})
		return w
	}
	if len(s.chunks) == 1 {
		return word(s.chunks[0])
	}
	calls := make([]ir.Instr, len(s.chunks))
	for i, chunk := range s.chunks {
		calls[i] = ir.Instr{Op: ir.Call, Callee: word(chunk), Pos: chunk[0].Pos}
		calls[i].Callee.NoInline = true
	}
	return word(calls)
}

func (l *linker) token(xt uint64) {
	if w := l.s.m.TokenWord(xt); w != nil {
		l.Words.Add(w)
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
			l.Words.Add(in.Callee)
		case ir.Const:
			l.number(uint64(in.Arg))
		}
	}
}

// keep copies r into the program's image, and follows the addresses in it.
func (l *linker) keep(r ir.Range) {
	for _, segment := range l.s.in.Space.Image.Read(r) {
		l.image.Write(segment.Addr, segment.Data)
		eval.EachPointer(segment.Addr, segment.Data, func(_ int, x uint64) { l.number(x) })
	}
}

func (l *linker) number(x uint64) {
	if l.AddNumber(x) != nil && l.s.in.Space.Region().Contains(x) {
		l.highest = max(l.highest, x)
	}
}
