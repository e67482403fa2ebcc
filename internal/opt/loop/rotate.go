package loop

import (
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// maxRotated is the most that the test of a loop may cost if it is to be copied.
const maxRotated = 16

// Rotate moves the test of each BEGIN WHILE loop to its end, and puts a copy
// ahead of the loop. An iteration then takes one branch, and the body is sure to run once it is entered.
func Rotate(f *edit.Function) bool {
	var entries []cfg.Pred
	loops := f.SimplifyLoops()
	region := make([]int, f.NumBlocks())
	for _, l := range loops {
		if l.Header.Kind == ir.If && l.IsExiting(l.Header) && !l.IsExiting(l.Latch().From) && edit.BlockCost(l.Header) <= maxRotated {
			entries, region[l.Header.ID] = append(entries, l.Entry()), l.Header.ID
		}
	}
	if entries != nil {
		f.DemoteLiveOuts(region)
		c := edit.NewCopier(f, f.Func)
		for _, p := range entries {
			c.Duplicate(p.Edge())
		}
	}
	return entries != nil
}
