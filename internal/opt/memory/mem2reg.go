package memory

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// maxSlotWork bounds blocks times slots, and so the parameters that slots can turn into.
const maxSlotWork = 1 << 19

// slotCell is one cell of a slot.
type slotCell struct{ slot, index int64 }

// PromoteSlots is mem2reg and SROA. It takes out of the frame each address local whose address is only
// ever loaded from and stored to, at constant offsets. Its cells become variables.
func PromoteSlots(f *edit.Function) bool {
	if len(f.Slots) == 0 || len(f.Slots)*len(f.Blocks) > maxSlotWork || f.Has(edit.LooksAtFrame) {
		return false
	}
	escapes := escapingSlots(f)
	if !slices.Contains(escapes, false) {
		return false
	}
	classes, variables := map[slotCell]ir.Class{}, map[slotCell]edit.Variable{}
	for _, v := range f.Values() {
		if cell, _, ok := slotAccess(f, v); ok && (v.Op == ir.FLoad || v.Op == ir.FStore) {
			classes[cell] = ir.Float
		}
	}
	for _, b := range f.Blocks {
		f.Rewrite(b, func(at edit.Builder, v *ir.Value) *ir.Value {
			cell, shift, ok := slotAccess(f, v)
			if !ok || escapes[cell.slot] {
				return nil
			}
			if _, made := variables[cell]; !made {
				variables[cell] = f.NewVariable(classes[cell])
			}
			if v.IsStore() && !v.Args[0].IsLiteral() && v.Args[0].Local == nil {
				v.Args[0].Local = f.Slots[cell.slot].Local
			}
			return accessVariable(at, v, variables[cell], shift)
		})
	}
	keepSlots(f, escapes)
	return true
}

// slotAccess matches a load or a store that stays within one cell of a slot, so many bits up.
func slotAccess(f *edit.Function, v *ir.Value) (cell slotCell, shift int64, ok bool) {
	if !v.IsAccess() {
		return cell, 0, false
	}
	base, offset := v.Address().SplitOffset()
	ok = base.Op == ir.SlotAddr && f.CannotFault(v) && int(offset%8)+v.Op.Info().Size <= 8
	return slotCell{base.Const, offset / 8}, offset % 8 * 8, ok
}

func escapingSlots(f *edit.Function) []bool {
	escapes := make([]bool, len(f.Slots))
	escape := func(use **ir.Value) {
		if base, _ := (*use).SplitOffset(); base.Op == ir.SlotAddr {
			escapes[base.Const] = true
		}
	}
	for _, b := range f.Blocks {
		b.EachTerminatorUse(escape)
		for _, v := range b.Values {
			args := v.Args
			if _, _, ok := slotAccess(f, v); ok {
				args = args[:len(args)-1]
			} else if base, _, ok := v.WithConstant(ir.Add); ok && base.Op == ir.SlotAddr {
				continue
			}
			for i := range args {
				escape(&args[i])
			}
		}
	}
	return escapes
}

// accessVariable does what a load or a store does, to the bits of x from shift up.
// It returns the value of a load; a store becomes the write of x.
func accessVariable(b edit.Builder, v *ir.Value, x edit.Variable, shift int64) *ir.Value {
	size, old := v.Op.Info().Size, b.GetVariable(b.Block, b.Site, x)
	if v.IsLoad() {
		if shift != 0 {
			old = b.With(ir.Shr, b.Convert(old, ir.Cell), shift)
		}
		return asLoaded(b, v.Op, old)
	}
	stored := v.Args[0]
	if size < 8 {
		mask := int64(1)<<(8*size) - 1
		others := b.With(ir.And, b.Convert(old, ir.Cell), ^(mask << shift))
		stored = b.Make(ir.Or, others, b.With(ir.Shl, b.With(ir.And, stored, mask), shift))
	}
	v.Op, v.Const, v.Args = ir.VarSet, int64(x), []*ir.Value{b.Convert(stored, old.Class)}
	return nil
}

// keepSlots closes up the frame. The addresses of the other slots must be dead.
func keepSlots(f *edit.Function, kept []bool) {
	old, numbers := f.Slots, make([]int64, len(kept))
	f.Slots = nil
	for i, slot := range old {
		if kept[i] {
			numbers[i], slot.Offset = int64(len(f.Slots)), f.FrameSize()
			f.Slots = append(f.Slots, slot)
		}
	}
	for _, v := range f.Values() {
		if v.Op == ir.SlotAddr && kept[v.Const] {
			v.Const = numbers[v.Const]
		} else if v.Op == ir.SlotAddr {
			edit.Replace(v, f.Constant(0))
		}
	}
}
