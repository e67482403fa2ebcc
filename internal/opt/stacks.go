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

// lags has a lag for each ir.Stack.
type lags [3]lag

func (l *lag) find(place int64) int {
	return slices.IndexFunc(l.items, func(it item) bool { return it.place == place })
}

// forwardStacks holds back the traffic on the stacks in memory until something needs
// them there, a loop starts, or paths meet with different depths. Inlining a word
// of varying depth leaves pushes that are soon popped; those never happen.
func (w *word) forwardStacks(objects *objects) bool {
	if objects.exposesStacks() || !w.has(func(v *ir.Value) bool { return v.Op == ir.StackStore }) {
		return false
	}
	g := w.graph()
	after := make([]lags, w.NumBlocks())
	for _, b := range g.order {
		now, old := &after[b.ID], b.Values
		if !g.isReentered(b) {
			*now = w.meetLags(b, g.preds(b), after)
		}
		b.Values = nil
		for _, v := range old {
			w.at(b, v.Site).stackStep(now, v)
		}
		if b.Kind == ir.Return {
			w.at(b, b.Site).catchUp(now)
		}
		for i, e := range b.Succs {
			if onward := *now; g.isReentered(e.To) {
				w.onEdge(pred{b, i}).catchUp(&onward)
			}
		}
	}
	return true
}

// onEdge returns a builder for code that runs as an edge is taken.
func (w *word) onEdge(p pred) builder {
	if p.from.Kind == ir.Goto {
		return w.at(p.from, p.from.Site)
	}
	return w.at(w.splitEdge(p.from, p.edge()), p.from.Site)
}

// meetLags returns the lags that b starts with. An item that every way in holds back
// becomes a parameter; the rest is stored on the way.
func (w *word) meetLags(b *ir.Block, preds []pred, after []lags) (met lags) {
	if len(preds) == 0 {
		return met
	}
	rests := make([]lags, len(preds))
	for stack, first := range after[preds[0].from.ID] {
		for i, p := range preds {
			rests[i][stack] = lag{after[p.from.ID][stack].popped, slices.Clone(after[p.from.ID][stack].items)}
		}
		if slices.ContainsFunc(rests, func(r lags) bool { return r[stack].popped != first.popped }) {
			continue
		}
		met[stack].popped = first.popped
		for _, it := range first.items {
			if slices.ContainsFunc(rests, func(r lags) bool { return r[stack].find(it.place) < 0 }) {
				continue
			}
			values := make([]*ir.Value, len(preds))
			for i := range preds {
				own := &rests[i][stack].items[rests[i][stack].find(it.place)]
				values[i], it.stored, own.stored = own.value, it.stored && own.stored, true
			}
			it.value = w.meet(b, preds, values)
			met[stack].items = append(met[stack].items, it)
		}
		for i := range rests {
			rests[i][stack].popped = 0
		}
	}
	for i, p := range preds {
		if rests[i].isBehind() {
			w.onEdge(p).catchUp(&rests[i])
		}
	}
	return met
}

func (l *lags) isBehind() bool {
	return slices.ContainsFunc(l[:], func(l lag) bool {
		return l.popped != 0 || slices.ContainsFunc(l.items, func(it item) bool { return !it.stored })
	})
}

func (b builder) stackStep(now *lags, v *ir.Value) {
	l := &now[v.Stack]
	if len(l.items) > maxPending || max(l.popped, -l.popped) > maxPending {
		b.catchUp(now)
	}
	place := v.Const + l.popped
	switch i := l.find(place); v.Op {
	case ir.StackAdjust:
		l.popped = place
		l.items = slices.DeleteFunc(l.items, func(it item) bool { return it.place < place })
		return
	case ir.StackStore:
		if stored := (item{place, resolve(v.Args[0]), false}); i < 0 {
			l.items = append(l.items, stored)
		} else if l.items[i].value != stored.value {
			l.items[i] = stored
		}
		return
	case ir.StackLoad:
		if i >= 0 {
			replace(v, l.items[i].value)
			return
		}
		v.Const, l.items = place, append(l.items, item{place, v, true})
	case ir.Call, ir.Throw, ir.RPFetch, ir.RPStore, ir.Syscall:
		b.catchUp(now)
	default:
		if v.Op.Has(ir.Varies) {
			b.catchUp(now)
		}
	}
	b.block.Values = append(b.block.Values, v)
}

// catchUp brings the stacks in memory up to date.
func (b builder) catchUp(now *lags) {
	for stack, l := range now {
		for _, it := range l.items {
			if !it.stored {
				b.stackOp(ir.StackStore, ir.Stack(stack), it.place, it.value)
			}
		}
		if l.popped != 0 {
			b.stackOp(ir.StackAdjust, ir.Stack(stack), l.popped)
		}
	}
	*now = lags{}
}

func (b builder) stackOp(op ir.Op, stack ir.Stack, n int64, args ...*ir.Value) *ir.Value {
	v := b.make(op, args...)
	if v.Stack, v.Const = stack, n; op == ir.StackLoad {
		v.Class = stack.Class()
	}
	return v
}
