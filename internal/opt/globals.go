package opt

import (
	"slices"

	"forthc/ir"
)

// foldPrivateCells makes constants of the private cells that nothing writes, and
// drops the stores to those that nothing reads.
func (w *word) foldPrivateCells(e *escapes) (changed bool) {
	for _, b := range w.Blocks {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
			if !e.isPrivateAccess(v) || !w.cannotFault(v) {
				return false
			}
			// A listing of an unused word would puzzle its reader if the variables were gone.
			if w.onlyShown && e.object(e.at(addressOf(v).Const)).Kind == ir.VariableObject {
				return false
			}
			if isStore(v) && e.isRead(v) || isLoad(v) && e.isWritten(v) {
				return false
			}
			if isLoad(v) {
				replace(v, w.literal(v.Class, int64(w.module.program.Initial(uint64(addressOf(v).Const), v.Op.Info().Size))))
			}
			changed = true
			return true
		})
	}
	return changed
}
