package opt

import (
	"slices"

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

	maxNesting      = 24  // the longest chain of inlined calls, which each position carries
	maxInlinedFrame = 256 // the bytes of slots that an inlined word may bring
)

// inlineSmall inlines the calls that cost much beside what they do.
func inlineSmall(m *module, objects *objects) { inline(m, objects, false) }

// inlineAll also inlines larger words that have one caller. That comes later,
// so that a quick path is copied into its callers before it takes in its slow one.
func inlineAll(m *module, objects *objects) { inline(m, objects, true) }

func inline(m *module, objects *objects, onlyCalls bool) {
	calls := newCallGraph(m)
	p := policy{calls: calls, hot: calls.hot(), onlyCalls: onlyCalls}
	calls.bottomUp(func(w *word) {
		if chosen := p.chooseCalls(w); len(chosen) > 0 {
			w.inlineCalls(chosen)
			w.clean(objects)
		}
	})
}

// policy decides which calls are inlined.
type policy struct {
	calls     *callGraph
	hot       funcSet
	onlyCalls bool // also inline large functions at their only call
}

// callSite is a call and its block.
type callSite struct {
	value *ir.Value
	block *ir.Block
}

// chooseCalls returns the calls to inline, each with its callee. Those in the most loops get their turn first.
func (p policy) chooseCalls(w *word) map[*ir.Value]*word {
	var calls []callSite
	for b, v := range w.values() {
		if isCall(v) && w.module.callee(v) != w && w.module.callee(v).canInline() {
			calls = append(calls, callSite{v, b})
		}
	}
	if calls == nil {
		return nil
	}
	g := w.graph()
	slices.SortStableFunc(calls, func(a, b callSite) int { return g.depth(b.block) - g.depth(a.block) })
	chosen, size, budget := map[*ir.Value]*word{}, w.size, w.size+growthLimit
	for _, call := range calls {
		callee := w.module.callee(call.value)
		growth := callee.size - callCost - len(call.value.Args)
		switch {
		case growth <= 0:
		case size+growth > callerLimit || p.calls.isRecursive(callee) && !p.calls.sameSCC(callee, w) || len(callee.Slots) > 0 && p.calls.isRecursive(w):
			continue
		case p.calls.isRecursive(callee) && callee.has(callee.callsItself):
			continue
		case p.onlyCalls && p.calls.callCount(callee) == 1 && !callee.root && p.suitsOnlyCall(w, call.block, callee):
		case growth <= min(budget, p.inlineLimit(w, call, callee)):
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
func (p policy) suitsOnlyCall(w *word, b *ir.Block, callee *word) bool {
	return p.calls.isRecursive(w) == p.calls.isRecursive(callee) && (!b.Cold || w.Sig.NoReturn)
}

func (p policy) inlineLimit(w *word, call callSite, callee *word) int {
	limit := 0
	switch {
	case call.block.Cold || callee.Sig.NoReturn:
		return 0
	case w.graph().depth(call.block) > 0:
		limit = loopLimit
	case p.hot.has(w):
		limit = frequentLimit
	default:
		return 0
	}
	if callee.Word.Library {
		limit = min(limit, libraryLimit)
	}
	for _, arg := range call.value.Args {
		if isLiteral(arg) {
			limit += constantBonus
		}
	}
	return limit
}

func (w *word) canInline() bool {
	return !w.isCode() && !w.Word.NoInline && w.nesting < maxNesting && w.frameSize() <= maxInlinedFrame &&
		w.size <= onlyCallLimit && !w.has(looksAtFrame)
}

func looksAtFrame(v *ir.Value) bool { return v.Op == ir.LPFetch }

func (w *word) frameSize() int {
	if n := len(w.Slots); n > 0 {
		return w.Slots[n-1].Offset + w.Slots[n-1].Size
	}
	return 0
}

// inlineCalls replaces calls by copies of words.
func (w *word) inlineCalls(calls map[*ir.Value]*word) {
	for _, b := range w.Blocks {
		if !slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return isCall(v) && calls[v] != nil }) {
			continue
		}
		old := *b
		b.Values = nil
		for i, v := range old.Values {
			if !isCall(v) || calls[v] == nil {
				b.Values = append(b.Values, v)
				continue
			}
			var results []*ir.Value
			b, results = w.expand(b, v, calls[v])
			for _, r := range resultsOf(old.Values[i:]) {
				replace(r, results[r.Const])
			}
		}
		takeEnding(b, &old)
	}
}

// expand puts a copy of callee at the end of b. It returns the block where the
// code goes on, and the results.
func (w *word) expand(b *ir.Block, call *ir.Value, callee *word) (*ir.Block, []*ir.Value) {
	c := newCopier(w, callee.Func)
	c.call, c.sites, c.slots = call.Site, map[*ir.Site]*ir.Site{}, int64(len(w.Slots))
	for _, slot := range callee.Slots {
		slot.Offset = w.frameSize()
		w.Slots = append(w.Slots, slot)
	}
	w.nesting = max(w.nesting, callee.nesting+1)
	c.bind(callee.Blocks[0].Params, call.Args)
	c.blocks[callee.Blocks[0].ID] = b
	c.open(callee.Blocks[1:])
	var returns []*ir.Block
	for _, original := range callee.Blocks {
		if c.fill(c.blocks[original.ID], original); original.Kind == ir.Return {
			returns = append(returns, c.blocks[original.ID])
		}
	}
	if len(returns) == 1 {
		return returns[0], returns[0].Results
	}
	after := w.NewBlock()
	for i := range callee.Sig.Out + callee.Sig.FOut {
		w.addParam(after, classAt(i, callee.Sig.Out), call.Site)
	}
	for _, r := range returns {
		jump(r, r.Site, ir.Edge{To: after, Args: r.Results})
	}
	return after, after.Params
}

// classAt returns the class of an item in a list that starts with so many cells.
func classAt(index, cells int) ir.Class {
	if index < cells {
		return ir.Cell
	}
	return ir.Float
}
