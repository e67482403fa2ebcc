package dispatch

import "slices"

// value is all that a cell may hold at one place. The zero value holds nothing.
type value struct {
	tokens   []uint64  // ascending
	pointers []pointer // one for each object

	isNumber bool
	number   congruence
	// anyEscaped says that the number may be any token or address that has escaped.
	// Except in a prediction, such a value lists no tokens or pointers: they escape instead. Any
	// other number is too small to be either.
	anyEscaped bool
}

// pointer is an address in an object.
type pointer struct {
	object *object
	at     congruence
}

const (
	maxTokens   = 256
	maxPointers = 16
)

func anyEscapedIn(c congruence) value { return value{isNumber: true, number: c, anyEscaped: true} }

var anything = anyEscapedIn(congruence{stride: 1})

// unmapped bounds the numbers that cannot be the address of anything.
const unmapped = 1 << 16

// number returns the value of a number with no origin.
func number(n int64) value {
	return value{isNumber: true, number: exactly(n), anyEscaped: n >= unmapped || n <= -unmapped}
}

// constant returns the only number that v may be, if there is just one.
func (v value) constant() (n int64, ok bool) {
	return v.number.residue, v.isNumber && v.number.stride == 0
}

func (v value) hasReferences() bool { return len(v.tokens)+len(v.pointers) > 0 }

func (v value) isEmpty() bool { return !v.isNumber && !v.hasReferences() }

func (v value) equal(w value) bool {
	return v.isNumber == w.isNumber && v.number == w.number && v.anyEscaped == w.anyEscaped &&
		slices.Equal(v.tokens, w.tokens) && slices.Equal(v.pointers, w.pointers)
}

// join returns a value that holds all that v and w do.
func (pt *pointsTo) join(v, w value) value {
	first := v
	switch {
	case v.isNumber && w.isNumber:
		v.number, v.anyEscaped = v.number.join(w.number), v.anyEscaped || w.anyEscaped
	case w.isNumber:
		v.isNumber, v.number, v.anyEscaped = true, w.number, w.anyEscaped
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
	switch tooMany := len(v.tokens) > maxTokens || len(v.pointers) > maxPointers; {
	case pt.mode == predicting && tooMany:
		return first
	case pt.mode == predicting:
	case tooMany, v.anyEscaped && v.hasReferences():
		pt.escape(v)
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
