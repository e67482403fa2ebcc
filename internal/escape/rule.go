package escape

import "forthc/ir"

// Use is what a pure operation does with an address among its operands.
type Use uint8

// The uses.
const (
	AsNumber  Use = iota // its object escapes
	Compares             // the result tells too little to make the address again
	Offsets              // the result has its origin
	Subtracts            // it offsets the first operand, or takes the distance between two addresses
	Picks                // the result is one of the operands
)

const (
	// MaxAlignment is the most that an address can be aligned to, and keep its origin.
	MaxAlignment = 1 << 16

	// TagBits are those of an address that code can look at without an escape.
	TagBits = 15
)

// UseOf returns what op does with an address, whatever its other operand.
func UseOf(op ir.Op) Use {
	switch {
	case op == ir.Add:
		return Offsets
	case op == ir.Sub:
		return Subtracts
	case op == ir.Min, op == ir.Max:
		return Picks
	case op.IsIntComparison():
		return Compares
	}
	return AsNumber
}

// UseWith returns what op does with an address, if its other operand is the plain number n.
func UseWith(op ir.Op, n uint64) Use {
	switch {
	case op == ir.And && n <= TagBits:
		return Compares
	case op == ir.And && ^n < MaxAlignment && -n&(-n-1) == 0, (op == ir.Or || op == ir.Xor) && n == 0:
		return Offsets
	}
	return UseOf(op)
}

// Derive returns the origin of a result of op, given its first two operands.
// It fails if the operands' objects escape, along with their Span.
func Derive(op ir.Op, x, y ir.Item, result uint64) (origin *ir.Object, ok bool) {
	use := UseOf(op)
	switch {
	case x.Origin == nil && y.Origin == nil:
		return nil, true
	case y.Origin == nil:
		use, origin = UseWith(op, y.Bits), x.Origin
	case x.Origin == nil:
		use, origin = UseWith(op, x.Bits), y.Origin
	}
	switch {
	case use == Compares, use == Subtracts && x.Origin == y.Origin:
		return nil, true
	case use == Picks && result == x.Bits:
		return x.Origin, true
	case use == Picks:
		return y.Origin, true
	case use == Offsets && origin != nil, use == Subtracts && y.Origin == nil:
		return origin, true
	}
	return nil, false
}

// Span returns the memory that the distance between addresses in two objects may be used to cover.
// Either may be nil.
func Span(a, b *ir.Object) ir.Range {
	if a == nil || b == nil || ir.AreaOf(a.Addr) != ir.AreaOf(b.Addr) {
		return ir.Range{}
	}
	return a.Hull(b.Range)
}
