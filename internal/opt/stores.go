package opt

import (
	"slices"

	"forthc/ir"
)

// dropDeadStores drops each store that a later one in its block overwrites before anything can look.
func (w *word) dropDeadStores(info *info) (changed bool) {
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
			at, mayThrow := info.locate(v), w.mayThrow(v)
			// If it faults, so does the later one; but a catcher could tell them apart.
			if isStore(v) && slices.Contains(overwritten, at) && (!mayThrow || !info.isCaught(w)) {
				b.Values[i], changed = nil, true
				continue
			}
			overwritten = slices.DeleteFunc(overwritten, func(later location) bool {
				return isLoad(v) && info.mayOverlap(&at, &later) || mayThrow && info.isSeenAfterThrow(w, later.object)
			})
			if isStore(v) && len(overwritten) < maxRemembered {
				overwritten = append(overwritten, at)
			}
		}
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == nil })
	}
	return changed
}
