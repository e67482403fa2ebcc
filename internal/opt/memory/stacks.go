package memory

import (
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// MaxPending bounds the items, and the distance, by which a stack in memory may lag behind.
const MaxPending = 16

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

// ForwardStacks holds back the traffic on the stacks in memory until something needs
// them there, a loop starts, or paths meet with different depths. Inlining a function
// of varying depth leaves pushes that are soon popped; those never happen.
func ForwardStacks(f *edit.Function, exposed alias.StacksExposed) bool {
	if bool(exposed) || !f.Has(func(v *ir.Value) bool { return v.Op == ir.StackStore }) {
		return false
	}
	g := f.Graph()
	after := make([]lags, f.NumBlocks())
	for _, b := range g.Order {
		now, old := &after[b.ID], b.Values
		if !g.HasBackEdge(b) {
			*now = meetLags(f, b, g.Preds(b), after)
		}
		b.Values = nil
		for _, v := range old {
			stackStep(f.At(b, v.Site), now, v)
		}
		if b.Kind == ir.Return {
			catchUp(f.At(b, b.Site), now)
		}
		for i, e := range b.Succs {
			if onward := *now; g.HasBackEdge(e.To) {
				catchUp(f.OnEdge(cfg.Pred{From: b, Index: i}), &onward)
			}
		}
	}
	return true
}

// meetLags returns the lags that b starts with. An item that every way in holds back
// becomes a parameter; the rest is stored on the way.
func meetLags(f *edit.Function, b *ir.Block, preds []cfg.Pred, after []lags) (met lags) {
	if len(preds) == 0 {
		return met
	}
	rests := make([]lags, len(preds))
	for stack, first := range after[preds[0].From.ID] {
		for i, p := range preds {
			rests[i][stack] = lag{after[p.From.ID][stack].popped, slices.Clone(after[p.From.ID][stack].items)}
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
			it.value = f.Meet(b, preds, values)
			met[stack].items = append(met[stack].items, it)
		}
		for i := range rests {
			rests[i][stack].popped = 0
		}
	}
	for i, p := range preds {
		if rests[i].isBehind() {
			catchUp(f.OnEdge(p), &rests[i])
		}
	}
	return met
}

func (l *lags) isBehind() bool {
	return slices.ContainsFunc(l[:], func(l lag) bool {
		return l.popped != 0 || slices.ContainsFunc(l.items, func(it item) bool { return !it.stored })
	})
}

func stackStep(b edit.Builder, now *lags, v *ir.Value) {
	l := &now[v.Stack]
	if len(l.items) > MaxPending || max(l.popped, -l.popped) > MaxPending {
		catchUp(b, now)
	}
	place := v.Const + l.popped
	switch i := l.find(place); v.Op {
	case ir.StackAdjust:
		l.popped = place
		l.items = slices.DeleteFunc(l.items, func(it item) bool { return it.place < place })
		return
	case ir.StackStore:
		if stored := (item{place, edit.Resolve(v.Args[0]), false}); i < 0 {
			l.items = append(l.items, stored)
		} else if l.items[i].value != stored.value {
			l.items[i] = stored
		}
		return
	case ir.StackLoad:
		if i >= 0 {
			edit.Replace(v, l.items[i].value)
			return
		}
		v.Const, l.items = place, append(l.items, item{place, v, true})
	case ir.Call, ir.Throw, ir.RPFetch, ir.RPStore, ir.Syscall:
		catchUp(b, now)
	default:
		if v.Op.Has(ir.Varies) {
			catchUp(b, now)
		}
	}
	b.Block.Values = append(b.Block.Values, v)
}

// catchUp brings the stacks in memory up to date.
func catchUp(b edit.Builder, now *lags) {
	for stack, l := range now {
		for _, it := range l.items {
			if !it.stored {
				b.StackOp(ir.StackStore, ir.Stack(stack), it.place, it.value)
			}
		}
		if l.popped != 0 {
			b.StackOp(ir.StackAdjust, ir.Stack(stack), l.popped)
		}
	}
	*now = lags{}
}
