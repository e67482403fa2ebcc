package memory

import (
	"math"
	"sync"

	"forthc/internal/escape"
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
// Such a header is constant if every access to the array is known as one,
// and no index of a store can be negative. The indices depend on the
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
	ends    map[*ir.Object]int64

	lock   sync.Mutex
	failed map[*ir.Object]bool
}

// FoldHeaders makes constants of the loads of array headers that nothing can write.
func FoldHeaders(m *edit.Module, e *alias.Escapes) {
	h := &headers{Escapes: e, program: m.Program, ends: map[*ir.Object]int64{}}
	for _, f := range m.Funcs {
		for _, v := range f.Values() {
			if h.isCandidate(v) {
				h.ends[v.Address().Origin] = max(h.ends[v.Address().Origin], v.Address().Const+8)
			}
		}
	}
	for try := 0; try < maxHeaderTry && len(h.ends) > 0; try++ {
		h.failed = map[*ir.Object]bool{}
		edit.InParallel(m.Funcs, h.check)
		if len(h.failed) == 0 {
			edit.InParallel(m.Funcs, h.fold)
			return
		}
		for o := range h.failed {
			delete(h.ends, o)
		}
	}
}

// isCandidate reports whether v may be a load of a header.
func (h *headers) isCandidate(v *ir.Value) bool {
	if v.Op != ir.Load64 || v.Address().Op != ir.Addr {
		return false
	}
	addr := v.Address().Item()
	initial, whole := h.program.Initial(addr.Bits, 8)
	return h.Exposure(addr.Origin) <= escape.Indexed && addr.Bits-addr.Origin.Addr <= maxHeaderSize &&
		!h.IsWritten(v) && whole && initial.Origin == nil && initial.Bits != 0
}

// supposed returns what v loads, if it is a load of a header.
func (h *headers) supposed(v *ir.Value) (n int64, ok bool) {
	if !h.isCandidate(v) || h.ends[v.Address().Origin] == 0 {
		return 0, false
	}
	initial, _ := h.program.Initial(v.Address().Item().Bits, 8)
	return int64(initial.Bits), true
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
		simplify.Clean(f)
	}
}

// check finds the objects whose headers f may write.
func (h *headers) check(f *edit.Function) {
	origins := h.Origins(f.Func)
	written := func(v *ir.Value) (addr *ir.Value) { // in one of the arrays, upwards from there
		switch {
		case v.IsStore() && v.Address().Op != ir.Addr, v.Op == ir.Move:
			addr = v.Args[1]
		case v.Op == ir.Fill:
			addr = v.Args[0]
		}
		if addr == nil || h.ends[origins[addr.ID]] == 0 {
			return nil
		}
		return addr
	}
	isIndirect := func(v *ir.Value) bool { return written(v) != nil }
	if !f.Has(isIndirect) {
		return
	}
	r := ranges.New(f, nil)
	r.Loaded, r.ExactAddresses = h.supposed, true
	r.Run(func(_ edit.Builder, v *ir.Value) *ir.Value {
		if addr := written(v); addr != nil && lowerBound(r, addr, maxIndexDepth) < h.ends[origins[addr.ID]] {
			h.lock.Lock()
			defer h.lock.Unlock()
			h.failed[origins[addr.ID]] = true
		}
		return nil
	}, nil)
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
