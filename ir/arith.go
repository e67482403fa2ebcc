package ir

import (
	"math"
	"math/bits"
)

// These functions give the bits that ARM64 gives, on any host. That matters
// for NaNs, whose sign and payload IEEE 754 leaves to the processor.

const (
	signBit    = 1 << 63
	quietBit   = 1 << 51
	defaultNaN = 0x7ff8 << 48
)

// Flag returns the Forth flag for b.
func Flag(b bool) uint64 {
	if b {
		return math.MaxUint64
	}
	return 0
}

func unsignedDiv(a, b, _ uint64) uint64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func truncatedDiv(a, b, _ uint64) uint64 {
	if b == 0 {
		return 0
	}
	return uint64(int64(a) / int64(b))
}

func flooredDiv(a, b, _ uint64) uint64 {
	q := truncatedDiv(a, b, 0)
	if r := a - q*b; b != 0 && r != 0 && int64(r^b) < 0 {
		q--
	}
	return q
}

func signedMulHigh(a, b, _ uint64) uint64 {
	hi, _ := bits.Mul64(a, b)
	return hi - a&uint64(int64(b)>>63) - b&uint64(int64(a)>>63)
}

func isNaN(x uint64) bool { return x&^signBit > 0x7ff<<52 }

// pickNaN returns the NaN that an operation gives: the first signalling
// operand, else the first quiet one, else the default.
func pickNaN(operands ...uint64) uint64 {
	for _, x := range operands {
		if isNaN(x) && x&quietBit == 0 {
			return x | quietBit
		}
	}
	for _, x := range operands {
		if isNaN(x) {
			return x
		}
	}
	return defaultNaN
}

func floatUnary(name, word string, f func(float64) float64) OpInfo {
	return pure(name, word, "r", "r", 0, func(a, _, _ uint64) uint64 {
		if r := math.Float64bits(f(math.Float64frombits(a))); !isNaN(r) {
			return r
		}
		return pickNaN(a)
	})
}

func floatBinary(name, word string, f func(a, b float64) float64) OpInfo {
	return pure(name, word, "rr", "r", 0, func(a, b, _ uint64) uint64 {
		if r := math.Float64bits(f(math.Float64frombits(a), math.Float64frombits(b))); !isNaN(r) {
			return r
		}
		return pickNaN(a, b)
	})
}

func floatCompare(name, word string, f func(a, b float64) bool) OpInfo {
	return pure(name, word, "rr", "x", 0, func(a, b, _ uint64) uint64 {
		return Flag(f(math.Float64frombits(a), math.Float64frombits(b)))
	})
}

func fusedMulAdd(a, b, c uint64) uint64 {
	x, y := math.Float64frombits(a), math.Float64frombits(b)
	if r := math.Float64bits(math.FMA(x, y, math.Float64frombits(c))); !isNaN(r) {
		return r
	}
	if c&quietBit != 0 && !isNaN(a) && !isNaN(b) && math.IsNaN(x*y) {
		return defaultNaN // infinity times zero outranks a quiet addend
	}
	return pickNaN(c, a, b)
}

func floatToInt(a, _, _ uint64) uint64 {
	switch x := math.Float64frombits(a); {
	case isNaN(a):
		return 0
	case x >= 1<<63:
		return math.MaxInt64
	case x <= -(1 << 63):
		return signBit
	default:
		return uint64(int64(x))
	}
}

func floatToSingle(a, _, _ uint64) uint64 {
	if isNaN(a) {
		return a>>63<<31 | 0x7fc00000 | a>>29&0x3fffff
	}
	return uint64(math.Float32bits(float32(math.Float64frombits(a))))
}

func singleToFloat(a, _, _ uint64) uint64 {
	if a&0x7fffffff > 0x7f800000 {
		return a>>31<<63 | defaultNaN | a&0x3fffff<<29
	}
	return math.Float64bits(float64(math.Float32frombits(uint32(a))))
}
