package isa

import "math/bits"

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

// ConstantCost returns how many instructions AppendConstant takes for x.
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
