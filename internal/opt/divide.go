package opt

import (
	"math"
	"math/bits"

	"forthc/ir"
)

// expandDivisions turns division by a constant into multiplication, after Granlund and
// Montgomery, and takes out of floored division the corrections that known signs make needless.
func (w *word) expandDivisions(passed summary) bool {
	if !w.has(isDivision) {
		return false
	}
	r := w.newRanger(passed)
	return r.run(r.expandDivision, nil)
}

func isDivision(v *ir.Value) bool {
	return v.Op == ir.Div || v.Op == ir.Mod || v.Op == ir.SDiv || v.Op == ir.UDiv
}

func (r *ranger) expandDivision(b builder, v *ir.Value) *ir.Value {
	if !isDivision(v) {
		return nil
	}
	x, y := v.Args[0], v.Args[1]
	dividend, divisor := r.of(x), r.of(y)
	var quotient *ir.Value
	switch {
	case y.Op == ir.Const && y.Const > 0:
		quotient = b.divideByConstant(v.Op, x, dividend, uint64(y.Const))
	case y.Op == ir.Const && v.Op == ir.SDiv && y.Const < 0 && y.Const != math.MinInt64:
		quotient = b.make(ir.Neg, b.divideByConstant(v.Op, x, dividend, uint64(-y.Const)))
	case divisor.lo < 0 || v.Op == ir.UDiv:
		return nil
	case dividend.lo >= 0:
		quotient = b.make(ir.UDiv, x, y)
	case v.Op == ir.SDiv || divisor.lo == 0:
		return nil
	default: // the remainder's sign tells whether truncation has rounded up
		quotient = b.make(ir.SDiv, x, y)
		rest := b.make(ir.Sub, x, b.make(ir.Mul, quotient, y))
		sign := b.with(ir.Sar, rest, 63)
		if v.Op == ir.Mod {
			return b.make(ir.Add, rest, b.make(ir.And, y, sign))
		}
		quotient = b.make(ir.Add, quotient, sign)
	}
	if v.Op == ir.Mod {
		return b.make(ir.Sub, x, b.make(ir.Mul, quotient, y))
	}
	return quotient
}

// divideByConstant returns the quotient that op, or Div for Mod, gives.
func (b builder) divideByConstant(op ir.Op, x *ir.Value, dividend interval, d uint64) *ir.Value {
	if dividend.lo >= 0 {
		return b.unsignedQuotient(x, uint64(dividend.hi), d)
	}
	if op == ir.UDiv {
		return b.unsignedQuotient(x, math.MaxUint64, d)
	}
	sign := b.with(ir.Sar, x, 63)
	if op == ir.SDiv { // divide the magnitude, and put the sign back
		size := b.make(ir.Sub, b.make(ir.Xor, x, sign), sign)
		return b.make(ir.Sub, b.make(ir.Xor, b.unsignedQuotient(size, 1<<63, d), sign), sign)
	}
	// The floored quotient of a negative number is the complement of its complement's quotient.
	largest := uint64(max(dividend.hi, ^dividend.lo))
	return b.make(ir.Xor, b.unsignedQuotient(b.make(ir.Xor, x, sign), largest, d), sign)
}

// unsignedQuotient returns x/d for an x up to largest.
func (b builder) unsignedQuotient(x *ir.Value, largest, d uint64) *ir.Value {
	if k, ok := exponent(int64(d)); ok {
		return b.with(ir.Shr, x, k)
	}
	length := bits.Len64(d)
	for shift := range length {
		if m, ok := reciprocal(d, largest, shift); ok {
			return b.with(ir.Shr, b.with(ir.UMulHigh, x, int64(m)), int64(shift))
		}
	}
	if k := bits.TrailingZeros64(d); k > 0 {
		return b.unsignedQuotient(b.with(ir.Shr, x, int64(k)), largest>>k, d>>k)
	}
	// The multiplier has 65 bits, of which the top one is added by hand.
	m, _ := reciprocal(d, largest, length)
	high := b.with(ir.UMulHigh, x, int64(m))
	return b.with(ir.Shr, b.make(ir.Add, high, b.with(ir.Shr, b.make(ir.Sub, x, high), 1)), int64(length-1))
}

// reciprocal returns the low cell of 2^(64+shift)/d, rounded up, and whether its
// error is too small to change the quotient of any number up to largest.
func reciprocal(d, largest uint64, shift int) (m uint64, exact bool) {
	m, rest := bits.Div64(1<<shift%d, 0, d)
	excess, _ := bits.Mul64(d-rest, largest)
	return m + 1, excess < 1<<shift
}
