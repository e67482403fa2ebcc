// Package maywrite finds what a word may write, when the build skips it.
//
// A word goes in, with the build's stacks and memory as they are when it would run. Out comes
// its may-write Set, which makes that memory unknown, and says whether the word may shape.
//
// What the word writes by name or through an operand is unknown afterwards. An object that has
// escaped into skipped code stays so for good: any later skipped word may write it through a stored
// address, or run it if it is a token. What only that can change is assumed to be as it was.
//
// Package escape gives the effects of each function, and summary.go adds up those of its callees.
// A word costs only what is new since the last: its sets share their parts (idset.go), and each object
// has a history of the build's stores to it (target.go). The order of operations is ignored, except
// to prove that BASE is put back (base.go).
package maywrite

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/escape"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/ir"
)

// Analysis is what is remembered from one skipped word to the next.
type Analysis struct {
	in      *interp.Interp
	targets *targets
	code    *summarizer
	proofs  map[uint64]*baseProofs // by the value of BASE

	escaped *escape.Set
	world
	lends         bool // an escaped token can take addresses off its caller's return stack
	exposed       bool // Expose has been called
	opened, wrote bool // skipped code may have done so to some file
}

// world is what skipped code can do with the objects that have escaped.
type world struct {
	reach     summary    // of reading and writing them all
	tokens    []*ir.Word // those that the tokens among them run
	running   summary    // of the first so many of those
	summed    int
	disguised int // how many of the evaluator's escaped objects have been added
}

// New returns an Analysis of the program that in is loading, whose library is complete.
func New(in *interp.Interp) *Analysis {
	a := &Analysis{in: in, escaped: escape.NewSet(&in.Machine.Memory)}
	a.targets = &targets{ids: map[target]int{}, histories: map[*ir.Object]*history{}, generation: 1}
	a.forgetCode()
	return a
}

// forgetCode drops what is known of words.
func (a *Analysis) forgetCode() {
	effects := effect.New()
	if a.lends {
		effects = effect.NewLending()
	}
	a.code, a.proofs = newSummarizer(a.in, a.targets, effects), map[uint64]*baseProofs{}
}

// HasEscaped reports whether skipped code may have the address of o.
func (a *Analysis) HasEscaped(o *ir.Object) bool { return a.escaped.Has(o) }

// Stored must be told of all that the build stores, or comes to know otherwise.
func (a *Analysis) Stored(r ir.Range) {
	for _, o := range a.in.Space.ObjectsIn(r) {
		a.targets.stored(o, r)
	}
}

// Resized must be told of the objects that end or grow, other than by ALLOT.
func (a *Analysis) Resized(objects []*ir.Object) {
	for _, o := range objects {
		a.targets.resized(o)
	}
}

// Of returns what w, a stretch of top-level code, may write if it runs now. If it may shape, that
// is all that the result tells. The caller must Apply the result or Discard it.
func (a *Analysis) Of(w *ir.Word) *Set { return a.of(w, false) }

// OfUse is Of for code that the executable runs with the run-time interpreter at hand.
func (a *Analysis) OfUse(w *ir.Word) *Set { return a.of(w, true) }

func (a *Analysis) of(w *ir.Word, interprets bool) *Set {
	lent := a.lends
	s := a.analyze(w, interprets)
	if s.named.has(incomplete) || a.lends != lent { // a word that lacked its code may have it by now
		s.Discard()
		a.forgetCode()
		s = a.analyze(w, interprets)
	}
	return s
}

// MayShape reports whether w may shape the program if it runs now.
func (a *Analysis) MayShape(w *ir.Word) bool {
	if code := a.code.of(a.code.lowered.Func(w)); !code.has(incomplete) && (code.has(shapes) || !code.has(executes)) {
		return code.has(shapes)
	}
	s := a.Of(interp.Action{Code: []ir.Instr{{Op: ir.Call, Callee: w}}}.Word())
	s.Discard()
	return s.Shapes
}

// Expose lets the objects of some addresses escape, which the run-time interpreter can name.
func (a *Analysis) Expose(items []ir.Item) {
	a.exposed = true
	for _, x := range items {
		a.escaped.AddAddress(x)
	}
	a.grow()
}

func (a *Analysis) analyze(w *ir.Word, interprets bool) *Set {
	s := &Set{analysis: a, word: w, interprets: interprets, before: a.world, members: len(a.escaped.Members())}
	s.Stacks = a.code.effects.Summary(w)
	f := a.code.lowered.Func(w)
	passed, others := a.operands(f, s.Stacks.Stacks[ir.Cell])
	named, own := a.code.ofCall(f, passed)
	s.named, s.own, s.passed = named, named.traits, passed
	if interprets {
		s.named.traits |= writesEscaped | changesFiles
	}
	for _, x := range others {
		if a.escaped.AddAddress(x); x.Origin != nil {
			s.operands = append(s.operands, x.Origin)
		}
	}
	s.operands = append(s.operands, own.Escaped...)
	s.close()

	all := s.all()
	s.Shapes = all.has(shapes) || all.has(writesEscaped) && a.reach.has(shapes)
	for i, o := range a.in.System.Objects {
		if (all.system|a.reach.system)&(1<<i) != 0 {
			s.System = append(s.System, o)
		}
	}
	return s
}

// operands returns the items that f gets in registers, and the others that it can reach.
func (a *Analysis) operands(f *ir.Func, change effect.Change) (passed, others []ir.Item) {
	data := &a.in.Machine.Data
	count := max(change.In, f.Sig.In)
	if change.Deep {
		count = max(count, data.Len())
	}
	items := data.From(max(data.Len()-count, 0))
	items = slices.Concat(make([]ir.Item, count-len(items)), items)
	return items[count-f.Sig.In:], items[:count-f.Sig.In]
}

// expose lets objects escape by the targets of s that have not done so yet.
func (a *Analysis) expose(s *summary) {
	a.targets.visit(s.exposes, 0, func(id int) {
		switch t := a.targets.list[id]; {
		case t.kind == escapes:
			a.escaped.Add(t.object)
		case t.kind == spans:
			a.escaped.AddRange(t.at)
		case t.at.Size > 0:
			a.escaped.AddContents(t.at)
		default:
			for _, part := range a.targets.toScan(t.object) {
				a.escaped.AddContents(part)
			}
		}
		a.keepCurrent(id)
	})
}

// keepCurrent has a target visited every time, if the stores that bear on it are not reported for its object.
func (a *Analysis) keepCurrent(id int) {
	switch t := a.targets.list[id]; {
	case t.kind == escapes, t.kind == spans:
	case a.in.Space.HasEnded(t.object), a.in.System.Contains(t.object.Addr), t.at.Size > 0 && !t.object.Covers(t.at):
		a.targets.resized(t.object)
	}
}

// grow follows the objects that have newly escaped.
func (a *Analysis) grow() {
	for _, o := range a.in.Machine.Escaped()[a.disguised:] {
		a.escaped.Add(o)
	}
	a.disguised = len(a.in.Machine.Escaped())
	a.expose(&a.reach)
	a.escaped.Visit(func(o *ir.Object) {
		a.code.note(&a.reach, target{kind: reads, object: o})
		a.code.note(&a.reach, target{kind: writes, object: o})
		for _, part := range a.targets.toScan(o) {
			a.escaped.AddContents(part)
		}
		if o.Word != nil {
			a.tokens, a.lends = append(a.tokens, o.Word), a.lends || o.Word.Macro
		}
	})
}

// isKnown reports whether the cell at addr is known to hold x.
func (a *Analysis) isKnown(addr, x uint64) bool {
	held, why := a.in.Machine.Memory.Peek(addr)
	return why == eval.Known && held.Bits == x
}

// isFresh reports whether r reaches data space for which the build's later stores would go into the image.
func (a *Analysis) isFresh(r ir.Range) bool {
	region := a.in.Space.RegionAt(r.Addr)
	return region != nil && r.End() > max(region.Touched, region.Last().Addr)
}
