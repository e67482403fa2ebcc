package opt

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// maxUnfolded is the size up to which a word is inlined into itself.
const maxUnfolded = 120

// identities has the operations by which results can be gathered in any order, each with its neutral operand.
var identities = map[ir.Op]int64{ir.Add: 0, ir.Mul: 1, ir.Or: 0, ir.Xor: 0, ir.And: -1}

// tailCall is a call of a word by itself, after which it returns: at once, or after "result op operand".
type tailCall struct {
	block   *ir.Block
	call    *ir.Value
	op      ir.Op
	operand *ir.Value
}

func (w *word) callsItself(v *ir.Value) bool { return isCall(v) && v.Callee == w.Func }

// mayRecurseLess reports whether w calls itself and can also return without doing so.
// One that cannot is left to overflow its stack, which is a fault that the program can catch.
func (w *word) mayRecurseLess() bool {
	if len(w.Slots) > 0 || w.Word.NoInline || !w.has(w.callsItself) {
		return false
	}
	returns, seen := false, make([]bool, w.NumBlocks())
	graph.Flood([]*ir.Block{w.Blocks[0]}, func(b *ir.Block, reach func(*ir.Block)) {
		if !seen[b.ID] && !slices.ContainsFunc(b.Values, w.callsItself) {
			seen[b.ID], returns = true, returns || b.Kind == ir.Return
			for _, e := range b.Succs {
				reach(e.To)
			}
		}
	})
	return returns
}

// loopRecursion turns a word's last calls of itself into jumps to its start.
// What it would have done to their results is gathered on the way instead.
func (w *word) loopRecursion() bool {
	if !w.mayRecurseLess() {
		return false
	}
	var tails []tailCall
	gathers, c := ir.Invalid, newCopier(w, w.Func)
	for _, b := range w.Blocks {
		if next := b.Succs; b.Kind == ir.Goto && next[0].To.Kind == ir.Return && len(next[0].To.Values) == 0 {
			c.bind(next[0].To.Params, next[0].Args)
			c.fill(b, next[0].To)
		}
		if t, ok := w.findTailCall(b); ok && (t.op == ir.Invalid || gathers == ir.Invalid || t.op == gathers) {
			tails, gathers = append(tails, t), max(gathers, t.op)
		}
	}
	if tails != nil {
		w.jumpBack(tails, gathers)
	}
	return true
}

func (w *word) findTailCall(b *ir.Block) (t tailCall, ok bool) {
	i := len(b.Values) - 1
	for i >= 0 && (isPure(b.Values[i]) || b.Values[i].Op == ir.Result) {
		i--
	}
	if b.Kind != ir.Return || i < 0 || !w.callsItself(b.Values[i]) {
		return t, false
	}
	t.block, t.call = b, b.Values[i]
	results := resultsOf(b.Values[i:])
	if slices.Equal(results, b.Results) && len(results) == w.Sig.Out+w.Sig.FOut {
		return t, true
	}
	if len(b.Results) != 1 || len(results) != 1 {
		return t, false
	}
	last := b.Results[0]
	if _, ok := identities[last.Op]; ok {
		t.op, t.operand = last.Op, otherOperand(last, last.Op, results[0])
	}
	usesResult := func(v *ir.Value) bool { return v != last && slices.Contains(v.Args, results[0]) }
	return t, t.operand != nil && t.operand != results[0] && !slices.ContainsFunc(b.Values[i:], usesResult)
}

func (w *word) jumpBack(tails []tailCall, gathers ir.Op) {
	head, entry := w.Blocks[0], w.NewBlock()
	w.Blocks[0], w.Blocks[len(w.Blocks)-1] = entry, head
	site := tails[0].call.Site
	jump(entry, site, ir.Edge{To: head, Args: w.copyParams(entry, head.Params)})
	var gathered *ir.Value
	if gathers != ir.Invalid {
		gathered = w.addParam(head, ir.Cell, site)
		entry.Succs[0].Args = append(entry.Succs[0].Args, w.constant(identities[gathers]))
	}
	for _, t := range tails {
		b, args := t.block, slices.Clone(t.call.Args)
		for _, r := range resultsOf(b.Values[slices.Index(b.Values, t.call):]) {
			replace(r, w.literal(r.Class, 0))
		}
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == t.call })
		if t.operand != nil {
			args = append(args, w.add(b, site, gathers, gathered, t.operand))
		} else if gathered != nil {
			args = append(args, gathered)
		}
		jump(b, t.call.Site, ir.Edge{To: head, Args: args})
	}
	for _, b := range w.Blocks {
		if b.Kind == ir.Return && gathered != nil {
			b.Results = []*ir.Value{w.add(b, site, gathers, gathered, b.Results[0])}
		}
	}
}

// unfoldAll inlines each small recursive function into itself, twice if it stays small.
func unfoldAll(m *module, objects *objects) {
	const times = 2
	inParallel(m.words, func(w *word) {
		for n := 0; n < times && w.unfoldRecursion(objects); n++ {
			w.clean(objects)
		}
	})
}

// unfoldRecursion inlines f into itself, which spares every other level its calls.
func (w *word) unfoldRecursion(objects *objects) bool {
	if !w.mayRecurseLess() || w.size > maxUnfolded {
		return false
	}
	original, calls := w.clone(objects), map[*ir.Value]*word{}
	for _, v := range w.values() {
		if w.callsItself(v) {
			calls[v] = original
		}
	}
	if w.size*(len(calls)+1) > maxUnfolded || w.nesting >= maxNesting {
		return false
	}
	w.inlineCalls(calls)
	return true
}
