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

// Term is a multiple of a value.
type Term struct {
	Value *ir.Value
	Scale int64
}

// maxExpanded bounds the operations that one decomposition looks through.
const maxExpanded = 12

// IsAffine reports whether v is a sum of constant multiples of its operands, and a constant.
func IsAffine(v *ir.Value) bool {
	switch v.Op {
	case ir.Add, ir.Sub, ir.Neg, ir.Not:
		return true
	case ir.Shl, ir.Mul:
		return v.Args[1].Op == ir.Const
	}
	return false
}

// Decompose returns v as a sum. It looks through those affine operations that expand agrees to.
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

// Always makes Decompose look through every affine operation.
func Always(*ir.Value) bool { return true }

// Add adds a multiple of v to a.
func (a *Affine) Add(v *ir.Value, scale int64) {
	i, found := slices.BinarySearchFunc(a.Terms, v.ID, func(t Term, id int) int { return cmp.Compare(t.Value.ID, id) })
	if !found {
		a.Terms = slices.Insert(a.Terms, i, Term{v, 0})
	}
	if a.Terms[i].Scale += scale; a.Terms[i].Scale == 0 {
		a.Terms = slices.Delete(a.Terms, i, i+1)
	}
}

// Split returns the terms that pass a test, and the rest of a.
func (a Affine) Split(test func(*ir.Value) bool) (chosen []Term, rest Affine) {
	rest.Offset = a.Offset
	for _, t := range a.Terms {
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

// Compose returns the value of a.
func (b Builder) Compose(a Affine) *ir.Value {
	return b.With(ir.Add, b.AddTerms(nil, a.Terms), a.Offset)
}

// Plus returns a with a multiple of another sum added.
func (a Affine) Plus(other Affine, scale int64) Affine {
	sum := Affine{slices.Clone(a.Terms), a.Offset + scale*other.Offset}
	for _, t := range other.Terms {
		sum.Add(t.Value, scale*t.Scale)
	}
	return sum
}
