package edit

import (
	"cmp"
	"slices"

	"forthc/ir"
)

// Affine is a sum of multiples of values and a constant, modulo 2^64.
type Affine struct {
	Terms  []Term // by ID
	Offset int64
}

type Term struct {
	Value *ir.Value
	Scale int64
}

// maxExpanded bounds the operations that one decomposition looks through.
const maxExpanded = 12

func IsAffine(v *ir.Value) bool {
	switch v.Op {
	case ir.Add, ir.Sub, ir.Neg, ir.Not:
		return true
	case ir.Shl, ir.Mul:
		return v.Args[1].Op == ir.Const
	}
	return false
}

// Decompose returns v as a sum. It looks through those linear operations that expand agrees to.
func Decompose(v *ir.Value, expand func(*ir.Value) bool) Affine {
	var sum Affine
	budget := maxExpanded
	var add func(v *ir.Value, scale int64)
	add = func(v *ir.Value, scale int64) {
		if v.Op == ir.Const {
			sum.Offset += scale * v.Const
			return
		}
		if !IsAffine(v) || budget == 0 || !expand(v) {
			sum.Add(v, scale)
			return
		}
		switch budget--; v.Op {
		case ir.Add:
			add(v.Args[0], scale)
			add(v.Args[1], scale)
		case ir.Sub:
			add(v.Args[0], scale)
			add(v.Args[1], -scale)
		case ir.Not:
			sum.Offset -= scale
			fallthrough
		case ir.Neg:
			add(v.Args[0], -scale)
		default:
			x, n := v.SplitScale()
			add(x, scale*n)
		}
	}
	add(v, 1)
	return sum
}

func Always(*ir.Value) bool { return true }

// Add adds a multiple of v to l.
func (l *Affine) Add(v *ir.Value, scale int64) {
	i, found := slices.BinarySearchFunc(l.Terms, v.ID, func(t Term, id int) int { return cmp.Compare(t.Value.ID, id) })
	if !found {
		l.Terms = slices.Insert(l.Terms, i, Term{v, 0})
	}
	if l.Terms[i].Scale += scale; l.Terms[i].Scale == 0 {
		l.Terms = slices.Delete(l.Terms, i, i+1)
	}
}

// Split returns the terms that pass a test, and the rest of l.
func (l Affine) Split(test func(*ir.Value) bool) (chosen []Term, rest Affine) {
	rest.Offset = l.Offset
	for _, t := range l.Terms {
		if test(t.Value) {
			chosen = append(chosen, t)
		} else {
			rest.Terms = append(rest.Terms, t)
		}
	}
	return chosen, rest
}

// AddTerms returns the sum of start, which may be nil, and the terms.
func (b Builder) AddTerms(start *ir.Value, terms []Term) *ir.Value {
	terms = slices.Clone(terms)
	if i := slices.IndexFunc(terms, func(t Term) bool { return t.Scale == 1 }); start == nil && i >= 0 {
		start = terms[i].Value
		terms = slices.Delete(terms, i, i+1)
	} else if start == nil {
		start = b.Constant(0)
	}
	for _, t := range terms {
		if t.Scale < 0 {
			start = b.Make(ir.Sub, start, b.With(ir.Mul, t.Value, -t.Scale))
		} else {
			start = b.Make(ir.Add, start, b.With(ir.Mul, t.Value, t.Scale))
		}
	}
	return start
}

func (b Builder) Compose(l Affine) *ir.Value {
	return b.With(ir.Add, b.AddTerms(nil, l.Terms), l.Offset)
}

// Plus returns l with a multiple of another sum added.
func (l Affine) Plus(other Affine, scale int64) Affine {
	sum := Affine{slices.Clone(l.Terms), l.Offset + scale*other.Offset}
	for _, t := range other.Terms {
		sum.Add(t.Value, scale*t.Scale)
	}
	return sum
}
