package isel

import "forthc/ir"

// Tests on the shape of SSA values, which need no context.

// IsFoldable reports whether v needs no code unless something asks for it, so that a use may absorb it.
// EntrySP, Closure and Linkage are pure too, but always get their code where they stand.
func IsFoldable(v *ir.Value) bool {
	return v.Op.Info().Fold != nil || v.Op == ir.Select || isConstant(v)
}

func isConstant(v *ir.Value) bool {
	return v.Op == ir.Const || v.Op == ir.FConst || v.Op == ir.SlotAddr
}

// is reports whether v is the constant cell x.
func is(v *ir.Value, x int64) bool { return v.Op == ir.Const && v.Const == x }

// splitConstant splits any operation on two cells into an operand and a
// constant, which is the second operand unless they commute.
func splitConstant(v *ir.Value) (*ir.Value, int64, bool) {
	switch {
	case len(v.Args) != 2:
		return nil, 0, false
	case v.Args[1].Op == ir.Const:
		return v.Args[0], v.Args[1].Const, true
	case v.Args[0].Op == ir.Const && v.Op.Has(ir.Commutes):
		return v.Args[1], v.Args[0].Const, true
	}
	return nil, 0, false
}

// splitOffset splits a sum or a difference into an operand and the constant added to it.
func splitOffset(v *ir.Value) (*ir.Value, int64, bool) {
	x, k, ok := splitConstant(v)
	if v.Op == ir.Sub {
		return x, -k, ok
	}
	return x, k, ok && v.Op == ir.Add
}

// splitAddress returns v as a value and an offset from it, which may be 0.
func splitAddress(v *ir.Value) (*ir.Value, int64) {
	if base, offset, ok := splitOffset(v); ok {
		return base, offset
	}
	return v, 0
}

// bothOrders returns the operands of v, and then the same exchanged.
func bothOrders(v *ir.Value) [2][2]*ir.Value {
	return [2][2]*ir.Value{{v.Args[0], v.Args[1]}, {v.Args[1], v.Args[0]}}
}
