package alias

import (
	"slices"

	"forthc/internal/escape"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
)

// Location is the memory that a load or a store reaches.
type Location struct {
	terms  [3]edit.Term // its address is their sum and the offset
	offset int64
	Size   int64
	Object int        // the ID of the only one that it can be in; or a slot, NoObject or AnyObject
	origin *ir.Object // of its address, if that is known
}

// What stands for the object of an access, where that is not one object. Slots come below these.
const (
	NoObject  = -1 // any that is lent or has escaped, or any slot
	AnyObject = -2 // any that is not private: the address has been made since the analysis
)

// IsConfined reports whether at lies in one object or slot.
func (at Location) IsConfined() bool { return at.Object != NoObject && at.Object != AnyObject }

// Locate returns the location of a load or a store in f.
func (e *Escapes) Locate(f *edit.Function, v *ir.Value) Location {
	addr := edit.Resolve(v.Address())
	at := Location{Size: int64(v.Op.Info().Size)}
	at.Object, at.origin = e.objectOf(f, v.Address(), at.Size)
	sum := edit.Decompose(addr, edit.Always)
	sum.Terms = slices.DeleteFunc(sum.Terms, func(t edit.Term) bool {
		if t.Value.Op == ir.Addr {
			sum.Offset += t.Scale * t.Value.Const
		}
		return t.Value.Op == ir.Addr
	})
	if len(sum.Terms) <= len(at.terms) {
		copy(at.terms[:], sum.Terms)
		at.offset = sum.Offset
	} else {
		addr, at.offset = addr.SplitOffset()
		at.terms[0] = edit.Term{Value: addr, Scale: 1}
	}
	return at
}

// objectOf returns what an access through addr may touch, and the origin of addr if that is known. Its size is 0 if it is not.
func (e *Escapes) objectOf(f *edit.Function, addr *ir.Value, size int64) (object int, origin *ir.Object) {
	origins, resolved := e.Origins(f.Func), edit.Resolve(addr)
	switch {
	case resolved.Op == ir.Addr:
		if origin = resolved.Origin; size > 0 && origin.Covers(ir.Range{Addr: uint64(resolved.Const), Size: uint64(size)}) {
			return origin.ID, origin
		}
	case addr.ID >= len(origins):
		return AnyObject, nil
	default:
		origin = origins[addr.ID]
	}
	if origin != nil && e.Exposure(origin) != escape.Escaped {
		return origin.ID, origin
	}
	if slot := slotOf(addr, 0); slot >= 0 && origin == nil {
		base, offset := resolved.SplitOffset()
		if !e.looseSlots[f.ID][slot] || base.Op == ir.SlotAddr && size > 0 && offset >= 0 && offset <= int64(f.Slots[slot].Size)-size {
			return AnyObject - 1 - slot, nil
		}
	}
	return NoObject, origin
}

// reaches reports whether an access that is not confined may touch an object or a slot.
func (e *Escapes) reaches(unconfined, object int) bool {
	switch {
	case object < 0:
		return true
	case unconfined == AnyObject:
		return e.Exposure(e.objects[object]) > escape.Private
	}
	return e.Exposure(e.objects[object]) >= escape.Lent
}

// MayOverlap reports whether two locations may share a byte while their terms keep their values.
func (e *Escapes) MayOverlap(a, b *Location) bool {
	switch {
	case a.terms == b.terms:
		return uint64(a.offset-b.offset) < uint64(b.Size) || uint64(b.offset-a.offset) < uint64(a.Size)
	case a.origin != nil && a.origin == b.origin:
		return !areOtherFields(a, b)
	case !a.IsConfined():
		return e.reaches(a.Object, b.Object)
	case !b.IsConfined():
		return e.reaches(b.Object, a.Object)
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
