package opt

import (
	"slices"

	"forthc/ir"
)

// maxRemembered bounds the locations that forwarding keeps track of at one point.
const maxRemembered = 40

// content is what a location is known to hold. A narrow one holds only the value's low bytes.
type content struct {
	at    *location // equal locations are one pointer
	value *ir.Value
}

// forwarder gives each load the value that is known to be in its location, from
// an earlier load or store, and drops stores of what is there already. Where
// paths meet with different values in a location, they get a parameter.
type forwarder struct {
	*word
	info      *info
	g         *flowGraph
	locations map[location]*location
	after     [][]content // by block
	known     []content
	changed   bool
}

func (w *word) forwardLoads(info *info) bool {
	if !w.has(isAccess) {
		return false
	}
	f := &forwarder{word: w, info: info, g: w.graph(), locations: map[location]*location{}, after: make([][]content, w.NumBlocks())}
	for _, b := range f.g.order {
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
	preds := f.g.preds(b)
	f.known = nil
	if len(preds) == 0 {
		return
	}
	if f.g.isReentered(b) {
		f.enterLoop(b)
		return
	}
	values := make([]*ir.Value, 0, len(preds))
	for _, c := range f.after[preds[0].from.ID] {
		values = values[:0]
		for _, p := range preds {
			v := find(f.after[p.from.ID], c.at)
			if v == nil || v.Class != c.value.Class {
				break
			}
			values = append(values, v)
		}
		if len(values) < len(preds) {
			continue
		}
		if met := f.meet(b, preds, values); met != c.value {
			c.value, f.changed = met, true
		}
		f.known = append(f.known, c)
	}
}

// enterLoop keeps the constants that a loop does not overwrite. Other values would tie up a register.
func (f *forwarder) enterLoop(head *ir.Block) {
	l, preds := f.g.loopOf(head), f.g.preds(head)
	if l == nil || l.head != head || l.blocks == nil || slices.ContainsFunc(preds[1:], func(p pred) bool { return !l.holds(p.from) }) {
		return
	}
	f.known = slices.Clone(f.after[preds[0].from.ID])
	f.keepConstants()
	var inside footprint
	for i := 0; i < len(l.blocks) && len(f.known) > 0; i++ {
		for _, v := range l.blocks[i].Values {
			f.info.addFootprint(&inside, v)
		}
	}
	f.forget(&inside.writes)
}

func (f *forwarder) keepConstants() {
	f.known = slices.DeleteFunc(f.known, func(c content) bool { return !isLiteral(c.value) })
}

func (f *forwarder) forget(written *regions) {
	f.known = slices.DeleteFunc(f.known, func(c content) bool { return written.mayHold(f.info.escapes, c.at.object) })
}

func find(known []content, at *location) *ir.Value {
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
		resolveUse(&v.Args[i])
	}
	if !isAccess(v) {
		if len(f.known) > 0 && !isPure(v) {
			var does footprint
			f.info.addFootprint(&does, v)
			if f.forget(&does.writes); f.info.isHeavy(v) {
				f.keepConstants()
			}
		}
		return true
	}
	key := f.info.locate(v)
	at := f.locations[key]
	if at == nil {
		at = new(location)
		*at, f.locations[key] = key, at
	}
	held, value := find(f.known, at), v
	switch {
	case isLoad(v) && held != nil:
		replace(v, f.at(b, v.Site).asLoaded(v.Op, held))
		fallthrough
	case isStore(v) && held == v.Args[0]:
		f.changed = true
		return false
	case isStore(v):
		value = v.Args[0]
		f.known = slices.DeleteFunc(f.known, func(c content) bool { return f.info.mayOverlap(at, c.at) })
	}
	if len(f.known) == maxRemembered {
		f.known = slices.Delete(f.known, 0, 1)
	}
	f.known = append(f.known, content{at, value})
	return true
}

// asLoaded returns what a load gives if its location holds v.
func (b builder) asLoaded(load ir.Op, v *ir.Value) *ir.Value {
	v = b.convert(v, resultClass(load, nil))
	if size := load.Info().Size; size < 8 && v.Op != load {
		return b.with(ir.And, v, 1<<(8*size)-1)
	}
	return v
}

// convert returns the bits of v as a value of a class.
func (b builder) convert(v *ir.Value, class ir.Class) *ir.Value {
	if v.Class == class {
		return v
	}
	return b.make([...]ir.Op{ir.FloatToBits, ir.BitsToFloat}[class], v)
}
