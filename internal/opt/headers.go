package opt

import (
	"math"
	"slices"
	"sync"

	"forthc/ir"
)

// A defining word often keeps an array's dimensions in the cells ahead of its items:
//
//	: matrix  create dup , * cells allot  does> >r swap r@ @ * + cells r> + cell+ ;
//
// Such a header is constant if the array's address goes nowhere but into
// accesses, and no index of a store can be negative. The indices depend on the
// header, so it is supposed constant while that is proved. An index whose
// arithmetic overflows counts as having left its object.

const (
	maxHeaderSize = 96 // bytes from the start of the object
	maxHeaderTry  = 3
	maxIndexDepth = 6 // the operations of an index that are looked through
)

// headers has, by object, the end of the cells that are supposed constant.
type headers struct {
	*escapes
	program *ir.Program
	ends    map[int]int64

	lock   sync.Mutex
	failed map[int]bool
}

// foldHeaders makes constants of the loads of array headers that nothing can write.
func foldHeaders(m *module, e *escapes) {
	h := &headers{escapes: e, program: m.program, ends: map[int]int64{}}
	for _, w := range m.words {
		for _, v := range w.values() {
			if i := h.candidate(v); i != noObject {
				h.ends[i] = max(h.ends[i], addressOf(v).Const+8)
			}
		}
	}
	for try := 0; try < maxHeaderTry && len(h.ends) > 0; try++ {
		h.failed = map[int]bool{}
		inParallel(m.words, h.check)
		if len(h.failed) == 0 {
			inParallel(m.words, h.fold)
			return
		}
		for i := range h.failed {
			delete(h.ends, i)
		}
	}
}

// candidate returns the object whose header v may be a load of, or noObject.
func (h *headers) candidate(v *ir.Value) int {
	if v.Op != ir.Load64 || addressOf(v).Op != ir.Const {
		return noObject
	}
	addr := addressOf(v).Const
	i := h.at(addr)
	if i == noObject || !h.isEnclosed(i) || uint64(addr)-h.object(i).Addr > maxHeaderSize ||
		h.isWritten(v) || h.program.Initial(uint64(addr), 8) == 0 {
		return noObject
	}
	return i
}

// supposed returns what v loads, if it is a load of a header.
func (h *headers) supposed(v *ir.Value) (n int64, ok bool) {
	if i := h.candidate(v); i != noObject && h.ends[i] != 0 {
		return int64(h.program.Initial(uint64(addressOf(v).Const), 8)), true
	}
	return 0, false
}

func (h *headers) fold(w *word) {
	changed := false
	for _, v := range w.values() {
		if n, ok := h.supposed(v); ok {
			replace(v, w.constant(n))
			changed = true
		}
	}
	if changed {
		w.clean(h.objects)
	}
}

// check finds the objects whose headers w may write.
func (h *headers) check(w *word) {
	if !w.has(func(v *ir.Value) bool { return v.Op == ir.Const && h.ends[h.at(v.Const)] != 0 }) {
		return
	}
	into := map[*ir.Value]int{} // the object that a value points into
	pointee := func(v *ir.Value) (int, bool) {
		if v.Op == ir.Const {
			return h.at(v.Const), h.ends[h.at(v.Const)] != 0
		}
		i, ok := into[v]
		return i, ok
	}
	fail := func(use **ir.Value) {
		if i, ok := pointee(*use); ok {
			h.lock.Lock()
			defer h.lock.Unlock()
			h.failed[i] = true
		}
	}
	r := w.newRanger(nil)
	r.loaded = h.supposed
	r.run(func(_ builder, v *ir.Value) *ir.Value {
		for n, arg := range v.Args {
			switch i, ok := pointee(arg); {
			case !ok, isComparison(v.Op), readsThrough(v, n), isStore(v) && n == 1 && arg.Op == ir.Const:
			case writesThrough(v, n) && r.least(arg, maxIndexDepth) >= h.ends[i]:
			case (v.Op == ir.Add || v.Op == ir.Sub && n == 0) && !slices.ContainsFunc(v.Args[:n], func(x *ir.Value) bool { _, ok := pointee(x); return ok }):
				into[v] = i
			default:
				fail(&v.Args[n])
				fail(&v.Args[0])
			}
		}
		return nil
	}, func(b *ir.Block) bool {
		eachEndingUse(b, fail)
		return false
	})
}

// readsThrough reports whether v only reads at the address that is its operand n.
func readsThrough(v *ir.Value, n int) bool {
	return n == 0 && (isLoad(v) || v.Op == ir.Move || v.Op == ir.FindByte) || n < 2 && v.Op == ir.Mismatch
}

// writesThrough reports whether v writes at the address that is its operand n, and upwards.
func writesThrough(v *ir.Value, n int) bool {
	return n == 1 && (isStore(v) || v.Op == ir.Move) || n == 0 && v.Op == ir.Fill
}

// least returns a lower bound of v that holds unless its sums and products overflow.
func (r *ranger) least(v *ir.Value, depth int) int64 {
	bound := r.of(v).lo
	if bound > math.MinInt64 || depth == 0 {
		return bound
	}
	switch v.Op {
	case ir.Add, ir.Mul:
		x, y := r.least(v.Args[0], depth-1), r.least(v.Args[1], depth-1)
		if min(x, y) >= 0 || v.Op == ir.Add && min(x, y) > math.MinInt32 {
			return operate(v.Op, exactly(x), exactly(y)).lo
		}
	case ir.Shl:
		if x, n := splitScale(v); x != v && n > 0 {
			return exactly(r.least(x, depth-1)).times(exactly(n)).lo
		}
	}
	return bound
}
