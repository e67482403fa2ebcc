// Package shrink is delta debugging, for the generators of random programs.
package shrink

// Reduce offers runs of the present items for removal, from long runs to single
// items, until none of those can go.
func Reduce[T any](items func() []T, remove func([]T) bool) {
	for size := max(1, len(items())/2); size > 0; {
		progress := false
		for at, left := 0, items(); at < len(left); {
			if remove(left[at:min(at+size, len(left))]) {
				progress, left = true, items()
			} else {
				at += size
			}
		}
		if size > 1 || !progress {
			size /= 2
		}
	}
}
