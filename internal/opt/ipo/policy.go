package ipo

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// The limits of inlining, in instructions.
const (
	callCost      = 3   // beyond moving the arguments; a function no larger than its call is always inlined
	constantBonus = 6   // for each argument that is a constant
	frequentLimit = 30  // what a call may add, in a function that may run many times
	loopLimit     = 100 // and in a loop
	libraryLimit  = 40
	onlyCallLimit = 500  // the size of a callee, where it is its only call
	growthLimit   = 400  // what a function may gain, beyond doubling
	callerLimit   = 3000 // no function grows beyond this

	maxInlineDepth  = 24  // the longest chain of inlined calls, which each position carries
	maxInlinedFrame = 256 // the bytes of slots that an inlined function may bring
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

// decision says whether a call is inlined, and why.
type decision struct {
	inline      bool
	reason      string
	cost, limit int // if the reason compares two numbers
}

func accept(reason string) decision { return decision{inline: true, reason: reason} }

func refuse(reason string) decision { return decision{reason: reason} }

func overLimit(reason string, cost, limit int) decision {
	return decision{reason: reason, cost: cost, limit: limit}
}

// caller is a function whose calls are being decided.
type caller struct {
	*edit.Function
	size   int // with the calls chosen so far
	budget int // what it may still gain
}

// chooseCalls returns the calls to inline, each with its callee, and tells note of
// every decision. The calls in the most loops get their turn first.
func (p policy) chooseCalls(f *edit.Function, note func(*ir.Value, decision)) map[*ir.Value]*edit.Function {
	var calls []callSite
	for b, v := range f.Values() {
		if v.IsCall() {
			calls = append(calls, callSite{v, b})
		}
	}
	if calls == nil {
		return nil
	}
	g := f.Graph()
	slices.SortStableFunc(calls, func(a, b callSite) int { return g.LoopDepth(b.block) - g.LoopDepth(a.block) })
	chosen, into := map[*ir.Value]*edit.Function{}, &caller{f, f.Size, f.Size + growthLimit}
	for _, call := range calls {
		d := p.decide(into, call)
		if note(call.value, d); d.inline {
			chosen[call.value] = f.Module.Callee(call.value)
			into.size += growth(call, chosen[call.value])
		}
	}
	return chosen
}

// growth returns the instructions that inlining a call adds.
func growth(call callSite, callee *edit.Function) int {
	return callee.Size - callCost - len(call.value.Args)
}

// decide is the rule of inlining. The first arm that applies wins.
func (p policy) decide(into *caller, call callSite) decision {
	f, callee := into.Function, into.Module.Callee(call.value)
	if callee == f {
		return refuse("it calls itself")
	}
	if d := inlinable(callee); !d.inline {
		return d
	}
	added, recursive := growth(call, callee), p.calls.IsRecursive(callee)
	switch {
	case added <= 0:
		return accept("it is no larger than its call")
	case into.size+added > callerLimit:
		return overLimit("the caller would be too large", into.size+added, callerLimit)
	case recursive && (!p.calls.SameSCC(callee, f) || callee.Has(callee.CallsItself)):
		return refuse("it is recursive")
	case len(callee.Slots) > 0 && p.calls.IsRecursive(f):
		return refuse("its address locals would grow each frame of a recursion")
	case p.isOnlyCall(f, call, callee):
		return accept("this is its only call")
	case call.block.Cold || callee.Sig.NoReturn:
		return refuse("the call is on the way to a THROW or to the program's end")
	case f.Graph().LoopDepth(call.block) > 0:
		return into.afford(added, limitFor(call, callee, loopLimit), "it is small enough for a call in a loop")
	case p.hot.Has(f):
		return into.afford(added, limitFor(call, callee, frequentLimit), "it is small enough for a caller that may run many times")
	}
	return refuse("no loop or recursion repeats the call")
}

// afford takes what a call adds out of the caller's budget, if it is within a limit.
func (c *caller) afford(added, limit int, reason string) decision {
	switch {
	case added > limit:
		return overLimit("it would add too much", added, limit)
	case added > c.budget:
		return overLimit("the caller has gained too much from other calls", added, c.budget)
	}
	c.budget -= added
	return accept(reason)
}

// isOnlyCall reports whether a large function may take the place of its one call.
// A recursive function would pay for its registers at every level, unless they are part of the recursion.
func (p policy) isOnlyCall(f *edit.Function, call callSite, callee *edit.Function) bool {
	return p.onlyCalls && p.calls.CallCount(callee) == 1 && !callee.Root &&
		p.calls.IsRecursive(f) == p.calls.IsRecursive(callee) && (!call.block.Cold || f.Sig.NoReturn)
}

// limitFor adjusts the limit of a kind of place to one call.
func limitFor(call callSite, callee *edit.Function, limit int) int {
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

// inlinable decides whether f may be inlined anywhere.
func inlinable(f *edit.Function) decision {
	switch {
	case f.Word.Import != nil:
		return refuse("it is in another part of the program")
	case f.IsCode():
		return refuse("it is written in assembly")
	case f.Word.NoInline:
		return refuse("the library marks it noinline")
	case f.InlineDepth >= maxInlineDepth:
		return refuse("the calls inlined into it nest too deeply")
	case f.FrameSize() > maxInlinedFrame:
		return overLimit("its address locals take too many bytes", f.FrameSize(), maxInlinedFrame)
	case f.Size > onlyCallLimit:
		return overLimit("it is too large", f.Size, onlyCallLimit)
	case f.Has(edit.LooksAtFrame):
		return refuse("it uses LP@")
	}
	return accept("")
}
