package parser

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	const minus = math.MaxUint64
	single := func(x uint64) Number { return Number{Kind: Single, Lo: x, Decimals: -1} }
	for _, test := range []struct {
		name string
		base uint64 // 0 if it must not be asked for
		want Number
	}{
		{"42", 10, single(42)},
		{"-1", 10, single(minus)},
		{"fF", 16, single(255)},
		{"0x10", 10, single(16)},
		{"1e", 16, single(30)},
		{"$-1", 0, single(minus)},
		{"-#1", 0, single(minus)},
		{"%101", 0, single(5)},
		{"'a'", 0, single('a')},
		{"'é", 0, single('é')},
		{"1.25", 10, Number{Kind: Double, Lo: 125, Decimals: 2}},
		{"-1.", 10, Number{Kind: Double, Lo: minus, Hi: minus}},
		{"18446744073709551616.", 10, Number{Kind: Double, Hi: 1}},
		{"1e", 10, Number{Kind: Float, Float: 1}},
		{"-.5E+1", 10, Number{Kind: Float, Float: -5}},
		{"1e999", 10, Number{Kind: Float, Float: math.Inf(1)}},
	} {
		got, ok := ParseNumber([]byte(test.name), func() uint64 {
			if test.base == 0 {
				t.Errorf("%s: BASE was asked for", test.name)
			}
			return test.base
		})
		if !ok || got != test.want {
			t.Errorf("%s: got %+v, %t; want %+v", test.name, got, ok, test.want)
		}
	}
}

func TestNamesThatAreNoNumbers(t *testing.T) {
	for name, base := range map[string]uint64{"-": 10, "$": 10, ".": 10, "'": 10, "'ab'": 10, "1+": 10, "%2": 10, "8": 8, "1e0": 8} {
		if n, ok := ParseNumber([]byte(name), func() uint64 { return base }); ok {
			t.Errorf("%s in base %d: got %+v", name, base, n)
		}
	}
}
