package partition

import (
	"slices"

	"forthc/internal/escape"
	"forthc/internal/graph"
	"forthc/ir"
)

// reach is the words and objects that some code leads to, short of its hand-overs.
type reach struct {
	program   *ir.Program
	words     graph.Set[*ir.Word]
	followed  int
	objects   *escape.Set
	handOvers []*ir.Word

	covered map[uint64]uint64 // by area of data space, the address below which all objects are in
	prunes  bool              // the code never uses the interpreter, so that is not followed
}

func newReach(p *ir.Program) *reach {
	return &reach{program: p, objects: escape.NewSet(p), covered: map[uint64]uint64{}}
}

// reachOfStretch returns what a specialized part must hold.
func reachOfStretch(p *ir.Program, stretch *ir.Word) *reach {
	r := newReach(p)
	r.prunes = true
	r.words.Add(p.Uncaught)
	r.words.Add(stretch)
	r.addDisguised()
	return r
}

// addDisguised adds the objects whose addresses the build has made numbers of, since any number may lead to them.
func (r *reach) addDisguised() {
	for _, o := range r.program.Objects {
		if o.Escaped {
			r.objects.Add(o)
		}
	}
	r.close()
}

// addCode adds what an instruction leads to.
func (r *reach) addCode(in ir.Instr) {
	r.follow(in)
	r.close()
}

func (r *reach) follow(in ir.Instr) {
	if r.objects.AddAddress(in.Item()); in.Op == ir.Call && r.words.Add(in.Callee) && isHandOver(in.Callee) {
		r.handOvers = append(r.handOvers, in.Callee)
	}
}

func (r *reach) close() {
	for r.objects.Close(r.visit); r.followed < r.words.Len(); r.objects.Close(r.visit) {
		w := r.words.Members()[r.followed]
		if r.followed++; !isHandOver(w) && !r.isPruned(w) {
			for _, in := range w.Code {
				r.follow(in)
			}
		}
	}
}

// visit adds what a new object leads to, other than by its contents.
// As for the linker, the distance between two objects of data space can cover those between them.
func (r *reach) visit(o *ir.Object) {
	if o.Word != nil {
		r.words.Add(o.Word)
	}
	area := ir.AreaOf(o.Addr)
	if from := max(r.covered[area], area); o.Addr >= ir.DataBase && o.Addr > from {
		r.covered[area] = o.Addr
		for _, below := range r.program.ObjectsIn(ir.Range{Addr: from, Size: o.Addr - from}) {
			if !isCell(below) {
				r.objects.Add(below)
			}
		}
	}
}

func isCell(o *ir.Object) bool { return o.Kind == ir.ValueObject || o.Kind == ir.DeferObject }

// isPruned reports whether w is a way into the interpreter, on a path that the code never takes.
func (r *reach) isPruned(w *ir.Word) bool { return r.prunes && (w.Shapes || w.Is(ir.LibConverse)) }

// hasInterpreter reports whether the code leads to the interpreter all the same, so that a copy would gain nothing.
func (r *reach) hasInterpreter() bool {
	return slices.ContainsFunc(r.words.Members(), func(w *ir.Word) bool {
		return !isHandOver(w) && !r.isPruned(w) && (w.Interprets || w.Is(ir.LibRunThread) || w.MakesTokens())
	})
}
