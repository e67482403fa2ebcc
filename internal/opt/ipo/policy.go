package ipo

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// The limits of inlining, in instructions.
const (
	callCost      = 3   // beyond moving the arguments; a word no larger than its call is always inlined
	constantBonus = 6   // for each argument that is a constant
	frequentLimit = 30  // the size of a callee, in a word that may run many times
	loopLimit     = 100 // and in a loop
	libraryLimit  = 40
	onlyCallLimit = 500  // where it is the callee's only call
	growthLimit   = 400  // what a word may gain, beyond doubling
	callerLimit   = 3000 // no word grows beyond this

	maxInlineDepth  = 24  // the longest chain of inlined calls, which each position carries
	maxInlinedFrame = 256 // the bytes of slots that an inlined word may bring
)

// policy decides which calls are inlined.
type policy struct {
	calls     *edit.CallGraph
	hot       edit.FuncSet
	onlyCalls bool // also inline large functions at their only call
}

// callSite is a call and its block.
type callSite struct {
	value *ir.Value
	block *ir.Block
}

// chooseCalls returns the calls to inline, each with its callee. Those in the most loops get their turn first.
func (p policy) chooseCalls(f *edit.Function) map[*ir.Value]*edit.Function {
	var calls []callSite
	for b, v := range f.Values() {
		if v.IsCall() && f.Module.Callee(v) != f && canInline(f.Module.Callee(v)) {
			calls = append(calls, callSite{v, b})
		}
	}
	if calls == nil {
		return nil
	}
	g := f.Graph()
	slices.SortStableFunc(calls, func(a, b callSite) int { return g.LoopDepth(b.block) - g.LoopDepth(a.block) })
	chosen, size, budget := map[*ir.Value]*edit.Function{}, f.Size, f.Size+growthLimit
	for _, call := range calls {
		callee := f.Module.Callee(call.value)
		growth := callee.Size - callCost - len(call.value.Args)
		switch {
		case growth <= 0:
		case size+growth > callerLimit || p.calls.IsRecursive(callee) && !p.calls.SameSCC(callee, f) || len(callee.Slots) > 0 && p.calls.IsRecursive(f):
			continue
		case p.calls.IsRecursive(callee) && callee.Has(callee.CallsItself):
			continue
		case p.onlyCalls && p.calls.CallCount(callee) == 1 && !callee.Root && p.suitsOnlyCall(f, call.block, callee):
		case growth <= min(budget, p.inlineLimit(f, call, callee)):
			budget -= growth
		default:
			continue
		}
		chosen[call.value], size = callee, size+growth
	}
	return chosen
}

// suitsOnlyCall reports whether a large word may take the place of its call in b.
// A recursive word would pay for its registers at every level, unless they are part of the recursion.
func (p policy) suitsOnlyCall(f *edit.Function, b *ir.Block, callee *edit.Function) bool {
	return p.calls.IsRecursive(f) == p.calls.IsRecursive(callee) && (!b.Cold || f.Sig.NoReturn)
}

func (p policy) inlineLimit(f *edit.Function, call callSite, callee *edit.Function) int {
	limit := 0
	switch {
	case call.block.Cold || callee.Sig.NoReturn:
		return 0
	case f.Graph().LoopDepth(call.block) > 0:
		limit = loopLimit
	case p.hot.Has(f):
		limit = frequentLimit
	default:
		return 0
	}
	if callee.Word.Library {
		limit = min(limit, libraryLimit)
	}
	for _, arg := range call.value.Args {
		if arg.IsLiteral() {
			limit += constantBonus
		}
	}
	return limit
}

func canInline(f *edit.Function) bool {
	return !f.IsCode() && !f.Word.NoInline && f.InlineDepth < maxInlineDepth && f.FrameSize() <= maxInlinedFrame &&
		f.Size <= onlyCallLimit && !f.Has(edit.LooksAtFrame)
}
