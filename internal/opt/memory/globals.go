package memory

import (
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// FoldGlobals makes constants of the cells that nothing writes, and drops the stores
// to those that nothing reads. Their objects must be private.
func FoldGlobals(f *edit.Function, e *alias.Escapes) (changed bool) {
	for _, b := range f.Blocks {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
			if !e.IsPrivateAccess(v) || !f.CannotFault(v) {
				return false
			}
			// A listing of an unused word would puzzle its reader if the variables were gone.
			if f.OnlyShown && v.Address().Origin.Kind == ir.VariableObject {
				return false
			}
			if v.IsStore() && e.IsRead(v) || v.IsLoad() && e.IsWritten(v) {
				return false
			}
			if v.IsLoad() {
				initial, whole := f.Module.Program.Initial(uint64(v.Address().Const), v.Op.Info().Size)
				if !whole || initial.Origin != nil && v.Class == ir.Float {
					return false
				}
				edit.Replace(v, f.LiteralOf(v.Class, initial))
			}
			changed = true
			return true
		})
	}
	return changed
}
