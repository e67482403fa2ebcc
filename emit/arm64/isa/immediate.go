package isa

import (
	"math/bits"

	"forthc/ir"
)

// IsAddImmediate reports whether add, sub and cmp can hold x.
func IsAddImmediate(x int64) bool { return x&^0xfff == 0 || x&^0xfff000 == 0 }

// IsAddend reports whether one instruction can add x.
func IsAddend(x int64) bool { return IsAddImmediate(x) || IsAddImmediate(-x) }

// IsLogicalImmediate reports whether and, orr and eor can hold x: it must
// repeat a rotated run of ones, with a period that is a power of two.
func IsLogicalImmediate(x int64) bool {
	u := uint64(x)
	edges := bits.OnesCount64(u ^ bits.RotateLeft64(u, 1))
	return edges != 0 && edges&(edges-1) == 0 && u == bits.RotateLeft64(u, 128/edges)
}

// IsFloatImmediate reports whether fmov can hold the float with these bits.
func IsFloatImmediate(x int64) bool {
	exponent := x >> 52 & 0x7ff
	return x<<16 == 0 && 1023-3 <= exponent && exponent <= 1023+4
}

// Holds reports whether a load or a store can have imm in that mode.
func (op Op) Holds(imm int64, mode AddressMode) bool {
	switch {
	case op.IsPair():
		return imm%op.Size() == 0 && -64*op.Size() <= imm && imm < 64*op.Size()
	case mode != OffsetOnly:
		return ir.IsShortOffset(imm)
	}
	return ir.IsOffset(imm, op.Size())
}

// Log2 returns the place of x's only set bit, if it has just one.
func Log2(x int64) (uint8, bool) {
	return uint8(bits.TrailingZeros64(uint64(x))), bits.OnesCount64(uint64(x)) == 1
}

// LowMask returns n if x is the lowest n bits, but neither none nor all.
func LowMask(x int64) (uint8, bool) {
	n, ok := Log2(x + 1)
	return n, ok && n > 0
}
