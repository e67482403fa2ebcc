package edit

import (
	"forthc/ir"
)

// IsNeeded reports whether v must run even if nothing uses its result.
func (f *Function) IsNeeded(v *ir.Value) bool {
	switch v.Op {
	case ir.Forward, ir.Result, ir.Depth, ir.FDepth, ir.SPFetch, ir.FPFetch, ir.RPFetch, ir.LPFetch:
		return false
	}
	return !v.IsPure() && (!v.IsLoad() || !f.CannotFault(v))
}

// MayThrow reports whether v may end in a THROW, its own or that of a fault.
func (f *Function) MayThrow(v *ir.Value) bool {
	switch {
	case v.IsAccess():
		return !f.CannotFault(v)
	case v.Op == ir.VarGet, v.Op == ir.VarSet, v.Op == ir.StackAdjust:
		return false
	}
	return f.IsNeeded(v)
}

// CannotFault reports whether a load or a store is sure to succeed.
func (f *Function) CannotFault(v *ir.Value) bool {
	size := v.Op.Info().Size
	switch base, offset := Resolve(v.Address()).SplitOffset(); base.Op {
	case ir.Const, ir.Addr:
		return f.Module.Program.IsMapped(uint64(base.Const+offset), size)
	case ir.SlotAddr:
		return offset >= 0 && offset <= int64(f.Slots[base.Const].Size-size)
	}
	return false
}
