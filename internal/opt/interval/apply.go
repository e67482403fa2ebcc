package interval

import (
	"math"
	"math/bits"

	"forthc/ir"
)

// Plus returns the sums, or Full if one may wrap.
func (a Interval) Plus(b Interval) Interval {
	lo, hi := a.Lo+b.Lo, a.Hi+b.Hi
	if (lo < a.Lo) != (b.Lo < 0) || (hi < a.Hi) != (b.Hi < 0) {
		return Full
	}
	return Interval{lo, hi}
}

// Minus returns the differences, or Full if one may wrap.
func (a Interval) Minus(b Interval) Interval { return a.inverted().Plus(b).inverted() }

func (a Interval) inverted() Interval { return Interval{^a.Hi, ^a.Lo} }

// Times returns the products, or Full if one may wrap.
func (a Interval) Times(b Interval) Interval {
	found := Empty
	for _, x := range [...]int64{a.Lo, a.Hi} {
		for _, y := range [...]int64{b.Lo, b.Hi} {
			if high := ir.SMulHigh.Info().Fold(uint64(x), uint64(y), 0); int64(high) != x*y>>63 {
				return Full
			}
			found = found.Union(Exactly(x * y))
		}
	}
	return found
}

// Width returns the numbers that need no more bits than those of a.
func (a Interval) Width() Interval {
	top := int64(1)<<bits.Len64(uint64(max(a.Hi, ^a.Lo))) - 1
	if a.Lo >= 0 {
		return Interval{0, top}
	}
	return Interval{^top, top}
}

// Apply returns the results of op for operands in a and b, which are not empty.
func Apply(op ir.Op, a, b Interval) Interval {
	switch op {
	case ir.Add:
		return a.Plus(b)
	case ir.Sub:
		return a.Minus(b)
	case ir.Mul:
		return a.Times(b)
	case ir.Neg:
		return Exactly(0).Minus(a)
	case ir.Not:
		return a.inverted()
	case ir.Min:
		return Interval{min(a.Lo, b.Lo), min(a.Hi, b.Hi)}
	case ir.Max:
		return Interval{max(a.Lo, b.Lo), max(a.Hi, b.Hi)}
	case ir.And:
		return a.Masked().Intersect(b.Masked()).Intersect(a.Union(b).Width())
	case ir.Or, ir.Xor:
		return a.Union(b).Width()
	case ir.Shl, ir.Shr, ir.Sar:
		return a.shifted(op, b)
	case ir.Div, ir.SDiv, ir.UDiv, ir.Mod:
		return a.divided(op, b)
	case ir.SMulHigh:
		if product := a.Times(b); product != Full {
			return product.shifted(ir.Sar, Exactly(63))
		}
	case ir.UMulHigh:
		if min(a.Lo, b.Lo, a.Times(b).Lo) >= 0 {
			return Exactly(0)
		}
		return a.Masked().Intersect(b.Masked())
	case ir.Clz, ir.PopCount:
		return Interval{0, 64}
	case ir.Load8, ir.Load16, ir.Load32:
		return Interval{0, 1<<(8*op.Info().Size) - 1}
	case ir.Depth, ir.FDepth:
		return Interval{math.MinInt32, math.MaxInt32}
	}
	if op.IsComparison() {
		return Flags
	}
	return Full
}

// Masked returns the numbers that are, unsigned, no larger than some number in a.
func (a Interval) Masked() Interval {
	if a.Lo < 0 {
		return Full
	}
	return Interval{0, a.Hi}
}

func (a Interval) shifted(op ir.Op, count Interval) Interval {
	if count.Lo < 0 || count.Hi > 63 {
		count = Interval{0, 63}
	}
	switch {
	case op == ir.Shl && count.Hi < 63:
		return a.Times(Interval{1 << count.Lo, 1 << count.Hi})
	case op == ir.Sar, op == ir.Shr && a.Lo >= 0:
		return Interval{min(a.Lo>>count.Lo, a.Lo>>count.Hi), max(a.Hi>>count.Lo, a.Hi>>count.Hi)}
	case op == ir.Shr && count.Lo > 0:
		return Interval{0, math.MaxInt64 >> (count.Lo - 1)}
	}
	return Full
}

func (a Interval) divided(op ir.Op, b Interval) Interval {
	switch {
	case b.Lo < 0:
		return Full
	case op == ir.Mod && b.Lo > 0:
		return Interval{0, b.Hi - 1}.Intersect(a.Masked())
	case op == ir.Mod:
		return a.Masked()
	case a.Lo >= 0 && b.Lo > 0:
		return Interval{a.Lo / b.Hi, a.Hi / b.Lo}
	case op != ir.UDiv || a.Lo >= 0:
		d := max(b.Lo, 1)
		return Interval{min(a.Lo, 0) >> (bits.Len64(uint64(d)) - 1), max(a.Hi, 0) / d}
	case b.Lo > 1:
		return Interval{0, int64(math.MaxUint64 / uint64(b.Lo))}
	}
	return Full
}
