package opt

import (
	"cmp"
	"slices"

	"forthc/ir"
)

// linear is a sum of multiples of values and a constant, modulo 2^64.
type linear struct {
	terms  []term // by ID
	offset int64
}

type term struct {
	value *ir.Value
	scale int64
}

// maxExpanded bounds the operations that one decomposition looks through.
const maxExpanded = 12

func isLinear(v *ir.Value) bool {
	switch v.Op {
	case ir.Add, ir.Sub, ir.Neg, ir.Not:
		return true
	case ir.Shl, ir.Mul:
		return v.Args[1].Op == ir.Const
	}
	return false
}

// decompose returns v as a sum. It looks through those linear operations that expand agrees to.
func decompose(v *ir.Value, expand func(*ir.Value) bool) linear {
	var sum linear
	budget := maxExpanded
	var add func(v *ir.Value, scale int64)
	add = func(v *ir.Value, scale int64) {
		if v.Op == ir.Const {
			sum.offset += scale * v.Const
			return
		}
		if !isLinear(v) || budget == 0 || !expand(v) {
			sum.add(v, scale)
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
			sum.offset -= scale
			fallthrough
		case ir.Neg:
			add(v.Args[0], -scale)
		default:
			x, n := splitScale(v)
			add(x, scale*n)
		}
	}
	add(v, 1)
	return sum
}

func always(*ir.Value) bool { return true }

// add adds a multiple of v to l.
func (l *linear) add(v *ir.Value, scale int64) {
	i, found := slices.BinarySearchFunc(l.terms, v.ID, func(t term, id int) int { return cmp.Compare(t.value.ID, id) })
	if !found {
		l.terms = slices.Insert(l.terms, i, term{v, 0})
	}
	if l.terms[i].scale += scale; l.terms[i].scale == 0 {
		l.terms = slices.Delete(l.terms, i, i+1)
	}
}

// split returns the terms that pass a test, and the rest of l.
func (l linear) split(test func(*ir.Value) bool) (chosen []term, rest linear) {
	rest.offset = l.offset
	for _, t := range l.terms {
		if test(t.value) {
			chosen = append(chosen, t)
		} else {
			rest.terms = append(rest.terms, t)
		}
	}
	return chosen, rest
}

// builder appends values to a block. Cleaning simplifies them, so it need not.
type builder struct {
	*word
	block *ir.Block
	site  *ir.Site
}

func (w *word) at(b *ir.Block, site *ir.Site) builder { return builder{w, b, site} }

func (b builder) make(op ir.Op, args ...*ir.Value) *ir.Value {
	return b.add(b.block, b.site, op, args...)
}

func (b builder) with(op ir.Op, x *ir.Value, n int64) *ir.Value { return b.make(op, x, b.constant(n)) }

// addTerms returns the sum of start, which may be nil, and the terms.
func (b builder) addTerms(start *ir.Value, terms []term) *ir.Value {
	terms = slices.Clone(terms)
	if i := slices.IndexFunc(terms, func(t term) bool { return t.scale == 1 }); start == nil && i >= 0 {
		start = terms[i].value
		terms = slices.Delete(terms, i, i+1)
	} else if start == nil {
		start = b.constant(0)
	}
	for _, t := range terms {
		if t.scale < 0 {
			start = b.make(ir.Sub, start, b.with(ir.Mul, t.value, -t.scale))
		} else {
			start = b.make(ir.Add, start, b.with(ir.Mul, t.value, t.scale))
		}
	}
	return start
}

func (b builder) compose(l linear) *ir.Value {
	return b.with(ir.Add, b.addTerms(nil, l.terms), l.offset)
}

// rewrite builds a block's values anew. For each, change may append others, and
// return one to stand for it; otherwise it follows them.
func (w *word) rewrite(b *ir.Block, change func(builder, *ir.Value) *ir.Value) (changed bool) {
	old := b.Values
	b.Values = make([]*ir.Value, 0, len(old))
	for _, v := range old {
		if by := change(w.at(b, v.Site), v); by != nil {
			replace(v, by)
			changed = true
		} else {
			b.Values = append(b.Values, v)
		}
	}
	return changed
}
