package opt

import "forthc/ir"

// maxRotated is the most that the test of a loop may cost if it is to be copied.
const maxRotated = 16

// rotateLoops moves the test of each BEGIN WHILE loop to its end, and puts a copy
// ahead of the loop. A round then takes one branch, and the body is sure to run once it is entered.
func (w *word) rotateLoops() bool {
	var entries []pred
	loops := w.tidyLoops()
	region := make([]int, w.NumBlocks())
	for _, l := range loops {
		if l.head.Kind == ir.If && l.leavesAt(l.head) && !l.leavesAt(l.latch().from) && blockCost(l.head) <= maxRotated {
			entries, region[l.head.ID] = append(entries, l.entry()), l.head.ID
		}
	}
	if entries != nil {
		w.isolate(region)
		c := newCopier(w, w.Func)
		for _, p := range entries {
			c.duplicate(p.edge())
		}
	}
	return entries != nil
}

// leavesAt reports whether b may end l.
func (l *loop) leavesAt(b *ir.Block) bool {
	for _, e := range b.Succs {
		if !l.holds(e.To) {
			return true
		}
	}
	return false
}
