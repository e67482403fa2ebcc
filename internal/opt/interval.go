package opt

import (
	"math"
	"math/bits"

	"forthc/ir"
)

// interval is the signed numbers from lo to hi. It is empty if hi is the smaller.
type interval struct{ lo, hi int64 }

var (
	anything    = interval{math.MinInt64, math.MaxInt64}
	nothing     = interval{math.MaxInt64, math.MinInt64}
	nonNegative = interval{0, math.MaxInt64}
	flagValues  = interval{-1, 0}
)

func exactly(n int64) interval { return interval{n, n} }

func (a interval) isEmpty() bool { return a.lo > a.hi }

func (a interval) has(n int64) bool { return a.lo <= n && n <= a.hi }

func (a interval) union(b interval) interval { return interval{min(a.lo, b.lo), max(a.hi, b.hi)} }

func (a interval) meet(b interval) interval {
	if c := (interval{max(a.lo, b.lo), min(a.hi, b.hi)}); !c.isEmpty() {
		return c
	}
	return nothing
}

// relation returns the ways that a number in a may compare with one in b.
func (a interval) relation(b interval) (ways relation) {
	if a.lo <= b.hi && b.lo <= a.hi {
		ways |= equal
	}
	if a.lo < b.hi {
		ways |= less
	}
	if a.hi > b.lo {
		ways |= greater
	}
	// The two orders disagree only where the signs do.
	if a.lo >= 0 || b.hi < 0 {
		ways &^= lessAbove
	}
	if a.hi < 0 || b.lo >= 0 {
		ways &^= greaterBelow
	}
	if a.hi < 0 && b.lo >= 0 {
		ways &^= lessBelow
	}
	if a.lo >= 0 && b.hi < 0 {
		ways &^= greaterAbove
	}
	return ways
}

// where returns the part of a that may compare in one of some ways with a number in b.
func (a interval) where(ways relation, b interval) interval {
	ways &= a.relation(b)
	found := nothing
	if ways&equal != 0 {
		found = a.meet(b)
	}
	if ways&less != 0 {
		part := interval{math.MinInt64, b.hi - 1}
		if ways&lessAbove == 0 && b.lo >= 0 {
			part.lo = 0
		}
		found = found.union(a.meet(part))
	}
	if ways&greater != 0 {
		part := interval{b.lo + 1, math.MaxInt64}
		if ways&greaterBelow == 0 && b.hi < 0 {
			part.hi = -1
		}
		found = found.union(a.meet(part))
	}
	return found
}

func (a interval) plus(b interval) interval {
	lo, hi := a.lo+b.lo, a.hi+b.hi
	if (lo < a.lo) != (b.lo < 0) || (hi < a.hi) != (b.hi < 0) {
		return anything
	}
	return interval{lo, hi}
}

func (a interval) minus(b interval) interval { return a.inverted().plus(b).inverted() }

func (a interval) inverted() interval { return interval{^a.hi, ^a.lo} }

func (a interval) times(b interval) interval {
	found := nothing
	for _, x := range [...]int64{a.lo, a.hi} {
		for _, y := range [...]int64{b.lo, b.hi} {
			if high := ir.SMulHigh.Info().Fold(uint64(x), uint64(y), 0); int64(high) != x*y>>63 {
				return anything
			}
			found = found.union(exactly(x * y))
		}
	}
	return found
}

// width returns the numbers that need no more bits than those of a.
func (a interval) width() interval {
	top := int64(1)<<bits.Len64(uint64(max(a.hi, ^a.lo))) - 1
	if a.lo >= 0 {
		return interval{0, top}
	}
	return interval{^top, top}
}

// operate returns the results of op for operands in a and b, which are not empty.
func operate(op ir.Op, a, b interval) interval {
	switch op {
	case ir.Add:
		return a.plus(b)
	case ir.Sub:
		return a.minus(b)
	case ir.Mul:
		return a.times(b)
	case ir.Neg:
		return exactly(0).minus(a)
	case ir.Not:
		return a.inverted()
	case ir.Min:
		return interval{min(a.lo, b.lo), min(a.hi, b.hi)}
	case ir.Max:
		return interval{max(a.lo, b.lo), max(a.hi, b.hi)}
	case ir.And:
		return a.masked().meet(b.masked()).meet(a.union(b).width())
	case ir.Or, ir.Xor:
		return a.union(b).width()
	case ir.Shl, ir.Shr, ir.Sar:
		return a.shifted(op, b)
	case ir.Div, ir.SDiv, ir.UDiv, ir.Mod:
		return a.divided(op, b)
	case ir.SMulHigh:
		if product := a.times(b); product != anything {
			return product.shifted(ir.Sar, exactly(63))
		}
	case ir.UMulHigh:
		if min(a.lo, b.lo, a.times(b).lo) >= 0 {
			return exactly(0)
		}
		return a.masked().meet(b.masked())
	case ir.Clz, ir.PopCount:
		return interval{0, 64}
	case ir.Load8, ir.Load16, ir.Load32:
		return interval{0, 1<<(8*op.Info().Size) - 1}
	case ir.Depth, ir.FDepth:
		return interval{math.MinInt32, math.MaxInt32}
	}
	if isComparison(op) {
		return flagValues
	}
	return anything
}

// masked returns the numbers that are, unsigned, no larger than some number in a.
func (a interval) masked() interval {
	if a.lo < 0 {
		return anything
	}
	return interval{0, a.hi}
}

func (a interval) shifted(op ir.Op, count interval) interval {
	if count.lo < 0 || count.hi > 63 {
		count = interval{0, 63}
	}
	switch {
	case op == ir.Shl && count.hi < 63:
		return a.times(interval{1 << count.lo, 1 << count.hi})
	case op == ir.Sar, op == ir.Shr && a.lo >= 0:
		return interval{min(a.lo>>count.lo, a.lo>>count.hi), max(a.hi>>count.lo, a.hi>>count.hi)}
	case op == ir.Shr && count.lo > 0:
		return interval{0, math.MaxInt64 >> (count.lo - 1)}
	}
	return anything
}

func (a interval) divided(op ir.Op, b interval) interval {
	switch {
	case b.lo < 0:
		return anything
	case op == ir.Mod && b.lo > 0:
		return interval{0, b.hi - 1}.meet(a.masked())
	case op == ir.Mod:
		return a.masked()
	case a.lo >= 0 && b.lo > 0:
		return interval{a.lo / b.hi, a.hi / b.lo}
	case op != ir.UDiv || a.lo >= 0:
		d := max(b.lo, 1)
		return interval{min(a.lo, 0) >> (bits.Len64(uint64(d)) - 1), max(a.hi, 0) / d}
	case b.lo > 1:
		return interval{0, int64(math.MaxUint64 / uint64(b.lo))}
	}
	return anything
}
