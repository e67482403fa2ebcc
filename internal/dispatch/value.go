package dispatch

import "slices"

// value is all that a cell may hold at one place. The zero value holds nothing.
type value struct {
	tokens   []uint64  // ascending
	pointers []pointer // one for each object

	isNumber bool
	number   lattice
	// wild says that the number may be any token or address that has escaped.
	// A wild value lists no tokens or pointers: they escape instead. A number
	// that is not wild is too small to be either.
	wild bool
}

// pointer is an address in an object.
type pointer struct {
	object *object
	at     lattice
}

const (
	maxTokens   = 256
	maxPointers = 16
	smallest    = 1 << 16 // no token or object lies below it
)

func wildAt(l lattice) value { return value{isNumber: true, number: l, wild: true} }

var anything = wildAt(lattice{stride: 1})

// number returns the value of n, taken as a number and not as an address.
func number(n int64) value {
	return value{isNumber: true, number: exactly(n), wild: n >= smallest || n <= -smallest}
}

// constant returns the only number that v may be, if there is just one.
func (v value) constant() (n int64, ok bool) {
	return v.number.rest, v.isNumber && v.number.stride == 0
}

func (v value) hasReferences() bool { return len(v.tokens)+len(v.pointers) > 0 }

func (v value) isEmpty() bool { return !v.isNumber && !v.hasReferences() }

func (v value) equal(w value) bool {
	return v.isNumber == w.isNumber && v.number == w.number && v.wild == w.wild &&
		slices.Equal(v.tokens, w.tokens) && slices.Equal(v.pointers, w.pointers)
}

// join returns a value that holds all that v and w do.
func (f *flow) join(v, w value) value {
	switch {
	case v.isNumber && w.isNumber:
		v.number, v.wild = v.number.join(w.number), v.wild || w.wild
	case w.isNumber:
		v.isNumber, v.number, v.wild = true, w.number, w.wild
	}
	v.tokens = union(v.tokens, w.tokens)
	for _, p := range w.pointers {
		i := slices.IndexFunc(v.pointers, func(q pointer) bool { return q.object == p.object })
		if i < 0 {
			v.pointers = append(slices.Clip(v.pointers), p)
		} else if at := v.pointers[i].at.join(p.at); at != v.pointers[i].at {
			v.pointers = slices.Clone(v.pointers)
			v.pointers[i].at = at
		}
	}
	if v.wild && v.hasReferences() || len(v.tokens) > maxTokens || len(v.pointers) > maxPointers {
		f.escape(v)
		return anything
	}
	return v
}

// union merges two ascending lists, and changes neither.
func union(a, b []uint64) []uint64 {
	lacks := func(x uint64) bool { _, found := slices.BinarySearch(a, x); return !found }
	if !slices.ContainsFunc(b, lacks) {
		return a
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// lattice is the numbers rest + k*stride, for every k. It tells the fields of
// an array of records apart. A stride of 0 leaves only rest.
type lattice struct{ stride, rest int64 }

// maxExact keeps the arithmetic on lattices from overflowing.
const (
	maxExact  = 1 << 40
	maxFactor = 1 << 20
)

func exactly(n int64) lattice { return newLattice(0, n) }

func newLattice(stride, rest int64) lattice {
	if stride > maxExact || rest > maxExact || rest < -maxExact {
		stride = gcd(stride, maxFactor)
	}
	if stride == 0 {
		return lattice{0, rest}
	}
	return lattice{stride, (rest%stride + stride) % stride}
}

func (l lattice) join(m lattice) lattice {
	return newLattice(gcd(gcd(l.stride, m.stride), l.rest-m.rest), l.rest)
}

func (l lattice) plus(m lattice) lattice { return newLattice(gcd(l.stride, m.stride), l.rest+m.rest) }

func (l lattice) times(n int64) lattice {
	if n > maxFactor || n < -maxFactor {
		return lattice{stride: 1}
	}
	return newLattice(l.stride*max(n, -n), l.rest*n)
}

// meets reports whether some number is in both.
func (l lattice) meets(m lattice) bool {
	if stride := gcd(l.stride, m.stride); stride != 0 {
		return (l.rest-m.rest)%stride == 0
	}
	return l.rest == m.rest
}

func (l lattice) aligned() bool { return l.stride%8 == 0 && l.rest%8 == 0 }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
