package parser

import (
	"bytes"
	"math/bits"
	"regexp"
	"strconv"
	"unicode/utf8"
)

// Number is a numeric literal: one cell, two, or a float.
type Number struct {
	Kind   NumberKind
	Lo, Hi uint64 // a Single is Lo; a Double is both, modulo 2^128
	Float  float64

	// Decimals is what DPL gets: the digits after the last point of a Double, and -1 for a Single.
	Decimals int
}

// NumberKind says which fields of a Number count.
type NumberKind uint8

// The kinds of number.
const (
	Single NumberKind = iota
	Double
	Float
)

// ParseNumber reads a name as a number in any of Gforth's notations, and reports whether it is one.
// BASE may be unknown, so base is called only if it matters.
func ParseNumber(name []byte, base func() uint64) (Number, bool) {
	if c, ok := characterLiteral(name); ok {
		return Number{Kind: Single, Lo: c, Decimals: -1}, true
	}
	if lo, hi, decimals, ok := integer(name, base); ok && decimals < 0 {
		return Number{Kind: Single, Lo: lo, Decimals: -1}, true
	} else if ok {
		return Number{Kind: Double, Lo: lo, Hi: hi, Decimals: decimals}, true
	}
	if r, ok := float(name); ok && base() == 10 {
		return Number{Kind: Float, Float: r}, true
	}
	return Number{}, false
}

// floatSyntax is that of >FLOAT: digits with a point, then an exponent whose letter, sign or digits may be missing.
var floatSyntax = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([-+]?)(\d*)|([-+])(\d*))?$`)

// characterLiteral reads 'c' and 'c.
func characterLiteral(name []byte) (uint64, bool) {
	if len(name) < 2 || name[0] != '\'' {
		return 0, false
	}
	c, size := firstCharacter(name[1:])
	rest := string(name[1+size:])
	return c, rest == "" || rest == "'"
}

// firstCharacter decodes the shortest UTF-8 sequence of any value, even one that Unicode does not allow, as Gforth does.
// A byte that starts no such sequence stands for itself.
func firstCharacter(text []byte) (c uint64, size int) {
	lead := uint64(text[0])
	if size = bits.LeadingZeros8(^text[0]); size < 2 || size > 4 || size > len(text) {
		return lead, 1
	}
	c = lead & (0x7f >> size)
	for _, b := range text[1:size] {
		if utf8.RuneStart(b) {
			return lead, 1
		}
		c = c<<6 | uint64(b&0x3f)
	}
	if least := [...]uint64{2: 0x80, 3: 0x800, 4: 0x10000}; c < least[size] {
		return lead, 1
	}
	return c, size
}

// integer reads a number modulo 2^128. decimals counts the digits after its
// last point, or is -1.
func integer(name []byte, currentBase func() uint64) (lo, hi uint64, decimals int, ok bool) {
	digits, negative := bytes.CutPrefix(name, []byte("-"))
	base, digits := basePrefix(digits)
	if base != 0 && !negative {
		digits, negative = bytes.CutPrefix(digits, []byte("-"))
	}
	if len(digits) == 0 || digits[0] == '.' || bytes.ContainsFunc(digits, func(c rune) bool { return c != '.' && digit(c) < 0 }) {
		return 0, 0, 0, false
	}
	if base == 0 {
		base = currentBase()
		if len(digits) > 2 && digits[0] == '0' && digits[1]|0x20 == 'x' && base < 34 {
			base, digits = 16, digits[2:]
		}
	}
	decimals = -1
	for _, c := range digits {
		if c == '.' {
			decimals = 0
			continue
		}
		d := uint64(digit(rune(c)))
		if d >= base {
			return 0, 0, 0, false
		}
		over, low := bits.Mul64(lo, base)
		low, carry := bits.Add64(low, d, 0)
		lo, hi = low, hi*base+over+carry
		if decimals >= 0 {
			decimals++
		}
	}
	if negative {
		low, borrow := bits.Sub64(0, lo, 0)
		lo, hi = low, -hi-borrow
	}
	return lo, hi, decimals, true
}

func basePrefix(text []byte) (base uint64, rest []byte) {
	if len(text) > 0 {
		switch text[0] {
		case '$':
			return 16, text[1:]
		case '#', '&':
			return 10, text[1:]
		case '%':
			return 2, text[1:]
		}
	}
	return 0, text
}

func digit(c rune) int {
	switch {
	case '0' <= c && c <= '9':
		return int(c - '0')
	case 'a' <= c|0x20 && c|0x20 <= 'z':
		return int(c|0x20-'a') + 10
	}
	return -1
}

func float(name []byte) (float64, bool) {
	parts := floatSyntax.FindSubmatch(name)
	if parts == nil || !bytes.ContainsAny(name, "eE.") {
		return 0, false
	}
	text := string(parts[1]) + "e" + string(parts[2]) + string(parts[4]) + "0" + string(parts[3]) + string(parts[5])
	r, _ := strconv.ParseFloat(text, 64) // out of range, it gives an infinity
	return r, true
}
