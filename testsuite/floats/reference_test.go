package floats

import (
	"math"
	"math/big"
	"sync"
)

// The functions here are plain series on numbers so long that neither rounding
// nor cancellation comes near the 53 bits of a float.
const (
	precision = 256
	piBits    = 1024 + 2*precision // enough to reduce the largest float
)

type wide = *big.Float

func number(x float64) wide { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// Each result is as long as its longer operand.
func add(x, y wide) wide { return new(big.Float).Add(x, y) }
func sub(x, y wide) wide { return new(big.Float).Sub(x, y) }
func mul(x, y wide) wide { return new(big.Float).Mul(x, y) }
func div(x, y wide) wide { return new(big.Float).Quo(x, y) }
func neg(x wide) wide    { return new(big.Float).Neg(x) }
func sqrt(x wide) wide   { return new(big.Float).Sqrt(x) }

func scale(x wide, n int) wide { return new(big.Float).SetMantExp(x, n) }

func rounded(x wide) float64 {
	f, _ := x.Float64()
	return f
}

var one = number(1)

// series adds first and the terms that next gives, until they no longer count.
func series(first wide, next func(k float64) wide) wide {
	for sum, k := first, 1.0; ; k++ {
		longer := add(sum, next(k))
		if longer.Cmp(sum) == 0 {
			return sum
		}
		sum = longer
	}
}

// arcSeries is x + x*z/3 + x*z^2/5 ...: atanh(x) if z is x^2, and atan(x) if it is -x^2.
func arcSeries(x, z wide) wide {
	return series(x, func(k float64) wide {
		x = mul(x, z)
		return div(x, number(2*k+1))
	})
}

var pi = sync.OnceValue(func() wide { // Machin's formula
	arc := func(n float64) wide {
		x := div(one, number(n).SetPrec(piBits))
		return arcSeries(x, neg(mul(x, x)))
	}
	return sub(scale(arc(5), 4), scale(arc(239), 2))
})

var ln2 = sync.OnceValue(func() wide { return lnNearOne(one) })

// lnNearOne is ln(1+x).
func lnNearOne(x wide) wide {
	s := div(x, add(x, number(2)))
	return scale(arcSeries(s, mul(s, s)), 1)
}

func ln(x wide) wide {
	n := x.MantExp(nil)
	if rounded(scale(x, -n)) < 0.75 {
		n--
	}
	return add(lnNearOne(sub(scale(x, -n), one)), mul(number(float64(n)), ln2()))
}

func lnp1(x wide) wide {
	if math.Abs(rounded(x)) < 0.25 {
		return lnNearOne(x)
	}
	return ln(add(x, one))
}

func expm1(x wide) wide {
	if math.Abs(rounded(x)) > 0.5 {
		return sub(exp(x), one)
	}
	term := x
	return series(x, func(k float64) wide {
		term = div(mul(term, x), number(k+1))
		return term
	})
}

func exp(x wide) wide {
	n := math.Round(rounded(x) / math.Ln2)
	return scale(add(one, expm1(sub(x, mul(number(n), ln2())))), int(n))
}

// sine is sin(x + quarters*pi/2).
func sine(x wide, quarters int64) wide {
	halfPi := scale(pi(), -1)
	turns, _ := add(div(x, halfPi), number(math.Copysign(0.5, rounded(x)))).Int(nil)
	x = sub(x, mul(new(big.Float).SetInt(turns), halfPi)).SetPrec(precision)
	quarters += turns.And(turns, big.NewInt(3)).Int64()
	term, power := x, 1.0
	if quarters&1 != 0 {
		term, power = one, 0
	}
	if quarters&2 != 0 {
		term = neg(term)
	}
	return series(term, func(k float64) wide {
		term = div(mul(term, mul(x, x)), number(-(2*k+power)*(2*k+power-1)))
		return term
	})
}

func hypot(x, y wide) wide { return sqrt(add(mul(x, x), mul(y, y))) }

func atan2(y, x wide) wide {
	if x.Sign() < 0 {
		return sub(mul(pi(), number(math.Copysign(1, rounded(y)))), atan2(y, neg(x)))
	}
	const halvings = 4
	for range halvings {
		x = add(x, hypot(x, y))
	}
	t := div(y, x)
	return scale(arcSeries(t, neg(mul(t, t))), halvings)
}

func otherSide(x wide) wide { return sqrt(sub(one, mul(x, x))) }

func sinh(x wide) wide { return scale(sub(expm1(x), expm1(neg(x))), -1) }
func cosh(x wide) wide { return scale(add(exp(x), exp(neg(x))), -1) }

func asinh(x wide) wide {
	if x.Sign() < 0 {
		return neg(asinh(neg(x)))
	}
	return lnp1(add(x, div(mul(x, x), add(one, hypot(one, x)))))
}

// ulps is the distance from got to want, in units of the last place of a float the size of want.
func ulps(got float64, want wide) float64 {
	if nearest := rounded(want); math.IsInf(nearest, 0) || math.IsInf(got, 0) || math.IsNaN(got) {
		if got == nearest {
			return 0
		}
		return math.Inf(1)
	}
	place := -1074
	if want.Sign() != 0 {
		place = max(place, want.MantExp(nil)-53)
	}
	return math.Abs(rounded(scale(sub(number(got), want), -place)))
}
