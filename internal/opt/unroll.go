package opt

import (
	"slices"

	"forthc/ir"
)

// The limits of unrolling, in instructions.
const (
	maxUnrolledWhole = 96 // a loop that becomes straight code
	maxUnrolled      = 48 // a loop that does several rounds for one test
	maxRoundsInOne   = 4
	maxUnrollGrowth  = 600 // of one word
)

// unrolling is a counted loop and how many rounds of it to lay end to end.
type unrolling struct {
	loop    *loop
	counter counter
	limit   *ir.Value
	count   int64 // how many rounds the loop takes in all, or 0 if that is not known
	rounds  int64
	whole   bool
}

// unrollWhole turns each short loop with a known number of rounds into straight code.
func (w *word) unrollWhole(hot funcSet) bool {
	return w.unroll(func(l *loop, homes []*ir.Block) unrolling {
		if !hot.has(w) && l.depth == 1 { // it runs once
			return unrolling{}
		}
		return w.planUnrolling(l, homes, true)
	})
}

// unrollLoops makes short counted loops do several rounds for each test. The loop
// as it was does those that are left over.
func (w *word) unrollLoops() bool {
	return w.unroll(func(l *loop, homes []*ir.Block) unrolling { return w.planUnrolling(l, homes, false) })
}

func (w *word) unroll(plan func(*loop, []*ir.Block) unrolling) bool {
	if len(w.graph().findLoops()) == 0 {
		return false
	}
	var chosen []unrolling
	loops, homes := w.tidyLoops(), w.homes()
	region, budget := make([]int, w.NumBlocks()), maxUnrollGrowth
	deepestFirst := func(a, b *loop) int { return b.depth - a.depth }
	for _, l := range slices.SortedStableFunc(slices.Values(loops), deepestFirst) {
		u := plan(l, homes)
		if growth := int(u.rounds) * l.cost(); u.rounds > 0 && growth <= budget {
			chosen, budget = append(chosen, u), budget-growth
			for _, b := range l.blocks {
				region[b.ID] = len(chosen)
			}
		}
	}
	// A limit that is made in another of these loops would be a different value in each copy of that one.
	chosen = slices.DeleteFunc(chosen, func(u unrolling) bool {
		return !u.whole && !isLiteral(u.limit) && region[homes[u.limit.ID].ID] != 0
	})
	if len(chosen) == 0 {
		return false
	}
	w.isolate(region)
	c := newCopier(w, w.Func)
	for _, u := range chosen {
		w.layRounds(c, u)
	}
	return true
}

func (w *word) planUnrolling(l *loop, homes []*ir.Block, whole bool) unrolling {
	u := unrolling{loop: l, whole: whole}
	if l.height > 1 {
		return u
	}
	if u.counter, u.limit = w.countedBy(l, homes); u.limit == nil || u.counter.step.Op != ir.Const {
		return u
	}
	size, step := int64(max(l.cost()-3, 1)), u.counter.step.Const
	count := knownRounds(u.counter, u.limit)
	if u.count = count; whole {
		if count > 0 && count <= maxUnrolledWhole/size {
			u.rounds = count
		}
		return u
	}
	_, evenStep := exponent(max(step, -step))
	calls := slices.ContainsFunc(l.blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return !isPure(v) && !isAccess(v) })
	})
	if calls || max(step, -step) > 1<<32 || count == 0 && (!evenStep || len(l.blocks) > 1 || w.Word.Library) {
		return u
	}
	for rounds := int64(maxRoundsInOne); rounds > 1 && u.rounds == 0; rounds /= 2 {
		if rounds*size <= maxUnrolled && (count == 0 || count >= 2*rounds) {
			u.rounds = rounds
		}
	}
	return u
}

// knownRounds returns how many rounds a counter takes to reach a limit, or 0.
func knownRounds(c counter, limit *ir.Value) int64 {
	a, from := splitOffset(c.start)
	b, to := splitOffset(limit)
	if a.Op == ir.Const && b.Op == ir.Const {
		from, to = a.Const, b.Const
	} else if a != b {
		return 0
	}
	if step := c.step.Const; step != 0 && (to-from)%step == 0 {
		return max((to-from)/step, 0)
	}
	return 0
}

// layRounds puts copies of a loop's blocks ahead of it.
func (w *word) layRounds(c *copier, u unrolling) {
	l, latch := u.loop, u.loop.latch()
	entry, site := l.entry(), latch.from.Site
	start := *entry.edge()
	onward := entry.edge()
	var first, last *ir.Block
	for round := range u.rounds {
		c.open(l.blocks)
		for _, b := range l.blocks {
			c.fill(c.blocks[b.ID], b)
		}
		if onward.To = c.blocks[l.head.ID]; round == 0 {
			first = onward.To
		}
		if last = c.blocks[latch.from.ID]; round < u.rounds-1 {
			jump(last, site, last.Succs[latch.index])
			onward = &last.Succs[0]
		}
	}
	again, done, next := last.Succs[latch.index], last.Succs[1-latch.index], c.value(u.counter.next)
	c.close(l.blocks)
	if u.whole {
		jump(last, site, done)
		return
	}
	// The copies run until the counter is at middle.
	ahead, rest := w.at(entry.from, site), w.at(w.NewBlock(), site)
	from, limit := start.Args[slices.Index(l.head.Params, u.counter.param)], u.limit
	step := u.counter.step.Const
	var middle *ir.Value
	if u.count > 0 {
		middle = ahead.with(ir.Add, from, (u.count-u.count%u.rounds)*step)
	} else if step > 0 {
		middle = ahead.make(ir.Add, from, ahead.with(ir.And, ahead.make(ir.Sub, limit, from), -step*u.rounds))
	} else {
		middle = ahead.make(ir.Sub, from, ahead.with(ir.And, ahead.make(ir.Sub, from, limit), step*u.rounds))
	}
	branch(entry.from, site, ahead.make(ir.Ne, middle, from), ir.Edge{To: first, Args: slices.Clone(start.Args)}, start)
	branch(last, site, w.add(last, site, ir.Ne, next, middle), ir.Edge{To: first, Args: slices.Clone(again.Args)}, ir.Edge{To: rest.block})
	again.To, again.Args[slices.Index(l.head.Params, u.counter.param)] = l.head, middle
	branch(rest.block, site, rest.make(ir.Ne, middle, limit), again, done)
}
