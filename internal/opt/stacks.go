package opt

import (
	"slices"

	"forthc/ir"
)

// maxPending bounds the items, and the distance, by which a stack in memory may lag behind.
const maxPending = 16

// lag is how a stack differs from what is in memory.
type lag struct {
	popped int64 // items that are gone, though the pointer has not moved; negative if pushed
	items  []item
}

type item struct {
	place  int64 // below the pointer in memory
	value  *ir.Value
	stored bool
}

// forwardStacks holds back the traffic on the stacks in memory until something
// needs them there, or paths meet. Inlining a word of varying depth leaves pushes
// that are soon popped; those never happen.
func (w *word) forwardStacks() bool {
	if w.module.stacksExposed || !w.has(func(v *ir.Value) bool { return v.Op == ir.StackStore }) {
		return false
	}
	g := w.graph()
	before := make([][3]lag, w.NumBlocks())
	for _, b := range g.order {
		lags, old := &before[b.ID], b.Values
		b.Values = nil
		for _, v := range old {
			w.at(b, v.Site).stackStep(lags, v)
		}
		if !slices.ContainsFunc(b.Succs, func(e ir.Edge) bool { return len(g.preds(e.To)) == 1 }) {
			if b.Kind != ir.Stop {
				w.at(b, b.Site).catchUp(lags)
			}
			continue
		}
		for i := range b.Succs {
			onward := *lags
			for s := range onward {
				onward[s].items = slices.Clone(onward[s].items)
			}
			if e := &b.Succs[i]; len(g.preds(e.To)) == 1 {
				before[e.To.ID] = onward
			} else {
				w.at(w.splitEdge(b, e), b.Site).catchUp(&onward)
			}
		}
	}
	return true
}

func (b builder) stackStep(lags *[3]lag, v *ir.Value) {
	l := &lags[v.Stack]
	if len(l.items) > maxPending || max(l.popped, -l.popped) > maxPending {
		b.catchUp(lags)
	}
	place := v.Const + l.popped
	here := func(it item) bool { return it.place == place }
	switch v.Op {
	case ir.StackAdjust:
		l.popped = place
		l.items = slices.DeleteFunc(l.items, func(it item) bool { return it.place < place })
		return
	case ir.StackStore:
		value := resolve(v.Args[0])
		if i := slices.IndexFunc(l.items, here); i < 0 || l.items[i].value != value {
			l.items = append(slices.DeleteFunc(l.items, here), item{place, value, false})
		}
		return
	case ir.StackLoad:
		if i := slices.IndexFunc(l.items, here); i >= 0 {
			replace(v, l.items[i].value)
			return
		}
		v.Const, l.items = place, append(l.items, item{place, v, true})
	case ir.Call, ir.Throw, ir.RPFetch, ir.RPStore, ir.Syscall:
		b.catchUp(lags)
	default:
		if v.Op.Has(ir.Varies) {
			b.catchUp(lags)
		}
	}
	b.block.Values = append(b.block.Values, v)
}

// catchUp brings the stacks in memory up to date.
func (b builder) catchUp(lags *[3]lag) {
	if b.site == nil {
		b.site = &ir.Site{Pos: b.Word.Pos, Word: b.Word}
	}
	for stack, l := range lags {
		for _, it := range l.items {
			if !it.stored {
				store := b.make(ir.StackStore, it.value)
				store.Stack, store.Const = ir.Stack(stack), it.place
			}
		}
		if l.popped != 0 {
			adjust := b.make(ir.StackAdjust)
			adjust.Stack, adjust.Const = ir.Stack(stack), l.popped
		}
	}
	*lags = [3]lag{}
}
