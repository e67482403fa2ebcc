package opt

import (
	"slices"
	"sync/atomic"

	"forthc/internal/eval"
	"forthc/ir"
)

// objects is what is known of the program's objects, which go by their index in it.
//
// Addresses are plain numbers, so all that ties one to an object is where it
// lies. An object is private if the program only ever loads and stores at
// constant addresses in it: no computed address can then reach it. An object is
// a base if an index that is added to its address can be trusted to stay inside.
type objects struct {
	program *ir.Program
	index   map[*ir.Object]int
	exposed []bool        // by the front end, or by a pointer in the image
	strayed []atomic.Bool // folding has carried an address into it or out of it

	// These are found by study, and hold until it is called again.
	private, written, read, base []bool

	released bool // no pass asks about objects any more
}

// noObject is the index of memory that may be in any object that is not private.
const noObject = -1

func newObjects(p *ir.Program) *objects {
	n := len(p.Objects)
	o := &objects{program: p, index: make(map[*ir.Object]int, n), exposed: make([]bool, n), strayed: make([]atomic.Bool, n)}
	for i := range p.Objects {
		o.index[&p.Objects[i]], o.exposed[i] = i, p.Objects[i].Exposed
	}
	for _, s := range p.Segments {
		// The zeros on either side may be the ends of a pointer.
		const margin = 8
		data := slices.Concat(make([]byte, margin), s.Data, make([]byte, margin))
		eval.EachPointer(s.Addr-margin, data, func(_ int, x uint64) {
			if i := o.at(int64(x)); i != noObject {
				o.exposed[i] = true
			}
		})
	}
	return o
}

// at returns the object that addr points into or just past.
func (o *objects) at(addr int64) int {
	if addr < ir.TokenBase || addr > ir.HeapEnd {
		return noObject
	}
	for _, a := range [...]int64{addr, addr - 1} {
		if object := o.program.ObjectAt(uint64(a)); object != nil {
			return o.index[object]
		}
	}
	return noObject
}

// derive notes that folding has made result from two constants.
func (o *objects) derive(result, x, y int64) {
	to, a, b := o.at(result), o.at(x), o.at(y)
	if a == b && to == noObject && result == x-y { // a length
		return
	}
	if a == to && b == noObject || b == to && a == noObject {
		return
	}
	for _, i := range [...]int{to, a, b} {
		if i != noObject {
			o.strayed[i].Store(true)
		}
	}
}

// mayJoin reports whether two offsets can be added and still tell their object.
func (o *objects) mayJoin(x, y int64) bool {
	to, a, b := o.at(x+y), o.at(x), o.at(y)
	return o.released || a == to && b == noObject || b == to && a == noObject
}

// isMapped reports whether size bytes at addr can be read and written.
func (o *objects) isMapped(addr int64, size int) bool {
	return slices.ContainsFunc(o.program.Maps, func(r ir.Range) bool {
		return r.Contains(uint64(addr)) && r.Contains(uint64(addr)+uint64(size)-1)
	})
}

// cannotFault reports whether a load or a store is sure to succeed.
func (w *word) cannotFault(v *ir.Value) bool {
	size := v.Op.Info().Size
	switch base, offset := splitOffset(resolve(addressOf(v))); base.Op {
	case ir.Const:
		return w.module.objects.isMapped(base.Const+offset, size)
	case ir.SlotAddr:
		return offset >= 0 && offset <= int64(w.Slots[base.Const].Size-size)
	}
	return false
}
