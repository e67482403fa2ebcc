package opt

import (
	"slices"

	"forthc/ir"
)

// sinkValues moves each pure value down to the block that is nearest to its
// uses and in no further loop, so that a path which does not need it does not pay for it.
// Then it puts each counter's step as late as can be: the old and the new value can share a register.
func (w *word) sinkValues() bool {
	w.copyOffsets()
	g := w.graph()
	needed := make([]*ir.Block, w.NumValues()) // the block that dominates all uses
	sunk := make([][]*ir.Value, w.NumBlocks()) // last first
	need := func(v *ir.Value, b *ir.Block) {
		if !isLiteral(v) && isPure(v) {
			needed[v.ID] = g.commonDominator(needed[v.ID], b)
		}
	}
	for _, b := range slices.Backward(g.order) {
		eachEndingUse(b, func(use **ir.Value) { need(*use, b) })
		for i, v := range slices.Backward(b.Values) {
			to := b
			if needed[v.ID] != nil {
				to = g.outsideNewLoops(needed[v.ID], b)
			}
			if to != b {
				sunk[to.ID], b.Values[i] = append(sunk[to.ID], v), nil
			}
			for _, arg := range v.Args {
				need(arg, to)
			}
		}
	}
	for _, b := range g.order {
		slices.Reverse(sunk[b.ID])
		b.Values = append(sunk[b.ID], slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == nil })...)
		g.delaySteps(b)
	}
	return false
}

// copyOffsets gives each access its own copy of an offset that only accesses
// use: it costs nothing there, and ahead of a loop it would take a register. The same
// goes for a pointer's step, which can then wait until the old pointer is done with.
func (w *word) copyOffsets() {
	uses := w.useCounts()
	offsetOf := func(v *ir.Value) *ir.Value {
		if !isAccess(v) {
			return nil
		}
		if _, n, ok := withConstant(addressOf(v), ir.Add); !ok || !isReachable(n, v) {
			return nil
		}
		return addressOf(v)
	}
	for _, v := range w.values() {
		if addr := offsetOf(v); addr != nil {
			uses[addr.ID]--
		}
	}
	for _, b := range w.Blocks {
		for _, e := range b.Succs {
			for i, next := range e.Args {
				if p := e.To.Params[i]; next.Op == ir.Add && next.Args[0] == p && uses[p.ID] > 1 {
					uses[next.ID] = 0
				}
			}
		}
	}
	for _, b := range w.Blocks {
		w.rewrite(b, func(at builder, v *ir.Value) *ir.Value {
			if addr := offsetOf(v); addr != nil && uses[addr.ID] == 0 {
				v.Args[len(v.Args)-1] = at.make(ir.Add, addr.Args[0], addr.Args[1])
			}
			return nil
		})
	}
	w.dropDeadValues()
}

// maxClimb bounds a search up the dominator tree. Past it, a value stays where it is.
const maxClimb = 64

func (g *flowGraph) commonDominator(a, b *ir.Block) *ir.Block {
	if a == nil {
		return b
	}
	for range maxClimb {
		if g.dominates(a, b) {
			return a
		}
		a = g.parent(a)
	}
	return g.order[0]
}

// outsideNewLoops returns the last block on the way from home down to b that is in no loop but those around home.
func (g *flowGraph) outsideNewLoops(b, home *ir.Block) *ir.Block {
	if !g.dominates(home, b) {
		return home
	}
	for l := g.loopOf(b); l != nil && !l.holds(home); l = g.loopOf(b) {
		b = g.parent(l.head)
	}
	return b
}

// maxDelayed bounds the arguments of a back edge whose steps are moved, since each takes a search of the block.
const maxDelayed = 32

// delaySteps moves the values that b passes back to a loop's head down to their first use.
func (g *flowGraph) delaySteps(b *ir.Block) {
	for _, e := range b.Succs {
		for i := 0; i < len(e.Args) && g.goesBack(b, e.To) && len(e.Args) <= maxDelayed; i++ {
			next := e.Args[i]
			from := slices.Index(b.Values, next)
			if from < 0 || next.Op != ir.Add || next.Args[0] != e.To.Params[i] {
				continue
			}
			to := from
			for j := from + 1; j < len(b.Values) && !slices.Contains(b.Values[j].Args, next); j++ {
				if v := b.Values[j]; slices.Contains(v.Args, next.Args[0]) || to == j-1 && to > from && v.Op == ir.Result {
					to = j
				}
			}
			copy(b.Values[from:to], b.Values[from+1:to+1])
			b.Values[to] = next
		}
	}
}
