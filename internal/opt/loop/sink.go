package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/simplify"
	"forthc/ir"
	"forthc/ir/cfg"
)

// Sink moves each pure value down to the block that is nearest to its
// uses and in no further loop, so that a path which does not need it does not pay for it.
// Then it puts each induction variable's step as late as can be: the old and the new value can share a register.
func Sink(f *edit.Function) bool {
	copyOffsets(f)
	g := f.Graph()
	needed := make([]*ir.Block, f.NumValues()) // the block that dominates all uses
	sunk := make([][]*ir.Value, f.NumBlocks()) // last first
	need := func(v *ir.Value, b *ir.Block) {
		if !v.IsLiteral() && v.IsPure() {
			needed[v.ID] = commonDominator(g, needed[v.ID], b)
		}
	}
	for _, b := range slices.Backward(g.Order) {
		b.EachTerminatorUse(func(use **ir.Value) { need(*use, b) })
		for i, v := range slices.Backward(b.Values) {
			to := b
			if needed[v.ID] != nil {
				to = outsideNewLoops(g, needed[v.ID], b)
			}
			if to != b {
				sunk[to.ID], b.Values[i] = append(sunk[to.ID], v), nil
			}
			for _, arg := range v.Args {
				need(arg, to)
			}
		}
	}
	for _, b := range g.Order {
		slices.Reverse(sunk[b.ID])
		b.Values = append(sunk[b.ID], slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == nil })...)
		delaySteps(g, b)
	}
	return false
}

// copyOffsets gives each access its own copy of an offset that only accesses
// use: it costs nothing there, and ahead of a loop it would take a register. The same
// goes for a pointer's step, which can then wait until the old pointer is done with.
func copyOffsets(f *edit.Function) {
	uses := f.UseCounts()
	offsetOf := func(v *ir.Value) *ir.Value {
		if !v.IsAccess() {
			return nil
		}
		if _, n, ok := v.Address().WithConstant(ir.Add); !ok || !fitsOffset(n, v) {
			return nil
		}
		return v.Address()
	}
	for _, v := range f.Values() {
		if addr := offsetOf(v); addr != nil {
			uses[addr.ID]--
		}
	}
	for _, b := range f.Blocks {
		for _, e := range b.Succs {
			for i, next := range e.Args {
				if p := e.To.Params[i]; next.Op == ir.Add && next.Args[0] == p && uses[p.ID] > 1 {
					uses[next.ID] = 0
				}
			}
		}
	}
	for _, b := range f.Blocks {
		f.Rewrite(b, func(at edit.Builder, v *ir.Value) *ir.Value {
			if addr := offsetOf(v); addr != nil && uses[addr.ID] == 0 {
				v.Args[len(v.Args)-1] = at.Make(ir.Add, addr.Args[0], addr.Args[1])
			}
			return nil
		})
	}
	simplify.DropDeadValues(f)
}

// maxClimb bounds a search up the dominator tree. Past it, a value stays where it is.
const maxClimb = 64

func commonDominator(g *cfg.Graph, a, b *ir.Block) *ir.Block {
	if a == nil {
		return b
	}
	for range maxClimb {
		if g.Dominates(a, b) {
			return a
		}
		a = g.Idom(a)
	}
	return g.Order[0]
}

// outsideNewLoops returns the last block on the way from def down to b that is in no loop but those around def.
func outsideNewLoops(g *cfg.Graph, b, def *ir.Block) *ir.Block {
	if !g.Dominates(def, b) {
		return def
	}
	for l := g.LoopOf(b); l != nil && !l.Contains(def); l = g.LoopOf(b) {
		b = g.Idom(l.Header)
	}
	return b
}

// maxDelayed bounds the arguments of a back edge whose steps are moved, since each takes a search of the block.
const maxDelayed = 32

// delaySteps moves the values that b passes back to a loop's header down to their first use.
func delaySteps(g *cfg.Graph, b *ir.Block) {
	for _, e := range b.Succs {
		for i := 0; i < len(e.Args) && g.IsBackEdge(b, e.To) && len(e.Args) <= maxDelayed; i++ {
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
