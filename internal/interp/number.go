package interp

import (
	"bytes"
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"unicode/utf8"

	"forthc/ir"
)

// floatSyntax is that of >FLOAT: digits with a point, then an exponent whose letter, sign or digits may be missing.
var floatSyntax = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([-+]?)(\d*)|([-+])(\d*))?$`)

// number returns the constants for a number in any of Gforth's notations, or nil.
func (in *Interp) number(name []byte) []ir.Instr {
	s := &in.System
	if c, ok := characterLiteral(name); ok {
		s.set(s.dpl, ir.Flag(true))
		return constants(c)
	}
	base := func() uint64 { return in.Machine.Memory.Load(s.base, 8) }
	if lo, hi, decimals, ok := integer(name, base); ok {
		if s.set(s.dpl, uint64(decimals)); decimals < 0 {
			return constants(lo)
		}
		return constants(lo, hi)
	}
	if r, ok := float(name); ok && base() == 10 {
		return []ir.Instr{{Op: ir.FConst, Arg: int64(math.Float64bits(r))}}
	}
	return nil
}

func constants(cells ...uint64) []ir.Instr {
	code := make([]ir.Instr, len(cells))
	for i, x := range cells {
		code[i] = ir.Instr{Op: ir.Const, Arg: int64(x)}
	}
	return code
}

// characterLiteral reads 'c' and 'c.
func characterLiteral(name []byte) (uint64, bool) {
	if len(name) < 2 || name[0] != '\'' {
		return 0, false
	}
	c, size := utf8.DecodeRune(name[1:])
	if size == 1 {
		c = rune(name[1])
	}
	rest := string(name[1+size:])
	return uint64(c), rest == "" || rest == "'"
}

// integer reads a number modulo 2^128. decimals counts the digits after its
// last point, or is -1. BASE may be unknown, so it is asked for only if it matters.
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
