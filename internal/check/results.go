package check

import (
	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/ir"
)

// unsetResults reports the result locals that keep the zero that they start with.
func unsetResults(w *ir.Word) diag.List {
	writes := make([]int, len(w.Locals))
	for i, in := range w.Code {
		if in.Op == ir.LocalSet || in.Op == ir.LocalAddr && !readsOnly(w.Code[i+1:]) {
			writes[in.Arg]++
		}
	}
	var warnings diag.List
	var last source.Pos // the two halves of a double have one position
	for i, local := range w.Locals {
		if local.Result && writes[i] <= 1 && local.Pos != last {
			m := warn(local.Pos, "the result %s of %s is never set, so it is always zero", local.Name, w.Name)
			m.Hint = "set it with TO " + local.Name
			if local.Size > 0 {
				m.Hint = "store into it with " + local.Name + " !"
			}
			warnings, last = append(warnings, m), local.Pos
		}
	}
	return warnings
}

// readsOnly reports whether code starts by fetching from the address on the stack.
func readsOnly(code []ir.Instr) bool {
	return len(code) > 0 && code[0].Op.Info().Size > 0 && code[0].Op.Has(ir.Reads)
}
