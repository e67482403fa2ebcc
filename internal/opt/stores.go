package opt

import (
	"slices"

	"forthc/ir"
)

// dropDeadStores drops each store that a later one in its block overwrites before anything can look.
func (w *word) dropDeadStores() (changed bool) {
	objects := w.module.objects
	var overwritten []location
	for _, b := range w.Blocks {
		overwritten = overwritten[:0]
		for i, v := range slices.Backward(b.Values) {
			if isPure(v) || v.Op == ir.Result {
				continue
			}
			if !isAccess(v) {
				overwritten = overwritten[:0]
				continue
			}
			at, mayThrow := w.locate(v), w.mayThrow(v)
			// If it faults, so does the later one; but a catcher could tell them apart.
			if isStore(v) && slices.Contains(overwritten, at) && (!mayThrow || !w.caught) {
				b.Values[i], changed = nil, true
				continue
			}
			overwritten = slices.DeleteFunc(overwritten, func(later location) bool {
				return isLoad(v) && objects.mayOverlap(&at, &later) || mayThrow && w.isSeenAfterThrow(later.object)
			})
			if isStore(v) && len(overwritten) < maxRemembered {
				overwritten = append(overwritten, at)
			}
		}
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == nil })
	}
	return changed
}
