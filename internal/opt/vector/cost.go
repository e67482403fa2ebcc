package vector

import (
	"math"
	"math/bits"
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// chooseVectors takes the most vectors at a time that the registers and the known gaps allow.
func (n *vectorLoop) chooseVectors() bool {
	for n.Vectors = 4; n.Vectors > 0; n.Vectors /= 2 {
		overtakes := slices.ContainsFunc(n.gaps, func(gap edit.Affine) bool {
			return len(gap.Terms) == 0 && gap.Offset > 0 && gap.Offset < n.span()
		})
		_, _, used := n.Registers()
		if !overtakes && used <= ir.MaxKernelRegisters && (n.Vectors == 1 || n.Vectors*len(n.Steps) <= maxKernelBody) {
			return true
		}
	}
	return false
}

// span returns the bytes that one step covers.
func (n *vectorLoop) span() int64 { return int64(n.Vectors) * ir.VectorBytes }

func (n *vectorLoop) lanes() int64 { return int64(ir.VectorBytes / n.Lane) }

// minTripCount returns how many iterations it takes to pay for the call, or 0 if the kernel is no real gain.
// The costs are in instructions, and allow for the loop's being unrolled.
func (n *vectorLoop) minTripCount() int64 {
	scalar, vector := 0.5, 2/float64(n.Vectors)
	overhead := float64(12 + len(n.operands[ir.Cell]) + 3*len(n.gaps))
	for _, s := range n.Steps {
		switch {
		case s.IsFixed():
			overhead += 2
		case s.Kind == ir.Ramp:
			scalar, vector, overhead = scalar+0.5, vector+2, overhead+8
		case s.Kind == ir.Fetch, s.Kind == ir.Put:
			scalar, vector = scalar+0.5+0.5*float64(ir.Flag(n.Lane < 4)&1), vector+1/float64(min(n.Vectors, 2))
		case s.Kind == ir.Reduce && s.Class == ir.Float:
			scalar, vector = scalar+1, vector+3
		case s.Kind == ir.Reduce:
			scalar, vector, overhead = scalar+1, vector+float64(max(bits.Len(uint(4/n.Lane)), 1)), overhead+float64(2*n.Vectors+3)
		case s.Op == ir.Shl, s.Op == ir.Shr, s.Op == ir.Sar: // often a free part of another instruction
			scalar, vector = scalar+0.5, vector+1
		default:
			scalar, vector = scalar+1, vector+1
		}
	}
	if vector /= float64(n.lanes()); vector > 0.7*scalar {
		return 0
	}
	return max(int64(math.Ceil(overhead/(scalar-vector))), n.lanes()+1)
}
