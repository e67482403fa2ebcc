package stage

import (
	"cmp"
	"iter"
	"slices"

	"forthc/internal/escape"
	"forthc/internal/graph"
	"forthc/internal/interp"
	"forthc/internal/space"
	"forthc/ir"
)

// linker finds the words and objects that the program can reach.
type linker struct {
	*space.Space
	words   graph.Set[*ir.Word]
	objects *escape.Set
}

// AddressesIn makes a linker the escape.Memory of the image.
func (l *linker) AddressesIn(r ir.Range) iter.Seq2[uint64, ir.Item] { return l.Image.AddressesIn(r) }

// link makes the program that starts at entry, of what in has loaded. If keep is set, it holds the unused definitions too.
func link(in *interp.Interp, entry *ir.Word, keep bool) *ir.Program {
	p := &ir.Program{Entry: entry, Uncaught: in.Dict.Builtin(ir.LibUncaught).Word(), Defined: in.Defined(), Files: in.Reader.Files}
	l := &linker{Space: in.Space}
	l.objects = escape.NewSet(l)
	l.words.Add(p.Entry)
	l.words.Add(p.Uncaught)
	if keep {
		for _, w := range p.Defined {
			l.words.Add(w)
		}
	}
	for _, o := range in.Machine.Escaped() {
		o.Escaped = true
	}
	for _, o := range l.All() {
		// The distance between two objects of data space can cover those between them, so all of that stays.
		if o.Escaped || o.Addr >= ir.DataBase && o.Kind != ir.ValueObject && o.Kind != ir.DeferObject && !l.HasEnded(o) {
			l.objects.Add(o)
		}
	}
	l.close()

	byID := func(a, b *ir.Word) int { return cmp.Compare(a.ID, b.ID) }
	p.Words = slices.SortedFunc(slices.Values(l.words.Members()), byID)
	slices.SortFunc(p.Defined, byID)
	l.mapAreas(p)
	trim := newTrimmer(in)
	in.Machine.Memory.Release()
	l.layOut(p)
	trim.apply(p)
	return p
}

// close adds all that the words and the objects lead to.
func (l *linker) close() {
	for done := 0; ; done++ {
		l.objects.Close(func(o *ir.Object) {
			if extent := l.Extent(o); extent != o.Range {
				l.objects.AddContents(extent)
			}
			if o.Word != nil {
				l.words.Add(o.Word)
			}
		})
		if done == l.words.Len() {
			return
		}
		l.follow(l.words.Members()[done])
	}
}

func (l *linker) follow(w *ir.Word) {
	if len(w.Code) == 0 && w.Asm == nil { // the source ended inside it
		w.Code = []ir.Instr{number(0), {Op: ir.Execute}, {Op: ir.Exit}}
	}
	for _, in := range w.Code {
		if l.objects.AddAddress(in.Item()); in.Op == ir.Call {
			l.words.Add(in.Callee)
		}
	}
}

// layOut gives p its objects and their contents.
func (l *linker) layOut(p *ir.Program) {
	merged := l.mergeOverlaps(p)
	ranges := make([]ir.Range, len(p.Objects))
	count := 0
	for i, o := range p.Objects {
		for range l.AddressesIn(o.Range) {
			count++
		}
		ranges[i] = o.Range
	}
	p.Relocations = make([]ir.Relocation, 0, count)
	for _, o := range p.Objects {
		for at, x := range l.AddressesIn(o.Range) {
			if n := len(p.Relocations); n == 0 || p.Relocations[n-1].Addr < at {
				p.Relocations = append(p.Relocations, ir.Relocation{Addr: at, Origin: cmp.Or(merged[x.Origin], x.Origin)})
			}
		}
		if o.Kind == ir.TokenObject {
			p.Tokens = append(p.Tokens, o)
		}
	}
	p.Segments = l.Image.Segments(ranges)
	for _, w := range p.Words {
		for i := range w.Code {
			w.Code[i].Origin = cmp.Or(merged[w.Code[i].Origin], w.Code[i].Origin)
		}
	}
	for i, o := range p.Objects {
		o.ID = i
	}
}

// mergeOverlaps gives p its objects. Those that share memory, as an ended one may with those laid over it, become one.
// It returns the object that stands for each of the others.
func (l *linker) mergeOverlaps(p *ir.Program) map[*ir.Object]*ir.Object {
	objects, merged := slices.Clone(l.objects.Members()), map[*ir.Object]*ir.Object{}
	slices.SortFunc(objects, func(a, b *ir.Object) int { return cmp.Or(cmp.Compare(a.Addr, b.Addr), cmp.Compare(a.ID, b.ID)) })
	for len(objects) > 0 {
		n, hull := 1, l.Extent(objects[0])
		for ; n < len(objects) && objects[n].Addr < hull.End(); n++ {
			hull = hull.Hull(l.Extent(objects[n]))
		}
		group := objects[:n]
		whole := group[max(slices.IndexFunc(group, func(o *ir.Object) bool { return o.Name != "" && !l.HasEnded(o) }), 0)]
		for _, o := range group {
			if o != whole {
				merged[o], whole.Escaped, whole.Mark = whole, whole.Escaped || o.Escaped, whole.Mark || o.Mark
			}
		}
		whole.Range = hull
		p.Objects, objects = append(p.Objects, whole), objects[n:]
	}
	return merged
}

func (l *linker) mapAreas(p *ir.Program) {
	for _, area := range l.Areas() {
		switch r, n := area.Mapped(), len(p.Maps); {
		case r.Size == 0:
		case n > 0 && p.Maps[n-1].End() == r.Addr && r.Addr <= ir.DataBase:
			p.Maps[n-1].Size += r.Size
		default:
			p.Maps = append(p.Maps, r)
		}
	}
}
