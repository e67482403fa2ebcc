package opt

import (
	"slices"

	"forthc/ir"
)

// maxSlotWork bounds blocks times slots, and so the parameters that slots can turn into.
const maxSlotWork = 1 << 19

// slotCell is one cell of a slot.
type slotCell struct{ slot, index int64 }

// promoteSlots takes out of the frame each address local whose address is only
// ever loaded from and stored to, at constant offsets. Its cells become variables.
func (w *word) promoteSlots() bool {
	if len(w.Slots) == 0 || len(w.Slots)*len(w.Blocks) > maxSlotWork || w.has(looksAtFrame) {
		return false
	}
	escapes := w.escapingSlots()
	if !slices.Contains(escapes, false) {
		return false
	}
	classes, variables := map[slotCell]ir.Class{}, map[slotCell]variable{}
	for _, v := range w.values() {
		if cell, _, ok := w.slotAccess(v); ok && (v.Op == ir.FLoad || v.Op == ir.FStore) {
			classes[cell] = ir.Float
		}
	}
	for _, b := range w.Blocks {
		w.rewrite(b, func(at builder, v *ir.Value) *ir.Value {
			cell, shift, ok := w.slotAccess(v)
			if !ok || escapes[cell.slot] {
				return nil
			}
			if _, made := variables[cell]; !made {
				variables[cell] = w.newVariable(classes[cell])
			}
			if isStore(v) && !isLiteral(v.Args[0]) && v.Args[0].Local == nil {
				v.Args[0].Local = w.Slots[cell.slot].Local
			}
			return at.accessVariable(v, variables[cell], shift)
		})
	}
	w.keepSlots(escapes)
	return true
}

// slotAccess matches a load or a store that stays within one cell of a slot, so many bits up.
func (w *word) slotAccess(v *ir.Value) (cell slotCell, shift int64, ok bool) {
	if !isAccess(v) {
		return cell, 0, false
	}
	base, offset := splitOffset(addressOf(v))
	ok = base.Op == ir.SlotAddr && w.cannotFault(v) && int(offset%8)+v.Op.Info().Size <= 8
	return slotCell{base.Const, offset / 8}, offset % 8 * 8, ok
}

func (w *word) escapingSlots() []bool {
	escapes := make([]bool, len(w.Slots))
	escape := func(use **ir.Value) {
		if base, _ := splitOffset(*use); base.Op == ir.SlotAddr {
			escapes[base.Const] = true
		}
	}
	for _, b := range w.Blocks {
		eachEndingUse(b, escape)
		for _, v := range b.Values {
			args := v.Args
			if _, _, ok := w.slotAccess(v); ok {
				args = args[:len(args)-1]
			} else if base, _, ok := withConstant(v, ir.Add); ok && base.Op == ir.SlotAddr {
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
func (b builder) accessVariable(v *ir.Value, x variable, shift int64) *ir.Value {
	size, old := v.Op.Info().Size, b.get(b.block, b.site, x)
	if isLoad(v) {
		if shift != 0 {
			old = b.with(ir.Shr, b.convert(old, ir.Cell), shift)
		}
		return b.asLoaded(v.Op, old)
	}
	stored := v.Args[0]
	if size < 8 {
		mask := int64(1)<<(8*size) - 1
		others := b.with(ir.And, b.convert(old, ir.Cell), ^(mask << shift))
		stored = b.make(ir.Or, others, b.with(ir.Shl, b.with(ir.And, stored, mask), shift))
	}
	v.Op, v.Const, v.Args = ir.VarSet, int64(x), []*ir.Value{b.convert(stored, old.Class)}
	return nil
}

// keepSlots closes up the frame. The addresses of the other slots must be dead.
func (w *word) keepSlots(kept []bool) {
	old, numbers := w.Slots, make([]int64, len(kept))
	w.Slots = nil
	for i, slot := range old {
		if kept[i] {
			numbers[i], slot.Offset = int64(len(w.Slots)), w.frameSize()
			w.Slots = append(w.Slots, slot)
		}
	}
	for _, v := range w.values() {
		if v.Op == ir.SlotAddr && kept[v.Const] {
			v.Const = numbers[v.Const]
		} else if v.Op == ir.SlotAddr {
			replace(v, w.constant(0))
		}
	}
}
