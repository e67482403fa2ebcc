package opt

import "forthc/ir"

// location is the memory that a load or a store reaches.
type location struct {
	terms  [3]term // its address is their sum and the offset
	offset int64
	size   int64
	object int // or a slot, or noObject
}

// locate returns the location of a load or a store.
func (o *objects) locate(v *ir.Value) location {
	addr := resolve(addressOf(v))
	at := location{size: int64(v.Op.Info().Size)}
	if addr.Op == ir.Const {
		at.offset, at.object = addr.Const, o.at(addr.Const)
		return at
	}
	at.object = o.baseOf(addr, 0)
	if sum := decompose(addr, always); len(sum.terms) <= len(at.terms) {
		copy(at.terms[:], sum.terms)
		at.offset = sum.offset
	} else {
		addr, at.offset = splitOffset(addr)
		at.terms[0] = term{addr, 1}
	}
	return at
}

// mayOverlap reports whether two locations may share a byte while their terms keep their values.
func (e *escapes) mayOverlap(a, b *location) bool {
	switch {
	case a.terms == b.terms:
		return uint64(a.offset-b.offset) < uint64(b.size) || uint64(b.offset-a.offset) < uint64(a.size)
	case a.object == noObject:
		return !e.isPrivate(b.object)
	case b.object == noObject:
		return !e.isPrivate(a.object)
	}
	return a.object == b.object && !areOtherFields(a, b)
}

// areOtherFields reports whether two locations in one array of records lie at different places in their records.
func areOtherFields(a, b *location) bool {
	var stride uint64
	for i := range a.terms {
		stride = gcd(gcd(stride, magnitude(a.terms[i].scale, 0)), magnitude(b.terms[i].scale, 0))
	}
	n := int64(stride)
	if n < a.size+b.size {
		return false
	}
	apart := ((b.offset-a.offset)%n + n) % n
	return a.size <= apart && apart <= n-b.size
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// regions is a set of objects, which may hold more than was put in.
type regions struct {
	bits     [8]uint64 // by object, modulo their number
	shared   bool      // one of them is not private
	anywhere bool      // it holds all that are not private
}

func (r *regions) add(e *escapes, object int) {
	if object == noObject {
		r.anywhere = true
		return
	}
	word, bit := r.place(object)
	r.bits[word], r.shared = r.bits[word]|bit, r.shared || !e.isPrivate(object)
}

func (r *regions) place(object int) (word uint, bit uint64) {
	return uint(object) / 64 % uint(len(r.bits)), 1 << (uint(object) % 64)
}

func (r *regions) addAll(other *regions) {
	for i, bits := range other.bits {
		r.bits[i] |= bits
	}
	r.shared, r.anywhere = r.shared || other.shared, r.anywhere || other.anywhere
}

func (r *regions) mayHold(e *escapes, object int) bool {
	if object == noObject {
		return r.anywhere || r.shared
	}
	word, bit := r.place(object)
	return r.bits[word]&bit != 0 || r.anywhere && !e.isPrivate(object)
}
