package opt

import (
	"slices"

	"forthc/ir"
)

// foldGlobals makes constants of the private cells that nothing writes, and
// drops the stores to those that nothing reads.
func foldGlobals(m *module) {
	m.objects.study(m.words)
	eachWord((*word).foldPrivateCells)(m)
}

func (w *word) foldPrivateCells() (changed bool) {
	o := w.module.objects
	for _, b := range w.Blocks {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
			if !isAccess(v) || addressOf(v).Op != ir.Const || !o.isPrivate(o.at(addressOf(v).Const)) || !w.cannotFault(v) {
				return false
			}
			// A listing of an unused word would puzzle its reader if the variables were gone.
			if w.onlyShown && o.program.Objects[o.at(addressOf(v).Const)].Kind == ir.VariableObject {
				return false
			}
			others := o.written
			if isStore(v) {
				others = o.read
			}
			if cells := cellsOf(v); others[cells[0]] || others[cells[1]] {
				return false
			}
			if isLoad(v) {
				replace(v, w.literal(v.Class, int64(o.program.Initial(uint64(addressOf(v).Const), v.Op.Info().Size))))
			}
			changed = true
			return true
		})
	}
	return changed
}
