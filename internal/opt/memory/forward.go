package memory

import (
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// maxRemembered bounds the locations that forwarding keeps track of at one point.
const maxRemembered = 40

// content is what a location is known to hold. A narrow one holds only the value's low bytes.
type content struct {
	at    *alias.Location // equal locations are one pointer
	value *ir.Value
}

// forwarder gives each load the value that is known to be in its location, from
// an earlier load or store, and drops stores of what is there already. Where
// paths meet with different values in a location, they get a parameter.
type forwarder struct {
	*edit.Function
	info      *alias.Info
	g         *cfg.Graph
	locations map[alias.Location]*alias.Location
	after     [][]content // by block
	known     []content
	changed   bool
}

// ForwardLoads is load forwarding: see forwarder.
func ForwardLoads(f *edit.Function, info *alias.Info) bool {
	if !f.Has((*ir.Value).IsAccess) {
		return false
	}
	w := &forwarder{
		Function: f, info: info, g: f.Graph(),
		locations: map[alias.Location]*alias.Location{}, after: make([][]content, f.NumBlocks()),
	}
	for _, b := range w.g.Order {
		w.enter(b)
		old := b.Values
		b.Values = make([]*ir.Value, 0, len(old))
		for _, v := range old {
			if w.step(b, v) {
				b.Values = append(b.Values, v)
			}
		}
		w.after[b.ID] = w.known
	}
	return w.changed
}

func (w *forwarder) enter(b *ir.Block) {
	preds := w.g.Preds(b)
	w.known = nil
	if len(preds) == 0 {
		return
	}
	if w.g.HasBackEdge(b) {
		w.enterLoop(b)
		return
	}
	values := make([]*ir.Value, 0, len(preds))
	for _, c := range w.after[preds[0].From.ID] {
		values = values[:0]
		for _, p := range preds {
			v := find(w.after[p.From.ID], c.at)
			if v == nil || v.Class != c.value.Class {
				break
			}
			values = append(values, v)
		}
		if len(values) < len(preds) {
			continue
		}
		if met := w.Meet(b, preds, values); met != c.value {
			c.value, w.changed = met, true
		}
		w.known = append(w.known, c)
	}
}

// enterLoop keeps the constants that a loop does not overwrite. Other values would tie up a register.
func (w *forwarder) enterLoop(header *ir.Block) {
	l, preds := w.g.LoopOf(header), w.g.Preds(header)
	if l == nil || l.Header != header || l.Blocks == nil ||
		slices.ContainsFunc(preds[1:], func(p cfg.Pred) bool { return !l.Contains(p.From) }) {
		return
	}
	w.known = slices.Clone(w.after[preds[0].From.ID])
	w.keepConstants()
	var inside alias.ModRef
	for i := 0; i < len(l.Blocks) && len(w.known) > 0; i++ {
		for _, v := range l.Blocks[i].Values {
			w.info.AddModRef(&inside, w.Function, v)
		}
	}
	w.forget(&inside.Mod)
}

func (w *forwarder) keepConstants() {
	w.known = slices.DeleteFunc(w.known, func(c content) bool { return !c.value.IsLiteral() })
}

func (w *forwarder) forget(written *alias.ObjectSet) {
	w.known = slices.DeleteFunc(w.known, func(c content) bool { return written.MayContain(w.info.Escapes, c.at.Object) })
}

func find(known []content, at *alias.Location) *ir.Value {
	for _, c := range known {
		if c.at == at {
			return c.value
		}
	}
	return nil
}

// step goes past v, and reports whether it stays.
func (w *forwarder) step(b *ir.Block, v *ir.Value) bool {
	for i := range v.Args {
		edit.ResolveUse(&v.Args[i])
	}
	if !v.IsAccess() {
		if len(w.known) > 0 && !v.IsPure() {
			var does alias.ModRef
			w.info.AddModRef(&does, w.Function, v)
			if w.forget(&does.Mod); w.info.IsHeavy(v) {
				w.keepConstants()
			}
		}
		return true
	}
	key := w.info.Locate(w.Function, v)
	at := w.locations[key]
	if at == nil {
		at = new(alias.Location)
		*at, w.locations[key] = key, at
	}
	held, value := find(w.known, at), v
	switch {
	case v.IsLoad() && held != nil:
		edit.Replace(v, asLoaded(w.At(b, v.Site), v.Op, held))
		fallthrough
	case v.IsStore() && held == v.Args[0]:
		w.changed = true
		return false
	case v.IsStore():
		value = v.Args[0]
		w.known = slices.DeleteFunc(w.known, func(c content) bool { return w.info.MayOverlap(at, c.at) })
	}
	if len(w.known) == maxRemembered {
		w.known = slices.Delete(w.known, 0, 1)
	}
	w.known = append(w.known, content{at, value})
	return true
}

// asLoaded returns what a load gives if its location holds v.
func asLoaded(b edit.Builder, load ir.Op, v *ir.Value) *ir.Value {
	v = b.Convert(v, ir.ResultClass(load, nil))
	if size := load.Info().Size; size < 8 && v.Op != load {
		return b.With(ir.And, v, 1<<(8*size)-1)
	}
	return v
}
