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
		return imm%8 == 0 && -512 <= imm && imm < 512
	case mode != OffsetOnly:
		return ir.IsShortOffset(imm)
	}
	return ir.IsOffset(imm, Opcodes[op].Size)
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

// AddImmediate returns the instruction that sets d to a plus the addend x.
func AddImmediate(d, a Reg, x int64) Instr {
	if x < 0 {
		return Instr{Op: Sub, D: d, A: a, Imm: -x}
	}
	return Instr{Op: Add, D: d, A: a, Imm: x}
}

// AppendAdd appends the instructions that set d to a plus x, with no other
// register. They are two, and one more for each 16 MiB.
func AppendAdd(code []Instr, d, a Reg, x int64) []Instr {
	for {
		part := x
		if !IsAddend(x) {
			part = max(min(x/0x1000, 0xfff), -0xfff) * 0x1000
		}
		code = append(code, AddImmediate(d, a, part))
		if a, x = d, x-part; x == 0 {
			return code
		}
	}
}

// AppendConstant appends the instructions that set d to x.
func AppendConstant(code []Instr, d Reg, x int64) []Instr {
	first := firstMove(x)
	code = append(code, Instr{Op: Mov, D: d, Imm: first})
	for place := uint8(0); place < 64; place += 16 {
		if (x^first)>>place&0xffff != 0 {
			code = append(code, Instr{Op: Movk, D: d, Imm: x >> place & 0xffff, ShiftBy: place})
		}
	}
	return code
}

// ConstantCost returns how many instructions appendConstant takes for x.
func ConstantCost(x int64) int { return 1 + quarters(x^firstMove(x)) }

// firstMove returns the number that one mov can make, and that differs from x
// in the fewest of its four 16-bit quarters.
func firstMove(x int64) int64 {
	lowest := func(x int64) int64 { return x & (0xffff << (bits.TrailingZeros64(uint64(x)) &^ 15)) }
	best := lowest(x)
	if best == x {
		return x
	}
	if inverted := ^lowest(^x); quarters(x^inverted) < quarters(x^best) {
		best = inverted
	}
	low, high := int64(uint32(x)), int64(uint64(x)>>32)
	for _, pattern := range [...]int64{x, x &^ 0xffff, x | 0xffff, low<<32 | low, high<<32 | high} {
		if quarters(x^pattern) < quarters(x^best) && IsLogicalImmediate(pattern) {
			best = pattern
		}
	}
	return best
}

// quarters counts the 16-bit quarters of x that are not zero.
func quarters(x int64) (n int) {
	for u := uint64(x); u != 0; u >>= 16 {
		if u&0xffff != 0 {
			n++
		}
	}
	return n
}
