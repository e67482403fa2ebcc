package ir

import "math/bits"

// IsLiteral reports whether v is a constant number, address or float.
func (v *Value) IsLiteral() bool { return v.Op == Const || v.Op == Addr || v.Op == FConst }

// Is reports whether v is the constant n.
func (v *Value) Is(n int64) bool { return v.Op == Const && v.Const == n }

// WithConstant matches v against "x op n".
func (v *Value) WithConstant(op Op) (x *Value, n int64, ok bool) {
	if v.Op == op && v.Args[1].Op == Const {
		return v.Args[0], v.Args[1].Const, true
	}
	return v, 0, false
}

// SplitOffset returns v as x+n.
func (v *Value) SplitOffset() (x *Value, n int64) {
	x, n, _ = v.WithConstant(Add)
	return x, n
}

// IsKnown reports whether v is a constant number or address.
func (v *Value) IsKnown() bool { return v.Op == Const || v.Op == Addr }

// SplitItem returns v as x+k, where k is a constant number or address. If v is one itself, x is nil.
func (v *Value) SplitItem() (x *Value, k Item) {
	switch {
	case v.IsKnown():
		return nil, v.Item()
	case v.Op == Add && v.Args[1].IsKnown():
		return v.Args[0], v.Args[1].Item()
	}
	return v, k
}

// Log2 returns k if n is 2 to the k, unsigned.
func Log2(n int64) (k int64, ok bool) {
	return int64(bits.TrailingZeros64(uint64(n))), bits.OnesCount64(uint64(n)) == 1
}

// IsPure reports whether v depends on its operands alone and cannot fail, so that it may run anywhere.
func (v *Value) IsPure() bool {
	switch v.Op {
	case Const, Addr, FConst, Select, SlotAddr, EntrySP, Closure, Linkage:
		return true
	}
	return v.Op.Info().Fold != nil
}

// IsLoad reports whether v loads one item from an address.
func (v *Value) IsLoad() bool { return v.Op.Info().Size > 0 && v.Op.Has(Reads) }

// IsStore reports whether v stores one item, its first operand, at an address.
func (v *Value) IsStore() bool { return v.Op.Info().Size > 0 && v.Op.Has(Writes) }

// IsAccess reports whether v is a load or a store.
func (v *Value) IsAccess() bool { return v.Op.Info().Size > 0 }

// Address returns the address of a load or a store.
func (v *Value) Address() *Value { return v.Args[len(v.Args)-1] }

// IsCall reports whether v is a direct call.
func (v *Value) IsCall() bool { return v.Op == Call }

// NeverReturns reports whether nothing after v runs.
func (v *Value) NeverReturns() bool {
	return v.Op == Throw || v.Op == Call && v.Callee.Sig.NoReturn
}

// OtherOperand returns y if v is "x op y" or "y op x", or else nil.
func (v *Value) OtherOperand(op Op, x *Value) *Value {
	switch {
	case v.Op == op && v.Args[0] == x:
		return v.Args[1]
	case v.Op == op && v.Args[1] == x:
		return v.Args[0]
	}
	return nil
}

// SplitScale returns v as x times n.
func (v *Value) SplitScale() (x *Value, n int64) {
	if x, k, ok := v.WithConstant(Shl); ok {
		return x, 1 << (k & 63)
	}
	if x, n, ok := v.WithConstant(Mul); ok {
		return x, n
	}
	return v, 1
}

// ResultsOf returns the Result values that follow the call at the start of a list.
func ResultsOf(values []*Value) []*Value {
	n := 1
	for n < len(values) && values[n].Op == Result {
		n++
	}
	return values[1:n]
}

// IsFlag reports whether v is made of comparisons, and so is -1 or 0.
func (v *Value) IsFlag() bool { return isFlagWithin(v, 4) }

func isFlagWithin(v *Value, depth int) bool {
	switch v.Op {
	case Not:
		return depth > 0 && isFlagWithin(v.Args[0], depth-1)
	case And, Or, Xor:
		return depth > 0 && isFlagWithin(v.Args[0], depth-1) && isFlagWithin(v.Args[1], depth-1)
	}
	return v.Op.IsComparison()
}

// ResultClass returns the class of what op gives for these operands.
func ResultClass(op Op, args []*Value) Class {
	switch out := op.Info().Out; {
	case op == Select:
		return args[1].Class
	case out == "":
		return Void
	default:
		return ClassOf(out[0])
	}
}

// ClassAt returns the class of an item in a list that starts with so many cells.
func ClassAt(index, cells int) Class {
	if index < cells {
		return Cell
	}
	return Float
}
