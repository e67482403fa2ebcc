package arm64

import (
	"math/bits"

	"forthc/ir"
)

// isAddImmediate reports whether add, sub and cmp can hold x.
func isAddImmediate(x int64) bool { return x&^0xfff == 0 || x&^0xfff000 == 0 }

// isAddend reports whether one instruction can add x.
func isAddend(x int64) bool { return isAddImmediate(x) || isAddImmediate(-x) }

// isLogicalImmediate reports whether and, orr and eor can hold x: it must
// repeat a rotated run of ones, with a period that is a power of two.
func isLogicalImmediate(x int64) bool {
	u := uint64(x)
	edges := bits.OnesCount64(u ^ bits.RotateLeft64(u, 1))
	return edges != 0 && edges&(edges-1) == 0 && u == bits.RotateLeft64(u, 128/edges)
}

// isFloatImmediate reports whether fmov can hold the float with these bits.
func isFloatImmediate(x int64) bool {
	exponent := x >> 52 & 0x7ff
	return x<<16 == 0 && 1023-3 <= exponent && exponent <= 1023+4
}

// holds reports whether a load or a store can have imm in that mode.
func (op opcode) holds(imm int64, mode addressMode) bool {
	switch {
	case op.isPair():
		return imm%8 == 0 && -512 <= imm && imm < 512
	case mode != offsetOnly:
		return ir.IsShortOffset(imm)
	}
	return ir.IsOffset(imm, opcodes[op].size)
}

// log2 returns the place of x's only set bit, if it has just one.
func log2(x int64) (uint8, bool) {
	return uint8(bits.TrailingZeros64(uint64(x))), bits.OnesCount64(uint64(x)) == 1
}

// lowMask returns n if x is the lowest n bits, but neither none nor all.
func lowMask(x int64) (uint8, bool) {
	n, ok := log2(x + 1)
	return n, ok && n > 0
}

// addImmediate returns the instruction that sets d to a plus the addend x.
func addImmediate(d, a reg, x int64) instr {
	if x < 0 {
		return instr{op: opSub, d: d, a: a, imm: -x}
	}
	return instr{op: opAdd, d: d, a: a, imm: x}
}

// appendAdd appends the instructions that set d to a plus x, with no other
// register. They are two, and one more for each 16 MiB.
func appendAdd(code []instr, d, a reg, x int64) []instr {
	for {
		part := x
		if !isAddend(x) {
			part = max(min(x/0x1000, 0xfff), -0xfff) * 0x1000
		}
		code = append(code, addImmediate(d, a, part))
		if a, x = d, x-part; x == 0 {
			return code
		}
	}
}

// appendConstant appends the instructions that set d to x.
func appendConstant(code []instr, d reg, x int64) []instr {
	first := firstMove(x)
	code = append(code, instr{op: opMov, d: d, imm: first})
	for place := uint8(0); place < 64; place += 16 {
		if (x^first)>>place&0xffff != 0 {
			code = append(code, instr{op: opMovk, d: d, imm: x >> place & 0xffff, amount: place})
		}
	}
	return code
}

// constantCost returns how many instructions appendConstant takes for x.
func constantCost(x int64) int { return 1 + quarters(x^firstMove(x)) }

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
		if quarters(x^pattern) < quarters(x^best) && isLogicalImmediate(pattern) {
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
