package isel

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// isTailCall reports whether v is a call that can be a jump, in a word that then returns results.
func isTailCall(f *mir.Function, v *ir.Value, results []*ir.Value) bool {
	switch {
	case !f.Program.Optimize, !hasPushed(f), len(f.Source.Slots) > 0: // the callee may have the address of a local
		return false
	case v.Op == ir.Execute:
		return len(results) == 0
	case v.Op != ir.Call || len(v.Callee.Blocks) == 0 || !mayVanishBefore(f, v.Callee):
		return false
	}
	given := isa.ItemRegs(v.Callee.Sig.Out, v.Callee.Sig.FOut)
	return slices.EqualFunc(results, isa.ItemRegs(f.Source.Sig.Out, f.Source.Sig.FOut), func(result *ir.Value, r isa.Reg) bool {
		return result.Op == ir.Result && result.Args[0] == v && given[result.Const] == r
	})
}

// mayVanishBefore reports whether the word may be off the machine stack while
// callee runs. One of the program's own stays for the sake of backtraces,
// unless none can start there, or the two recur and might so exhaust the stack.
func mayVanishBefore(f *mir.Function, callee *ir.Func) bool {
	c := f.Program.Words[callee].SCC
	return f.Adapter || f.Source.Word.Library || c == f.SCC || !c.CanFail
}

// hasPushed reports whether the stacks in memory are as the word should leave them, before its return.
func hasPushed(f *mir.Function) bool {
	t := tokenTraffic(f)
	return !f.ForToken || t[0].out+t[1].out == 0 && t[0].in == t[0].popped && t[1].in == t[1].popped
}
