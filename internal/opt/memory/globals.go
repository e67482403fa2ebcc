package memory

import (
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// FoldGlobals makes constants of the cells that nothing writes, and drops the stores
// to those that nothing reads. Their objects must not have escaped.
func FoldGlobals(f *edit.Function, e *alias.Escapes) (changed bool) {
	for _, b := range f.Blocks {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
			if !e.IsNonEscapingAccess(v) || !f.CannotFault(v) {
				return false
			}
			// A listing of an unused word would puzzle its reader if the variables were gone.
			if f.OnlyShown && e.Object(e.ObjectAt(v.Address().Const)).Kind == ir.VariableObject {
				return false
			}
			if v.IsStore() && e.IsRead(v) || v.IsLoad() && e.IsWritten(v) {
				return false
			}
			if v.IsLoad() {
				edit.Replace(v, f.Literal(v.Class, int64(f.Module.Program.Initial(uint64(v.Address().Const), v.Op.Info().Size))))
			}
			changed = true
			return true
		})
	}
	return changed
}
