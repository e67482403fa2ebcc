package ipo

import (
	"slices"

	"forthc/internal/graph"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/simplify"
	"forthc/ir"
)

// maxUnfolded is the size up to which a function is inlined into itself.
const maxUnfolded = 120

// identities has the operations by which results can be gathered in any order, each with its neutral operand.
var identities = map[ir.Op]int64{ir.Add: 0, ir.Mul: 1, ir.Or: 0, ir.Xor: 0, ir.And: -1}

// tailCall is a call of a function by itself, after which it returns: at once, or after "result op operand".
type tailCall struct {
	block   *ir.Block
	call    *ir.Value
	op      ir.Op
	operand *ir.Value
}

// mayRecurseLess reports whether f calls itself and can also return without doing so.
// One that cannot is left to overflow its stack, which is a fault that the program can catch.
func mayRecurseLess(f *edit.Function) bool {
	if len(f.Slots) > 0 || f.Word.NoInline || !f.Has(f.CallsItself) {
		return false
	}
	returns, seen := false, make([]bool, f.NumBlocks())
	graph.Flood([]*ir.Block{f.Blocks[0]}, func(b *ir.Block, reach func(*ir.Block)) {
		if !seen[b.ID] && !slices.ContainsFunc(b.Values, f.CallsItself) {
			seen[b.ID], returns = true, returns || b.Kind == ir.Return
			for _, e := range b.Succs {
				reach(e.To)
			}
		}
	})
	return returns
}

// EliminateTailCalls turns a function's last calls of itself into jumps to its start.
// What it would have done to their results is gathered on the way instead.
func EliminateTailCalls(f *edit.Function) bool {
	if !mayRecurseLess(f) {
		return false
	}
	var tails []tailCall
	gathers, c := ir.Invalid, edit.NewCopier(f, f.Func)
	for _, b := range f.Blocks {
		if next := b.Succs; b.Kind == ir.Goto && next[0].To.Kind == ir.Return && len(next[0].To.Values) == 0 {
			c.Bind(next[0].To.Params, next[0].Args)
			c.Fill(b, next[0].To)
		}
		if t, ok := findTailCall(f, b); ok && (t.op == ir.Invalid || gathers == ir.Invalid || t.op == gathers) {
			tails, gathers = append(tails, t), max(gathers, t.op)
		}
	}
	if tails != nil {
		jumpBack(f, tails, gathers)
	}
	return true
}

func findTailCall(f *edit.Function, b *ir.Block) (t tailCall, ok bool) {
	i := len(b.Values) - 1
	for i >= 0 && (b.Values[i].IsPure() || b.Values[i].Op == ir.Result) {
		i--
	}
	if b.Kind != ir.Return || i < 0 || !f.CallsItself(b.Values[i]) {
		return t, false
	}
	t.block, t.call = b, b.Values[i]
	results := ir.ResultsOf(b.Values[i:])
	if slices.Equal(results, b.Results) && len(results) == f.Sig.Out+f.Sig.FOut {
		return t, true
	}
	if len(b.Results) != 1 || len(results) != 1 {
		return t, false
	}
	last := b.Results[0]
	if _, ok := identities[last.Op]; ok {
		t.op, t.operand = last.Op, last.OtherOperand(last.Op, results[0])
	}
	usesResult := func(v *ir.Value) bool { return v != last && slices.Contains(v.Args, results[0]) }
	return t, t.operand != nil && t.operand != results[0] && !slices.ContainsFunc(b.Values[i:], usesResult)
}

func jumpBack(f *edit.Function, tails []tailCall, gathers ir.Op) {
	header, entry := f.Blocks[0], f.NewBlock()
	f.Blocks[0], f.Blocks[len(f.Blocks)-1] = entry, header
	site := tails[0].call.Site
	entry.SetGoto(site, ir.Edge{To: header, Args: f.CopyParams(entry, header.Params)})
	var gathered *ir.Value
	if gathers != ir.Invalid {
		gathered = f.AddParam(header, ir.Cell, site)
		entry.Succs[0].Args = append(entry.Succs[0].Args, f.Constant(identities[gathers]))
	}
	for _, t := range tails {
		b, args := t.block, slices.Clone(t.call.Args)
		for _, r := range ir.ResultsOf(b.Values[slices.Index(b.Values, t.call):]) {
			edit.Replace(r, f.Literal(r.Class, 0))
		}
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == t.call })
		if t.operand != nil {
			args = append(args, f.Append(b, site, gathers, gathered, t.operand))
		} else if gathered != nil {
			args = append(args, gathered)
		}
		b.SetGoto(t.call.Site, ir.Edge{To: header, Args: args})
	}
	for _, b := range f.Blocks {
		if b.Kind == ir.Return && gathered != nil {
			b.Results = []*ir.Value{f.Append(b, site, gathers, gathered, b.Results[0])}
		}
	}
}

// UnfoldRecursion inlines each small recursive function into itself, twice if it stays small.
func UnfoldRecursion(m *edit.Module) {
	const times = 2
	edit.InParallel(m.Funcs, func(f *edit.Function) {
		for n := 0; n < times && unfold(f); n++ {
			simplify.Clean(f)
		}
	})
}

// unfold inlines f into itself, which spares every other level its calls.
func unfold(f *edit.Function) bool {
	if !mayRecurseLess(f) || f.Size > maxUnfolded {
		return false
	}
	original, calls := clone(f), map[*ir.Value]*edit.Function{}
	for _, v := range f.Values() {
		if f.CallsItself(v) {
			calls[v] = original
		}
	}
	if f.Size*(len(calls)+1) > maxUnfolded || f.InlineDepth >= maxInlineDepth {
		return false
	}
	inlineCalls(f, calls)
	return true
}
