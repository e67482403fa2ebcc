package ranges

import (
	"slices"

	"forthc/internal/escape"
	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
	"forthc/ir/cfg"
)

// Analysis finds the interval of each cell, at each point of a function. It walks down
// the dominator tree, and each branch that it passes narrows the values that
// were tested and relates them to each other.
//
// A parameter of a loop's header is first guessed not to turn negative or zero. A walk
// then checks the guesses against what the back edges bring, and is repeated
// without those that fail. Induction variables are worked out instead (bounds.go).
type Analysis struct {
	*edit.Function
	g    *cfg.Graph
	defs []*ir.Block
	zero *ir.Value

	passed Summary
	// ExactAddresses is for a user that changes nothing. Otherwise an address is taken to be anywhere near
	// its place, so that nothing made from it can be replaced by a number, which would have no origin.
	ExactAddresses bool

	Loaded func(*ir.Value) (int64, bool) // if it is not nil, it may tell what a load gives

	// By the ID of a value:
	now      []interval.Interval
	brought  []interval.Interval // to a parameter, by the edges walked so far
	supposed []interval.Interval // of a parameter, for this walk; once it is checked, what holds for certain
	doubted  []bool

	// An interval cannot say "not zero", which is what a division wants to know.
	zeroBrought, zeroSupposed, zeroDoubted []bool

	relations map[[2]int]interval.Relation // by the IDs of two values, the lower first
	log       []learned
	checked   bool
}

// learned holds what was known before a fact was added.
type learned struct {
	pair     [2]int // the same ID twice for an interval
	interval interval.Interval
	relation interval.Relation
}

// maxGuesses is how many walks may fail before all guesses are given up.
const maxGuesses = 3

// New readies the analysis of a clean function.
func New(f *edit.Function, passed Summary) *Analysis {
	zero := f.Constant(0)
	n := f.NumValues()
	return &Analysis{
		Function: f, g: f.Graph(), defs: f.DefBlocks(), zero: zero, passed: passed, relations: map[[2]int]interval.Relation{},
		now: make([]interval.Interval, n), brought: make([]interval.Interval, n),
		supposed: make([]interval.Interval, n), doubted: make([]bool, n),
		zeroBrought: make([]bool, n), zeroSupposed: make([]bool, n), zeroDoubted: make([]bool, n),
	}
}

// Run calls change for each value, as Function.Rewrite does, and terminator for each block. Both may
// ask what holds there.
func (r *Analysis) Run(change func(edit.Builder, *ir.Value) *ir.Value, terminator func(*ir.Block) bool) (changed bool) {
	for walks := 1; slices.ContainsFunc(r.g.Order, r.g.HasBackEdge) && !r.checked; walks++ {
		r.walk(func(b *ir.Block) {
			for _, v := range b.Values {
				r.define(v)
			}
		})
		r.check(walks == maxGuesses)
	}
	r.walk(func(b *ir.Block) {
		changed = r.Rewrite(b, func(at edit.Builder, v *ir.Value) *ir.Value {
			r.define(v)
			return change(at, v)
		}) || changed
		changed = terminator != nil && terminator(b) || changed
	})
	return changed
}

func (r *Analysis) walk(visit func(*ir.Block)) {
	for i := range r.brought {
		r.brought[i] = interval.Empty
	}
	clear(r.zeroBrought)
	open := r.g.NewScopes()
	for _, b := range r.g.Preorder {
		r.undo(open.Enter(b, len(r.log)))
		preds := r.g.Preds(b)
		if len(preds) == 1 {
			r.follow(preds[0])
		}
		for i, p := range b.Params {
			switch {
			case p.Class != ir.Cell:
				r.now[p.ID] = interval.Full
			case len(preds) == 0:
				r.now[p.ID] = r.passed.of(channel{r.Func, false, int64(i)})
			case r.g.HasBackEdge(b):
				r.enterLoop(b, i)
			default:
				r.now[p.ID] = r.brought[p.ID]
				r.excludeZero(p, r.zeroBrought[p.ID])
			}
		}
		visit(b)
		for i, e := range b.Succs {
			if mark := len(r.log); len(e.Args) > 0 {
				r.follow(cfg.Pred{From: b, Index: i})
				for j, p := range e.To.Params {
					r.brought[p.ID] = r.brought[p.ID].Union(r.Of(e.Args[j]))
					r.zeroBrought[p.ID] = r.zeroBrought[p.ID] || r.relation(e.Args[j], r.zero)&interval.Equal != 0
				}
				r.undo(mark)
			}
		}
	}
	r.undo(0)
}

func (r *Analysis) enterLoop(header *ir.Block, index int) {
	p := header.Params[index]
	counted := r.inductionBounds(header, index)
	if !r.checked {
		r.supposed[p.ID], r.zeroSupposed[p.ID] = interval.Full, r.zeroBrought[p.ID] || r.zeroDoubted[p.ID]
		if r.brought[p.ID].Lo >= 0 && counted.Lo < 0 && !r.doubted[p.ID] {
			r.supposed[p.ID] = interval.NonNegative
		}
	}
	r.now[p.ID] = r.supposed[p.ID].Intersect(counted)
	r.excludeZero(p, r.zeroSupposed[p.ID])
}

func (r *Analysis) excludeZero(p *ir.Value, possible bool) {
	if !possible && r.Of(p).Contains(0) {
		r.learn(edit.Comparison{X: p, Y: r.zero, Ways: interval.Unequal})
	}
}

// check compares the guesses with what the last walk found.
func (r *Analysis) check(giveUp bool) {
	r.checked = true
	for _, b := range r.g.Order {
		for i := 0; i < len(b.Params) && r.g.HasBackEdge(b); i++ {
			id := b.Params[i].ID
			if r.supposed[id] == interval.NonNegative && r.brought[id].Lo < 0 {
				r.doubted[id], r.checked = true, false
			}
			if !r.zeroSupposed[id] && r.zeroBrought[id] && b.Params[i].Class == ir.Cell {
				r.zeroDoubted[id], r.checked = true, false
			}
			r.supposed[id], r.doubted[id] = r.brought[id], r.doubted[id] || giveUp
			r.zeroSupposed[id], r.zeroDoubted[id] = r.zeroBrought[id], r.zeroDoubted[id] || giveUp
		}
	}
}

// Of returns the interval of v here. In code that cannot run, it may be any interval.
func (r *Analysis) Of(v *ir.Value) interval.Interval {
	switch {
	case v.IsKnown():
		return r.ofItem(v.Item())
	case v.Class != ir.Cell || v.ID >= len(r.now) || r.now[v.ID].IsEmpty():
		return interval.Full
	}
	return r.now[v.ID]
}

func (r *Analysis) ofItem(x ir.Item) interval.Interval {
	exact := interval.Exactly(int64(x.Bits))
	if x.Origin == nil || r.ExactAddresses {
		return exact
	}
	return exact.Plus(interval.Interval{Lo: -escape.MaxAlignment, Hi: escape.MaxAlignment})
}

func (r *Analysis) define(v *ir.Value) {
	found := interval.Full
	switch {
	case v.Class != ir.Cell || len(v.Args) == 0:
	case v.Op == ir.Load64 && r.Loaded != nil:
		if n, ok := r.Loaded(v); ok {
			found = interval.Exactly(n)
		}
	case v.Op == ir.Load64 && v.Args[0].Op == ir.Addr && v.Args[0].Const%8 == 0:
		found = r.passed.of(channel{index: alias.CellsOf(v)[0]})
	case v.Op == ir.Result:
		found = r.passed.of(channel{v.Args[0].Callee, true, v.Const})
	case v.Op.IsIntComparison():
		if outcome, known := r.decide(v); known {
			found = interval.Exactly(int64(ir.Flag(outcome)))
		} else {
			found = interval.Flags
		}
	case v.Op == ir.Select:
		found = r.ofSelected(v.Args[1], v.Args[0], true).Union(r.ofSelected(v.Args[2], v.Args[0], false))
	case v.Op == ir.Mismatch:
		found = r.Of(v.Args[2]).Masked()
	case v.Op == ir.FindByte:
		found = r.Of(v.Args[1]).Masked()
	case v.Op == ir.Mul && v.Args[0] == v.Args[1]:
		if found = r.Of(v.Args[0]).Times(r.Of(v.Args[0])); found != interval.Full {
			found.Lo = max(found.Lo, 0)
		}
	default:
		found = interval.Apply(v.Op, r.Of(v.Args[0]), r.Of(v.Args[len(v.Args)-1]))
	}
	r.now[v.ID] = found
}

func (r *Analysis) ofSelected(v, condition *ir.Value, outcome bool) interval.Interval {
	defer r.undo(len(r.log))
	r.assume(condition, outcome, 0)
	return r.Of(v)
}

// relation returns the ways that x and y may compare here.
func (r *Analysis) relation(x, y *ir.Value) interval.Relation {
	ways := r.Of(x).Relation(r.Of(y))
	if x.ID > y.ID {
		return ways &^ r.relations[[2]int{y.ID, x.ID}].Mirrored()
	}
	return ways &^ r.relations[[2]int{x.ID, y.ID}]
}

// decide returns whether a condition holds here, if that is known.
func (r *Analysis) decide(condition *ir.Value) (outcome, known bool) {
	t := r.ComparisonOf(condition, true)
	return r.relation(t.X, t.Y).Decide(t.Ways)
}

// follow learns what taking an edge tells.
func (r *Analysis) follow(p cfg.Pred) {
	if b := p.From; b.Kind == ir.If {
		r.assume(b.Control, p.Index == 0, 0)
	} else if b.Kind == ir.Switch && p.Index < len(b.Succs)-1 {
		r.narrow(b.Control, interval.Exactly(int64(p.Index)))
	}
}

func (r *Analysis) assume(condition *ir.Value, outcome bool, depth int) {
	const maxDepth = 3
	t := r.ComparisonOf(condition, outcome)
	r.learn(t)
	if condition.Op.IsIntComparison() {
		r.narrow(condition, interval.Exactly(int64(ir.Flag(outcome))))
	}
	if depth < maxDepth && (condition.Op == ir.And && outcome || condition.Op == ir.Or && !outcome) {
		r.assume(condition.Args[0], outcome, depth+1)
		r.assume(condition.Args[1], outcome, depth+1)
	}
}

// learn notes that a test holds. The table has the ways that are ruled out.
func (r *Analysis) learn(t edit.Comparison) {
	if t.X.ID > t.Y.ID {
		t = t.Mirrored()
	}
	if t.X == t.Y {
		return
	}
	pair := [2]int{t.X.ID, t.Y.ID}
	r.log = append(r.log, learned{pair: pair, relation: r.relations[pair]})
	r.relations[pair] |= interval.Unrelated &^ t.Ways
	ways, x, y := r.relation(t.X, t.Y), r.Of(t.X), r.Of(t.Y)
	r.narrow(t.X, x.Where(ways, y))
	r.narrow(t.Y, y.Where(ways.Mirrored(), x))
}

func (r *Analysis) narrow(v *ir.Value, to interval.Interval) {
	if to = to.Intersect(r.Of(v)); to == r.Of(v) || to.IsEmpty() || v.ID >= len(r.now) {
		return
	}
	r.log = append(r.log, learned{pair: [2]int{v.ID, v.ID}, interval: r.now[v.ID]})
	r.now[v.ID] = to
	if x, n, ok := v.WithConstant(ir.Add); ok {
		r.narrow(x, to.Minus(interval.Exactly(n)))
	}
}

func (r *Analysis) undo(keep int) {
	for _, l := range slices.Backward(r.log[keep:]) {
		switch {
		case l.pair[0] == l.pair[1]:
			r.now[l.pair[0]] = l.interval
		case l.relation == 0:
			delete(r.relations, l.pair)
		default:
			r.relations[l.pair] = l.relation
		}
	}
	r.log = r.log[:keep]
}
