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

func ForwardLoads(fn *edit.Function, info *alias.Info) bool {
	if !fn.Has((*ir.Value).IsAccess) {
		return false
	}
	f := &forwarder{Function: fn, info: info, g: fn.Graph(), locations: map[alias.Location]*alias.Location{}, after: make([][]content, fn.NumBlocks())}
	for _, b := range f.g.Order {
		f.enter(b)
		old := b.Values
		b.Values = make([]*ir.Value, 0, len(old))
		for _, v := range old {
			if f.step(b, v) {
				b.Values = append(b.Values, v)
			}
		}
		f.after[b.ID] = f.known
	}
	return f.changed
}

func (f *forwarder) enter(b *ir.Block) {
	preds := f.g.Preds(b)
	f.known = nil
	if len(preds) == 0 {
		return
	}
	if f.g.HasBackEdge(b) {
		f.enterLoop(b)
		return
	}
	values := make([]*ir.Value, 0, len(preds))
	for _, c := range f.after[preds[0].From.ID] {
		values = values[:0]
		for _, p := range preds {
			v := find(f.after[p.From.ID], c.at)
			if v == nil || v.Class != c.value.Class {
				break
			}
			values = append(values, v)
		}
		if len(values) < len(preds) {
			continue
		}
		if met := f.Meet(b, preds, values); met != c.value {
			c.value, f.changed = met, true
		}
		f.known = append(f.known, c)
	}
}

// enterLoop keeps the constants that a loop does not overwrite. Other values would tie up a register.
func (f *forwarder) enterLoop(header *ir.Block) {
	l, preds := f.g.LoopOf(header), f.g.Preds(header)
	if l == nil || l.Header != header || l.Blocks == nil || slices.ContainsFunc(preds[1:], func(p cfg.Pred) bool { return !l.Contains(p.From) }) {
		return
	}
	f.known = slices.Clone(f.after[preds[0].From.ID])
	f.keepConstants()
	var inside alias.ModRef
	for i := 0; i < len(l.Blocks) && len(f.known) > 0; i++ {
		for _, v := range l.Blocks[i].Values {
			f.info.AddModRef(&inside, v)
		}
	}
	f.forget(&inside.Mod)
}

func (f *forwarder) keepConstants() {
	f.known = slices.DeleteFunc(f.known, func(c content) bool { return !c.value.IsLiteral() })
}

func (f *forwarder) forget(written *alias.ObjectSet) {
	f.known = slices.DeleteFunc(f.known, func(c content) bool { return written.MayContain(f.info.Escapes, c.at.Object) })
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
func (f *forwarder) step(b *ir.Block, v *ir.Value) bool {
	for i := range v.Args {
		edit.ResolveUse(&v.Args[i])
	}
	if !v.IsAccess() {
		if len(f.known) > 0 && !v.IsPure() {
			var does alias.ModRef
			f.info.AddModRef(&does, v)
			if f.forget(&does.Mod); f.info.IsHeavy(v) {
				f.keepConstants()
			}
		}
		return true
	}
	key := f.info.Locate(v)
	at := f.locations[key]
	if at == nil {
		at = new(alias.Location)
		*at, f.locations[key] = key, at
	}
	held, value := find(f.known, at), v
	switch {
	case v.IsLoad() && held != nil:
		edit.Replace(v, asLoaded(f.At(b, v.Site), v.Op, held))
		fallthrough
	case v.IsStore() && held == v.Args[0]:
		f.changed = true
		return false
	case v.IsStore():
		value = v.Args[0]
		f.known = slices.DeleteFunc(f.known, func(c content) bool { return f.info.MayOverlap(at, c.at) })
	}
	if len(f.known) == maxRemembered {
		f.known = slices.Delete(f.known, 0, 1)
	}
	f.known = append(f.known, content{at, value})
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
