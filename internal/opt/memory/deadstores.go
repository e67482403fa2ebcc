package memory

import (
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// DropDeadStores drops each store that a later one in its block overwrites before anything can look.
func DropDeadStores(f *edit.Function, info *alias.Info) (changed bool) {
	var overwritten []alias.Location
	for _, b := range f.Blocks {
		overwritten = overwritten[:0]
		for i, v := range slices.Backward(b.Values) {
			if v.IsPure() || v.Op == ir.Result {
				continue
			}
			if !v.IsAccess() {
				overwritten = overwritten[:0]
				continue
			}
			at, mayThrow := info.Locate(f, v), f.MayThrow(v)
			// If it faults, so does the later one; but a catcher could tell them apart.
			if v.IsStore() && slices.Contains(overwritten, at) && (!mayThrow || !info.IsCaught(f)) {
				b.Values[i], changed = nil, true
				continue
			}
			overwritten = slices.DeleteFunc(overwritten, func(later alias.Location) bool {
				return v.IsLoad() && info.MayOverlap(&at, &later) || mayThrow && info.IsSeenAfterThrow(f, later.Object)
			})
			if v.IsStore() && len(overwritten) < maxRemembered {
				overwritten = append(overwritten, at)
			}
		}
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == nil })
	}
	return changed
}
