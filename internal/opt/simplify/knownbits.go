package simplify

import (
	"math"
	"math/bits"

	"forthc/internal/escape"
	"forthc/ir"
)

// maybeOnes is a known-bits analysis. It returns a mask outside which v has only zeros.
func maybeOnes(v *ir.Value, depth int) uint64 {
	const maxDepth = 3
	if v.Op == ir.Const {
		return uint64(v.Const)
	}
	if v.Op == ir.Addr { // its alignment is all that code may learn of it without an escape
		return uint64(v.Const) | ^uint64(escape.TagBits)
	}
	if depth > maxDepth {
		return math.MaxUint64
	}
	operand := func(i int) uint64 { return maybeOnes(v.Args[i], depth+1) }
	switch v.Op {
	case ir.Load8, ir.Load16, ir.Load32:
		return 1<<(8*v.Op.Info().Size) - 1
	case ir.Clz:
		return 127
	case ir.And:
		return operand(0) & operand(1)
	case ir.Or, ir.Xor:
		return operand(0) | operand(1)
	case ir.Select:
		return operand(1) | operand(2)
	case ir.Shl, ir.Shr, ir.Sar:
		if v.Args[1].Op == ir.Const {
			return v.Op.Info().Fold(operand(0), uint64(v.Args[1].Const), 0)
		}
	case ir.Mul:
		return math.MaxUint64 << (bits.TrailingZeros64(operand(0)) + bits.TrailingZeros64(operand(1)))
	}
	return math.MaxUint64
}
