package alias

import (
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
)

// Location is the memory that a load or a store reaches.
type Location struct {
	terms  [3]edit.Term // its address is their sum and the offset
	offset int64
	Size   int64
	Object int // or a slot, or NoObject
}

// Locate returns the location of a load or a store.
func (o *Objects) Locate(v *ir.Value) Location {
	addr := edit.Resolve(v.Address())
	at := Location{Size: int64(v.Op.Info().Size)}
	if addr.Op == ir.Const {
		at.offset, at.Object = addr.Const, o.ObjectAt(addr.Const)
		return at
	}
	at.Object = o.baseOf(addr, 0)
	if sum := edit.Decompose(addr, edit.Always); len(sum.Terms) <= len(at.terms) {
		copy(at.terms[:], sum.Terms)
		at.offset = sum.Offset
	} else {
		addr, at.offset = addr.SplitOffset()
		at.terms[0] = edit.Term{Value: addr, Scale: 1}
	}
	return at
}

// MayOverlap reports whether two locations may share a byte while their terms keep their values.
func (e *Escapes) MayOverlap(a, b *Location) bool {
	switch {
	case a.terms == b.terms:
		return uint64(a.offset-b.offset) < uint64(b.Size) || uint64(b.offset-a.offset) < uint64(a.Size)
	case a.Object == NoObject:
		return !e.isNonEscaping(b.Object)
	case b.Object == NoObject:
		return !e.isNonEscaping(a.Object)
	}
	return a.Object == b.Object && !areOtherFields(a, b)
}

// areOtherFields reports whether two locations in one array of records lie at different places in their records.
func areOtherFields(a, b *Location) bool {
	var stride uint64
	for i := range a.terms {
		stride = gcd(gcd(stride, interval.Distance(a.terms[i].Scale, 0)), interval.Distance(b.terms[i].Scale, 0))
	}
	n := int64(stride)
	if n < a.Size+b.Size {
		return false
	}
	apart := ((b.offset-a.offset)%n + n) % n
	return a.Size <= apart && apart <= n-b.Size
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
