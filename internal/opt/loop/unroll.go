package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// The limits of unrolling, in instructions.
const (
	maxUnrolledFully = 96 // a loop that becomes straight code
	maxUnrolled      = 48 // a loop that does several iterations for one test
	maxFactor        = 4
	maxUnrollGrowth  = 600 // of one function
)

// unrolling is a counted loop and how many iterations of it to lay end to end.
type unrolling struct {
	loop      *cfg.Loop
	iv        InductionVar
	limit     *ir.Value
	tripCount int64 // or 0 if it is not known
	factor    int64
	full      bool
}

// UnrollFully turns each short loop with a known trip count into straight code.
func UnrollFully(f *edit.Function, hot edit.FuncSet) bool {
	return unroll(f, func(l *cfg.Loop, defs []*ir.Block) unrolling {
		if !hot.Has(f) && l.Depth == 1 { // it runs once
			return unrolling{}
		}
		return planUnrolling(f, l, defs, true)
	})
}

// UnrollPartly makes short counted loops do several iterations for each test. The loop
// as it was does those that are left over.
func UnrollPartly(f *edit.Function) bool {
	return unroll(f, func(l *cfg.Loop, defs []*ir.Block) unrolling { return planUnrolling(f, l, defs, false) })
}

func unroll(f *edit.Function, plan func(*cfg.Loop, []*ir.Block) unrolling) bool {
	if len(f.Graph().Loops()) == 0 {
		return false
	}
	var chosen []unrolling
	loops, defs := f.SimplifyLoops(), f.DefBlocks()
	region, budget := make([]int, f.NumBlocks()), maxUnrollGrowth
	deepestFirst := func(a, b *cfg.Loop) int { return b.Depth - a.Depth }
	for _, l := range slices.SortedStableFunc(slices.Values(loops), deepestFirst) {
		u := plan(l, defs)
		if growth := int(u.factor) * loopCost(l); u.factor > 0 && growth <= budget {
			chosen, budget = append(chosen, u), budget-growth
			for _, b := range l.Blocks {
				region[b.ID] = len(chosen)
			}
		}
	}
	// A limit that is made in another of these loops would be a different value in each copy of that one.
	chosen = slices.DeleteFunc(chosen, func(u unrolling) bool {
		return !u.full && !u.limit.IsLiteral() && region[defs[u.limit.ID].ID] != 0
	})
	if len(chosen) == 0 {
		return false
	}
	f.DemoteLiveOuts(region)
	c := edit.NewCopier(f, f.Func)
	for _, u := range chosen {
		layCopies(f, c, u)
	}
	return true
}

func planUnrolling(f *edit.Function, l *cfg.Loop, defs []*ir.Block, full bool) unrolling {
	u := unrolling{loop: l, full: full}
	if l.Height > 1 {
		return u
	}
	if u.iv, u.limit = CountedBy(f, l, defs); u.limit == nil || u.iv.Step.Op != ir.Const {
		return u
	}
	size, step := int64(max(loopCost(l)-3, 1)), u.iv.Step.Const
	count := TripCount(u.iv, u.limit)
	if u.tripCount = count; full {
		if count > 0 && count <= maxUnrolledFully/size {
			u.factor = count
		}
		return u
	}
	_, evenStep := ir.Log2(max(step, -step))
	calls := slices.ContainsFunc(l.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return !v.IsPure() && !v.IsAccess() })
	})
	if calls || max(step, -step) > 1<<32 || count == 0 && (!evenStep || len(l.Blocks) > 1 || f.Word.Library) {
		return u
	}
	for factor := int64(maxFactor); factor > 1 && u.factor == 0; factor /= 2 {
		if factor*size <= maxUnrolled && (count == 0 || count >= 2*factor) {
			u.factor = factor
		}
	}
	return u
}

// layCopies puts copies of a loop's blocks ahead of it.
func layCopies(f *edit.Function, c *edit.Copier, u unrolling) {
	l, latch := u.loop, u.loop.Latch()
	entry, site := l.Entry(), latch.From.Site
	start := *entry.Edge()
	onward := entry.Edge()
	var first, last *ir.Block
	for i := range u.factor {
		c.Open(l.Blocks)
		for _, b := range l.Blocks {
			c.Fill(c.Block(b), b)
		}
		if onward.To = c.Block(l.Header); i == 0 {
			first = onward.To
		}
		if last = c.Block(latch.From); i < u.factor-1 {
			last.SetGoto(site, last.Succs[latch.Index])
			onward = &last.Succs[0]
		}
	}
	again, done, next := last.Succs[latch.Index], last.Succs[1-latch.Index], c.Value(u.iv.next)
	c.Close(l.Blocks)
	if u.full {
		last.SetGoto(site, done)
		return
	}
	// The copies run until the induction variable is at middle.
	pre, rest := f.At(entry.From, site), f.At(f.NewBlock(), site)
	from, limit := start.Args[slices.Index(l.Header.Params, u.iv.Param)], u.limit
	step := u.iv.Step.Const
	var middle *ir.Value
	if u.tripCount > 0 {
		middle = pre.With(ir.Add, from, (u.tripCount-u.tripCount%u.factor)*step)
	} else if step > 0 {
		middle = pre.Make(ir.Add, from, pre.With(ir.And, pre.Make(ir.Sub, limit, from), -step*u.factor))
	} else {
		middle = pre.Make(ir.Sub, from, pre.With(ir.And, pre.Make(ir.Sub, from, limit), step*u.factor))
	}
	entry.From.SetIf(site, pre.Make(ir.Ne, middle, from), ir.Edge{To: first, Args: slices.Clone(start.Args)}, start)
	last.SetIf(site, f.Append(last, site, ir.Ne, next, middle),
		ir.Edge{To: first, Args: slices.Clone(again.Args)}, ir.Edge{To: rest.Block})
	again.To, again.Args[slices.Index(l.Header.Params, u.iv.Param)] = l.Header, middle
	rest.Block.SetIf(site, rest.Make(ir.Ne, middle, limit), again, done)
}

func loopCost(l *cfg.Loop) int {
	total := 0
	for _, b := range l.Blocks {
		total += edit.BlockCost(b)
	}
	return total
}
