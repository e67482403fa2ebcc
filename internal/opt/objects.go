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

	base []bool // it only ever loses members

	stacksExposed bool // the program may have the address of an item on a stack
	released      bool // no pass asks about objects any more
}

// escapes says which objects have not escaped, and which of their cells are
// read and written. It holds until a function is next cleaned.
type escapes struct {
	*objects
	private       []bool
	read, written map[int64]bool // the cells that are accessed at constant addresses
}

// noObject is the index of memory that may be in any object that is not private.
const noObject = -1

// newObjects studies m as lowering left it.
func newObjects(m *module) *objects {
	p := m.program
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
	o.findBases(m.words)
	o.stacksExposed = slices.ContainsFunc(m.words, exposesStack)
	return o
}

// exposesStack must be asked before inlining: outside the library, RPFetch only checks the depth.
func exposesStack(w *word) bool {
	return w.has(func(v *ir.Value) bool {
		return v.Op == ir.SPFetch || v.Op == ir.FPFetch || v.Op == ir.RPFetch && w.Word.Library
	})
}

// exposesStacks reports whether the program may have the address of an item on a stack.
func (o *objects) exposesStacks() bool { return o.stacksExposed }

// release lets folding join any two offsets. No escape analysis may follow.
func (o *objects) release() { o.released = true }

// object returns the object with an index.
func (o *objects) object(i int) *ir.Object { return &o.program.Objects[i] }

// isEnclosed reports whether an object is a base that no stored pointer reaches.
func (o *objects) isEnclosed(i int) bool { return o.base[i] && !o.exposed[i] }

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

// cannotFault reports whether a load or a store is sure to succeed.
func (w *word) cannotFault(v *ir.Value) bool {
	size := v.Op.Info().Size
	switch base, offset := splitOffset(resolve(addressOf(v))); base.Op {
	case ir.Const:
		return w.module.program.IsMapped(uint64(base.Const+offset), size)
	case ir.SlotAddr:
		return offset >= 0 && offset <= int64(w.Slots[base.Const].Size-size)
	}
	return false
}

// findBases picks the objects that the source names by one address, near their
// start. Any other was computed at build time, and may be meant for a neighbour.
// A round one may be a plain number.
func (o *objects) findBases(words []*word) {
	const nearStart, round = 32, 1 << 24
	named := make([]int64, len(o.exposed)) // -1 if it is no base
	note := func(use **ir.Value) {
		if addr := (*use).Const; (*use).Op == ir.Const && o.at(addr) != noObject {
			i := o.at(addr)
			if uint64(addr)-o.program.Objects[i].Addr > nearStart || addr%round == 0 || named[i] != 0 && named[i] != addr {
				addr = -1
			}
			named[i] = addr
		}
	}
	for _, w := range words {
		for _, b := range w.Blocks {
			eachEndingUse(b, note)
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

// study finds which objects are private now, and which of their cells are read and written.
func (o *objects) study(m *module) *escapes {
	e := &escapes{o, make([]bool, len(o.exposed)), map[int64]bool{}, map[int64]bool{}}
	for i := range e.private {
		strayed := o.strayed[i].Load()
		e.private[i], o.base[i] = !o.exposed[i] && !strayed, o.base[i] && !strayed
	}
	escape := func(use **ir.Value) {
		if (*use).Op == ir.Const && o.at((*use).Const) != noObject {
			e.private[o.at((*use).Const)] = false
		}
	}
	for _, w := range m.words {
		for _, b := range w.Blocks {
			eachEndingUse(b, escape)
			for _, v := range b.Values {
				args := v.Args
				if isAccess(v) && addressOf(v).Op == ir.Const {
					e.noteAccess(v)
					args = args[:len(args)-1]
				}
				for i := range args {
					escape(&args[i])
				}
				// A distance from an object may be added to its address to reach another.
				if v.Op == ir.Sub || v.Op == ir.Neg {
					if i := o.baseOf(args[len(args)-1], 0); i >= 0 {
						o.base[i] = false
					}
				}
			}
		}
	}
	return e
}

// isRead reports whether a load at a constant address may see what the access v, which is at one too, touches.
func (e *escapes) isRead(v *ir.Value) bool {
	cells := cellsOf(v)
	return e.read[cells[0]] || e.read[cells[1]]
}

// isWritten is isRead for stores.
func (e *escapes) isWritten(v *ir.Value) bool {
	cells := cellsOf(v)
	return e.written[cells[0]] || e.written[cells[1]]
}

// isPrivateAccess reports whether v is a load or a store in an object that has not escaped.
func (e *escapes) isPrivateAccess(v *ir.Value) bool {
	return isAccess(v) && addressOf(v).Op == ir.Const && e.isPrivate(e.at(addressOf(v).Const))
}

func (e *escapes) noteAccess(v *ir.Value) {
	cells := e.read
	if isStore(v) {
		cells = e.written
	}
	for _, cell := range cellsOf(v) {
		cells[cell] = true
	}
}

// cellsOf returns the numbers of the first and last cells that an access at a constant address touches.
func cellsOf(v *ir.Value) [2]int64 {
	addr := addressOf(v).Const
	return [2]int64{addr >> 3, (addr + int64(v.Op.Info().Size) - 1) >> 3}
}

// baseOf returns the object or the slot that an address is sure to be in, or noObject.
func (o *objects) baseOf(addr *ir.Value, depth int) int {
	const maxDepth = 4
	switch {
	case addr.Op == ir.SlotAddr:
		return slotObject(addr.Const)
	case addr.Op == ir.Const:
		if i := o.at(addr.Const); i != noObject && o.base[i] {
			return i
		}
	case depth == maxDepth:
	case addr.Op == ir.Sub:
		return o.baseOf(addr.Args[0], depth+1)
	case addr.Op == ir.Add:
		x, y := o.baseOf(addr.Args[0], depth+1), o.baseOf(addr.Args[1], depth+1)
		if x == noObject {
			return y
		}
		if _, n := splitOffset(addr); y == noObject && (x < 0 || uint64(max(n, -n)) < o.program.Objects[x].Size) {
			return x
		}
	}
	return noObject
}

// slotObject returns the index that stands for a slot of the word's own frame.
func slotObject(slot int64) int { return noObject - 1 - int(slot) }

func (e *escapes) isPrivate(object int) bool { return object >= 0 && e.private[object] }

// splitAddress returns a number as one that is shared by the addresses of a record's fields, and a small rest.
func (o *objects) splitAddress(n int64) (start, offset int64) {
	if ir.IsShortOffset(n) {
		return 0, n
	}
	if i := o.at(n); i != noObject && ir.IsShortOffset(n-int64(o.program.Objects[i].Addr)) {
		start = int64(o.program.Objects[i].Addr)
		return start, n - start
	}
	return n, 0
}
