package simplify

import (
	"forthc/internal/opt/edit"
)

// maxCleanRounds bounds the work of cleaning. What is left over is only a chance missed.
const maxCleanRounds = 6

// Clean brings f back to the form that passes start from.
func Clean(f *edit.Function) {
	f.Reshaped()
	f.ResolveVariables()
	for round := 1; ; round++ {
		dropRedundantParams(f)
		again := numberValues(f)
		DropDeadValues(f)
		if again = joinBlocks(f) || again; !again || round == maxCleanRounds {
			break
		}
	}
	markCold(f)
	f.Size = 0
	for _, b := range f.Blocks {
		f.Size += edit.BlockCost(b)
	}
}
