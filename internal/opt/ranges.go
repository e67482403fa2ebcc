package opt

import (
	"slices"

	"forthc/ir"
)

// ranger finds the interval of each cell, at each point of a word. It walks down
// the dominator tree, and each branch that it passes narrows the values that
// were tested and relates them to each other.
//
// A parameter of a loop's head is first guessed not to turn negative or zero. A walk
// then checks the guesses against what the jumps back bring, and is repeated
// without those that fail. Counters are worked out instead (bounds.go).
type ranger struct {
	*word
	g     *flowGraph
	homes []*ir.Block
	zero  *ir.Value

	passed summary
	loaded func(*ir.Value) (int64, bool) // if it is not nil, it may tell what a load gives

	// By the ID of a value:
	now      []interval
	brought  []interval // to a parameter, by the edges walked so far
	supposed []interval // of a parameter, for this walk; once it is checked, what holds for certain
	doubted  []bool

	// An interval cannot say "not zero", which is what a division wants to know.
	zeroBrought, zeroSupposed, zeroDoubted []bool

	relations map[[2]int]relation // by the IDs of two values, the lower first
	log       []learned
	checked   bool
}

// learned holds what was known before a fact was added.
type learned struct {
	pair     [2]int // the same ID twice for an interval
	interval interval
	relation relation
}

// maxGuesses is how many walks may fail before all guesses are given up.
const maxGuesses = 3

// newRanger readies the analysis of a clean function.
func (w *word) newRanger(passed summary) *ranger {
	zero := w.constant(0)
	n := w.NumValues()
	return &ranger{
		word: w, g: w.graph(), homes: w.homes(), zero: zero, passed: passed, relations: map[[2]int]relation{},
		now: make([]interval, n), brought: make([]interval, n), supposed: make([]interval, n), doubted: make([]bool, n),
		zeroBrought: make([]bool, n), zeroSupposed: make([]bool, n), zeroDoubted: make([]bool, n),
	}
}

// run calls change for each value, as word.rewrite does, and ending for each block. Both may ask what holds there.
func (r *ranger) run(change func(builder, *ir.Value) *ir.Value, ending func(*ir.Block) bool) (changed bool) {
	for walks := 1; slices.ContainsFunc(r.g.order, r.g.isReentered) && !r.checked; walks++ {
		r.walk(func(b *ir.Block) {
			for _, v := range b.Values {
				r.define(v)
			}
		})
		r.check(walks == maxGuesses)
	}
	r.walk(func(b *ir.Block) {
		changed = r.rewrite(b, func(at builder, v *ir.Value) *ir.Value {
			r.define(v)
			return change(at, v)
		}) || changed
		changed = ending != nil && ending(b) || changed
	})
	return changed
}

func (r *ranger) walk(visit func(*ir.Block)) {
	for i := range r.brought {
		r.brought[i] = nothing
	}
	clear(r.zeroBrought)
	open := r.g.newScopes()
	for _, b := range r.g.preorder {
		r.undo(open.enter(b, len(r.log)))
		preds := r.g.preds(b)
		if len(preds) == 1 {
			r.follow(preds[0])
		}
		for i, p := range b.Params {
			switch {
			case p.Class != ir.Cell:
				r.now[p.ID] = anything
			case len(preds) == 0:
				r.now[p.ID] = r.passed.of(channel{r.Func, false, int64(i)})
			case r.g.isReentered(b):
				r.enterLoop(b, i)
			default:
				r.now[p.ID] = r.brought[p.ID]
				r.excludeZero(p, r.zeroBrought[p.ID])
			}
		}
		visit(b)
		for i, e := range b.Succs {
			if mark := len(r.log); len(e.Args) > 0 {
				r.follow(pred{b, i})
				for j, p := range e.To.Params {
					r.brought[p.ID] = r.brought[p.ID].union(r.of(e.Args[j]))
					r.zeroBrought[p.ID] = r.zeroBrought[p.ID] || r.relation(e.Args[j], r.zero)&equal != 0
				}
				r.undo(mark)
			}
		}
	}
	r.undo(0)
}

func (r *ranger) enterLoop(head *ir.Block, index int) {
	p := head.Params[index]
	counted := r.counterBounds(head, index)
	if !r.checked {
		r.supposed[p.ID], r.zeroSupposed[p.ID] = anything, r.zeroBrought[p.ID] || r.zeroDoubted[p.ID]
		if r.brought[p.ID].lo >= 0 && counted.lo < 0 && !r.doubted[p.ID] {
			r.supposed[p.ID] = nonNegative
		}
	}
	r.now[p.ID] = r.supposed[p.ID].meet(counted)
	r.excludeZero(p, r.zeroSupposed[p.ID])
}

func (r *ranger) excludeZero(p *ir.Value, possible bool) {
	if !possible && r.of(p).has(0) {
		r.learn(test{p, r.zero, unequal})
	}
}

// check compares the guesses with what the last walk found.
func (r *ranger) check(giveUp bool) {
	r.checked = true
	for _, b := range r.g.order {
		for i := 0; i < len(b.Params) && r.g.isReentered(b); i++ {
			id := b.Params[i].ID
			if r.supposed[id] == nonNegative && r.brought[id].lo < 0 {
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

// of returns the interval of v here. In code that cannot run, it may be any interval.
func (r *ranger) of(v *ir.Value) interval {
	switch {
	case v.Op == ir.Const:
		return exactly(v.Const)
	case v.Class != ir.Cell || v.ID >= len(r.now) || r.now[v.ID].isEmpty():
		return anything
	}
	return r.now[v.ID]
}

func (r *ranger) define(v *ir.Value) {
	found := anything
	switch {
	case v.Class != ir.Cell || len(v.Args) == 0:
	case v.Op == ir.Load64 && r.loaded != nil:
		if n, ok := r.loaded(v); ok {
			found = exactly(n)
		}
	case v.Op == ir.Load64 && v.Args[0].Op == ir.Const && v.Args[0].Const%8 == 0:
		found = r.passed.of(channel{index: cellsOf(v)[0]})
	case v.Op == ir.Result:
		found = r.passed.of(channel{v.Args[0].Callee, true, v.Const})
	case isIntComparison(v.Op):
		if outcome, known := r.decide(v); known {
			found = exactly(int64(ir.Flag(outcome)))
		} else {
			found = flagValues
		}
	case v.Op == ir.Select:
		found = r.ofSelected(v.Args[1], v.Args[0], true).union(r.ofSelected(v.Args[2], v.Args[0], false))
	case v.Op == ir.Mismatch:
		found = r.of(v.Args[2]).masked()
	case v.Op == ir.FindByte:
		found = r.of(v.Args[1]).masked()
	case v.Op == ir.Mul && v.Args[0] == v.Args[1]:
		if found = r.of(v.Args[0]).times(r.of(v.Args[0])); found != anything {
			found.lo = max(found.lo, 0)
		}
	default:
		found = operate(v.Op, r.of(v.Args[0]), r.of(v.Args[len(v.Args)-1]))
	}
	r.now[v.ID] = found
}

func (r *ranger) ofSelected(v, condition *ir.Value, outcome bool) interval {
	defer r.undo(len(r.log))
	r.assume(condition, outcome, 0)
	return r.of(v)
}

// relation returns the ways that x and y may compare here.
func (r *ranger) relation(x, y *ir.Value) relation {
	ways := r.of(x).relation(r.of(y))
	if x.ID > y.ID {
		return ways &^ r.relations[[2]int{y.ID, x.ID}].mirrored()
	}
	return ways &^ r.relations[[2]int{x.ID, y.ID}]
}

// decide returns whether a condition holds here, if that is known.
func (r *ranger) decide(condition *ir.Value) (outcome, known bool) {
	t := r.testOf(condition, true)
	return r.relation(t.x, t.y).decide(t.ways)
}

// follow learns what taking an edge tells.
func (r *ranger) follow(p pred) {
	if b := p.from; b.Kind == ir.If {
		r.assume(b.Control, p.index == 0, 0)
	} else if b.Kind == ir.Switch && p.index < len(b.Succs)-1 {
		r.narrow(b.Control, exactly(int64(p.index)))
	}
}

func (r *ranger) assume(condition *ir.Value, outcome bool, depth int) {
	const maxDepth = 3
	t := r.testOf(condition, outcome)
	r.learn(t)
	if isIntComparison(condition.Op) {
		r.narrow(condition, exactly(int64(ir.Flag(outcome))))
	}
	if depth < maxDepth && (condition.Op == ir.And && outcome || condition.Op == ir.Or && !outcome) {
		r.assume(condition.Args[0], outcome, depth+1)
		r.assume(condition.Args[1], outcome, depth+1)
	}
}

// learn notes that a test holds. The table has the ways that are ruled out.
func (r *ranger) learn(t test) {
	if t.x.ID > t.y.ID {
		t = t.mirrored()
	}
	if t.x == t.y {
		return
	}
	pair := [2]int{t.x.ID, t.y.ID}
	r.log = append(r.log, learned{pair: pair, relation: r.relations[pair]})
	r.relations[pair] |= unrelated &^ t.ways
	ways, x, y := r.relation(t.x, t.y), r.of(t.x), r.of(t.y)
	r.narrow(t.x, x.where(ways, y))
	r.narrow(t.y, y.where(ways.mirrored(), x))
}

func (r *ranger) narrow(v *ir.Value, to interval) {
	if to = to.meet(r.of(v)); to == r.of(v) || to.isEmpty() || v.ID >= len(r.now) {
		return
	}
	r.log = append(r.log, learned{pair: [2]int{v.ID, v.ID}, interval: r.now[v.ID]})
	r.now[v.ID] = to
	if x, n, ok := withConstant(v, ir.Add); ok {
		r.narrow(x, to.minus(exactly(n)))
	}
}

func (r *ranger) undo(keep int) {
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
