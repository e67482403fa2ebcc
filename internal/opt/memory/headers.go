package memory

import (
	"math"
	"slices"
	"sync"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/internal/opt/ranges"
	"forthc/internal/opt/simplify"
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
	*alias.Escapes
	program *ir.Program
	ends    map[int]int64

	lock   sync.Mutex
	failed map[int]bool
}

// FoldHeaders makes constants of the loads of array headers that nothing can write.
func FoldHeaders(m *edit.Module, e *alias.Escapes) {
	h := &headers{Escapes: e, program: m.Program, ends: map[int]int64{}}
	for _, f := range m.Funcs {
		for _, v := range f.Values() {
			if i := h.candidate(v); i != alias.NoObject {
				h.ends[i] = max(h.ends[i], v.Address().Const+8)
			}
		}
	}
	for try := 0; try < maxHeaderTry && len(h.ends) > 0; try++ {
		h.failed = map[int]bool{}
		edit.InParallel(m.Funcs, h.check)
		if len(h.failed) == 0 {
			edit.InParallel(m.Funcs, h.fold)
			return
		}
		for i := range h.failed {
			delete(h.ends, i)
		}
	}
}

// candidate returns the object whose header v may be a load of, or NoObject.
func (h *headers) candidate(v *ir.Value) int {
	if v.Op != ir.Load64 || v.Address().Op != ir.Const {
		return alias.NoObject
	}
	addr := v.Address().Const
	i := h.ObjectAt(addr)
	if i == alias.NoObject || !h.IsEnclosed(i) || uint64(addr)-h.Object(i).Addr > maxHeaderSize ||
		h.IsWritten(v) || h.program.Initial(uint64(addr), 8) == 0 {
		return alias.NoObject
	}
	return i
}

// supposed returns what v loads, if it is a load of a header.
func (h *headers) supposed(v *ir.Value) (n int64, ok bool) {
	if i := h.candidate(v); i != alias.NoObject && h.ends[i] != 0 {
		return int64(h.program.Initial(uint64(v.Address().Const), 8)), true
	}
	return 0, false
}

func (h *headers) fold(f *edit.Function) {
	changed := false
	for _, v := range f.Values() {
		if n, ok := h.supposed(v); ok {
			edit.Replace(v, f.Constant(n))
			changed = true
		}
	}
	if changed {
		simplify.Clean(f, h.Objects)
	}
}

// check finds the objects whose headers f may write.
func (h *headers) check(f *edit.Function) {
	if !f.Has(func(v *ir.Value) bool { return v.Op == ir.Const && h.ends[h.ObjectAt(v.Const)] != 0 }) {
		return
	}
	into := map[*ir.Value]int{} // the object that a value points into
	pointee := func(v *ir.Value) (int, bool) {
		if v.Op == ir.Const {
			return h.ObjectAt(v.Const), h.ends[h.ObjectAt(v.Const)] != 0
		}
		i, ok := into[v]
		return i, ok
	}
	isPointer := func(v *ir.Value) bool { _, ok := pointee(v); return ok }
	fail := func(use **ir.Value) {
		if i, ok := pointee(*use); ok {
			h.lock.Lock()
			defer h.lock.Unlock()
			h.failed[i] = true
		}
	}
	r := ranges.New(f, nil)
	r.Loaded = h.supposed
	r.Run(func(_ edit.Builder, v *ir.Value) *ir.Value {
		for n, arg := range v.Args {
			switch i, ok := pointee(arg); {
			case !ok, v.Op.IsComparison(), readsThrough(v, n), v.IsStore() && n == 1 && arg.Op == ir.Const:
			case writesThrough(v, n) && lowerBound(r, arg, maxIndexDepth) >= h.ends[i]:
			case (v.Op == ir.Add || v.Op == ir.Sub && n == 0) && !slices.ContainsFunc(v.Args[:n], isPointer):
				into[v] = i
			default:
				fail(&v.Args[n])
				fail(&v.Args[0])
			}
		}
		return nil
	}, func(b *ir.Block) bool {
		b.EachTerminatorUse(fail)
		return false
	})
}

// readsThrough reports whether v only reads at the address that is its operand n.
func readsThrough(v *ir.Value, n int) bool {
	return n == 0 && (v.IsLoad() || v.Op == ir.Move || v.Op == ir.FindByte) || n < 2 && v.Op == ir.Mismatch
}

// writesThrough reports whether v writes at the address that is its operand n, and upwards.
func writesThrough(v *ir.Value, n int) bool {
	return n == 1 && (v.IsStore() || v.Op == ir.Move) || n == 0 && v.Op == ir.Fill
}

// lowerBound returns a lower bound of v that holds unless its sums and products overflow.
func lowerBound(r *ranges.Analysis, v *ir.Value, depth int) int64 {
	bound := r.Of(v).Lo
	if bound > math.MinInt64 || depth == 0 {
		return bound
	}
	switch v.Op {
	case ir.Add, ir.Mul:
		x, y := lowerBound(r, v.Args[0], depth-1), lowerBound(r, v.Args[1], depth-1)
		if min(x, y) >= 0 || v.Op == ir.Add && min(x, y) > math.MinInt32 {
			return interval.Apply(v.Op, interval.Exactly(x), interval.Exactly(y)).Lo
		}
	case ir.Shl:
		if x, n := v.SplitScale(); x != v && n > 0 {
			return interval.Exactly(lowerBound(r, x, depth-1)).Times(interval.Exactly(n)).Lo
		}
	}
	return bound
}
