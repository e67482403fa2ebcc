package alias

import (
	"slices"
	"sync/atomic"

	"forthc/internal/eval"
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// Objects is what is known of the program's objects, which go by their index in it.
//
// Addresses are plain numbers, so all that ties one to an object is where it
// lies. An object has not escaped if the program only ever loads and stores at
// constant addresses in it: no computed address can then reach it. An object is
// a base if an index that is added to its address can be trusted to stay inside.
type Objects struct {
	program *ir.Program
	index   map[*ir.Object]int
	escaped []bool        // by the front end, or by a pointer in the image
	strayed []atomic.Bool // folding has carried an address into it or out of it

	base []bool // it only ever loses members

	stacksExposed bool // the program may have the address of an item on a stack
	released      bool // no pass asks about objects any more
}

// NoObject is the index of memory that may be in any object that has escaped.
const NoObject = -1

// NewObjects studies m as lowering left it.
func NewObjects(m *edit.Module) *Objects {
	p := m.Program
	n := len(p.Objects)
	o := &Objects{program: p, index: make(map[*ir.Object]int, n), escaped: make([]bool, n), strayed: make([]atomic.Bool, n)}
	for i := range p.Objects {
		o.index[&p.Objects[i]], o.escaped[i] = i, p.Objects[i].Exposed
	}
	for _, s := range p.Segments {
		// The zeros on either side may be the ends of a pointer.
		const margin = 8
		data := slices.Concat(make([]byte, margin), s.Data, make([]byte, margin))
		eval.EachPointer(s.Addr-margin, data, func(_ int, x uint64) {
			if i := o.ObjectAt(int64(x)); i != NoObject {
				o.escaped[i] = true
			}
		})
	}
	o.findBases(m.Funcs)
	o.stacksExposed = slices.ContainsFunc(m.Funcs, exposesStack)
	return o
}

// exposesStack must be asked before inlining: outside the library, RPFetch only checks the depth.
func exposesStack(f *edit.Function) bool {
	return f.Has(func(v *ir.Value) bool {
		return v.Op == ir.SPFetch || v.Op == ir.FPFetch || v.Op == ir.RPFetch && f.Word.Library
	})
}

// ExposesStacks reports whether the program may have the address of an item on a stack.
func (o *Objects) ExposesStacks() bool { return o.stacksExposed }

// Release lets folding join any two offsets. No escape analysis may follow.
func (o *Objects) Release() { o.released = true }

// Object returns the object with an index.
func (o *Objects) Object(i int) *ir.Object { return &o.program.Objects[i] }

// IsEnclosed reports whether an object is a base that no stored pointer reaches.
func (o *Objects) IsEnclosed(i int) bool { return o.base[i] && !o.escaped[i] }

// ObjectAt returns the object that addr points into or just past.
func (o *Objects) ObjectAt(addr int64) int {
	if addr < ir.TokenBase || addr > ir.HeapEnd {
		return NoObject
	}
	for _, a := range [...]int64{addr, addr - 1} {
		if object := o.program.ObjectAt(uint64(a)); object != nil {
			return o.index[object]
		}
	}
	return NoObject
}

// Derive notes that folding has made result from two constants.
func (o *Objects) Derive(result, x, y int64) {
	to, a, b := o.ObjectAt(result), o.ObjectAt(x), o.ObjectAt(y)
	if a == b && to == NoObject && result == x-y { // a length
		return
	}
	if a == to && b == NoObject || b == to && a == NoObject {
		return
	}
	for _, i := range [...]int{to, a, b} {
		if i != NoObject {
			o.strayed[i].Store(true)
		}
	}
}

// MayJoin reports whether two offsets can be added and still tell their object.
func (o *Objects) MayJoin(x, y int64) bool {
	to, a, b := o.ObjectAt(x+y), o.ObjectAt(x), o.ObjectAt(y)
	return o.released || a == to && b == NoObject || b == to && a == NoObject
}

// findBases picks the objects that the source names by one address, near their
// start. Any other was computed at build time, and may be meant for a neighbour.
// A round one may be a plain number.
func (o *Objects) findBases(funcs []*edit.Function) {
	const nearStart, round = 32, 1 << 24
	named := make([]int64, len(o.escaped)) // -1 if it is no base
	note := func(use **ir.Value) {
		if addr := (*use).Const; (*use).Op == ir.Const && o.ObjectAt(addr) != NoObject {
			i := o.ObjectAt(addr)
			if uint64(addr)-o.program.Objects[i].Addr > nearStart || addr%round == 0 || named[i] != 0 && named[i] != addr {
				addr = -1
			}
			named[i] = addr
		}
	}
	for _, f := range funcs {
		for _, b := range f.Blocks {
			b.EachTerminatorUse(note)
			for _, v := range b.Values {
				for i := 0; i < len(v.Args) && v.Op != ir.Mul && v.Op != ir.And && v.Op != ir.Xor; i++ {
					note(&v.Args[i])
				}
			}
		}
	}
	o.base = make([]bool, len(named))
	for i, addr := range named {
		kind := o.program.Objects[i].Kind
		o.base[i] = addr > 0 && (kind == ir.CreatedObject || kind == ir.VariableObject)
	}
}

// baseOf returns the object or the slot that an address is sure to be in, or NoObject.
func (o *Objects) baseOf(addr *ir.Value, depth int) int {
	const maxDepth = 4
	switch {
	case addr.Op == ir.SlotAddr:
		return slotObject(addr.Const)
	case addr.Op == ir.Const:
		if i := o.ObjectAt(addr.Const); i != NoObject && o.base[i] {
			return i
		}
	case depth == maxDepth:
	case addr.Op == ir.Sub:
		return o.baseOf(addr.Args[0], depth+1)
	case addr.Op == ir.Add:
		x, y := o.baseOf(addr.Args[0], depth+1), o.baseOf(addr.Args[1], depth+1)
		if x == NoObject {
			return y
		}
		if _, n := addr.SplitOffset(); y == NoObject && (x < 0 || uint64(max(n, -n)) < o.program.Objects[x].Size) {
			return x
		}
	}
	return NoObject
}

// slotObject returns the index that stands for a slot of the function's own frame.
func slotObject(slot int64) int { return NoObject - 1 - int(slot) }

// SplitAddress returns a number as one that is shared by the addresses of a record's fields, and a small rest.
func (o *Objects) SplitAddress(n int64) (start, offset int64) {
	if ir.IsShortOffset(n) {
		return 0, n
	}
	if i := o.ObjectAt(n); i != NoObject && ir.IsShortOffset(n-int64(o.program.Objects[i].Addr)) {
		start = int64(o.program.Objects[i].Addr)
		return start, n - start
	}
	return n, 0
}
