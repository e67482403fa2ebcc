package ranges

import (
	"math"
	"math/bits"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
)

// ExpandDivisions turns division by a constant into multiplication, after Granlund and
// Montgomery, and takes out of floored division the corrections that known signs make needless.
func ExpandDivisions(f *edit.Function, passed Summary) bool {
	if !f.Has(isDivision) {
		return false
	}
	r := New(f, passed)
	return r.Run(r.expandDivision, nil)
}

func isDivision(v *ir.Value) bool {
	return v.Op == ir.Div || v.Op == ir.Mod || v.Op == ir.SDiv || v.Op == ir.UDiv
}

func (r *Analysis) expandDivision(b edit.Builder, v *ir.Value) *ir.Value {
	if !isDivision(v) {
		return nil
	}
	x, y := v.Args[0], v.Args[1]
	dividend, divisor := r.Of(x), r.Of(y)
	var quotient *ir.Value
	switch {
	case y.Op == ir.Const && y.Const > 0:
		quotient = divideByConstant(b, v.Op, x, dividend, uint64(y.Const))
	case y.Op == ir.Const && v.Op == ir.SDiv && y.Const < 0 && y.Const != math.MinInt64:
		quotient = b.Make(ir.Neg, divideByConstant(b, v.Op, x, dividend, uint64(-y.Const)))
	case divisor.Lo < 0 || v.Op == ir.UDiv:
		return nil
	case dividend.Lo >= 0:
		quotient = b.Make(ir.UDiv, x, y)
	case v.Op == ir.SDiv || divisor.Lo == 0:
		return nil
	default: // the remainder's sign tells whether truncation has rounded up
		quotient = b.Make(ir.SDiv, x, y)
		rest := b.Make(ir.Sub, x, b.Make(ir.Mul, quotient, y))
		sign := b.With(ir.Sar, rest, 63)
		if v.Op == ir.Mod {
			return b.Make(ir.Add, rest, b.Make(ir.And, y, sign))
		}
		quotient = b.Make(ir.Add, quotient, sign)
	}
	if v.Op == ir.Mod {
		return b.Make(ir.Sub, x, b.Make(ir.Mul, quotient, y))
	}
	return quotient
}

// divideByConstant returns the quotient that op, or Div for Mod, gives.
func divideByConstant(b edit.Builder, op ir.Op, x *ir.Value, dividend interval.Interval, d uint64) *ir.Value {
	if dividend.Lo >= 0 {
		return unsignedQuotient(b, x, uint64(dividend.Hi), d)
	}
	if op == ir.UDiv {
		return unsignedQuotient(b, x, math.MaxUint64, d)
	}
	sign := b.With(ir.Sar, x, 63)
	if op == ir.SDiv { // divide the magnitude, and put the sign back
		size := b.Make(ir.Sub, b.Make(ir.Xor, x, sign), sign)
		return b.Make(ir.Sub, b.Make(ir.Xor, unsignedQuotient(b, size, 1<<63, d), sign), sign)
	}
	// The floored quotient of a negative number is the complement of its complement's quotient.
	largest := uint64(max(dividend.Hi, ^dividend.Lo))
	return b.Make(ir.Xor, unsignedQuotient(b, b.Make(ir.Xor, x, sign), largest, d), sign)
}

// unsignedQuotient returns x/d for an x up to largest.
func unsignedQuotient(b edit.Builder, x *ir.Value, largest, d uint64) *ir.Value {
	if k, ok := ir.Log2(int64(d)); ok {
		return b.With(ir.Shr, x, k)
	}
	length := bits.Len64(d)
	for shift := range length {
		if m, ok := reciprocal(d, largest, shift); ok {
			return b.With(ir.Shr, b.With(ir.UMulHigh, x, int64(m)), int64(shift))
		}
	}
	if k := bits.TrailingZeros64(d); k > 0 {
		return unsignedQuotient(b, b.With(ir.Shr, x, int64(k)), largest>>k, d>>k)
	}
	// The multiplier has 65 bits, of which the top one is added by hand.
	m, _ := reciprocal(d, largest, length)
	high := b.With(ir.UMulHigh, x, int64(m))
	return b.With(ir.Shr, b.Make(ir.Add, high, b.With(ir.Shr, b.Make(ir.Sub, x, high), 1)), int64(length-1))
}

// reciprocal returns the low cell of 2^(64+shift)/d, rounded up, and whether its
// error is too small to change the quotient of any number up to largest.
func reciprocal(d, largest uint64, shift int) (m uint64, exact bool) {
	m, rest := bits.Div64(1<<shift%d, 0, d)
	excess, _ := bits.Mul64(d-rest, largest)
	return m + 1, excess < 1<<shift
}
