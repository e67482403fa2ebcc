package ipo

import (
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/simplify"
	"forthc/ir"
)

// InlineSmall inlines the calls that cost much beside what they do.
func InlineSmall(m *edit.Module, objects *alias.Objects) { inline(m, objects, false) }

// InlineAll also inlines larger words that have one caller. That comes later,
// so that a quick path is copied into its callers before it takes in its slow one.
func InlineAll(m *edit.Module, objects *alias.Objects) { inline(m, objects, true) }

func inline(m *edit.Module, objects *alias.Objects, onlyCalls bool) {
	calls := edit.NewCallGraph(m)
	p := policy{calls: calls, hot: calls.Hot(), onlyCalls: onlyCalls}
	calls.BottomUp(func(f *edit.Function) {
		if chosen := p.chooseCalls(f); len(chosen) > 0 {
			inlineCalls(f, chosen)
			simplify.Clean(f, objects)
		}
	})
}

// inlineCalls replaces calls by copies of words.
func inlineCalls(f *edit.Function, calls map[*ir.Value]*edit.Function) {
	for _, b := range f.Blocks {
		if !slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.IsCall() && calls[v] != nil }) {
			continue
		}
		old := *b
		b.Values = nil
		for i, v := range old.Values {
			if !v.IsCall() || calls[v] == nil {
				b.Values = append(b.Values, v)
				continue
			}
			var results []*ir.Value
			b, results = expand(f, b, v, calls[v])
			for _, r := range ir.ResultsOf(old.Values[i:]) {
				edit.Replace(r, results[r.Const])
			}
		}
		b.TakeTerminator(&old)
	}
}

// expand puts a copy of callee at the end of b. It returns the block where the
// code goes on, and the results.
func expand(f *edit.Function, b *ir.Block, call *ir.Value, callee *edit.Function) (*ir.Block, []*ir.Value) {
	c := edit.NewCopier(f, callee.Func)
	c.Call, c.Sites, c.Slots = call.Site, map[*ir.Site]*ir.Site{}, int64(len(f.Slots))
	for _, slot := range callee.Slots {
		slot.Offset = f.FrameSize()
		f.Slots = append(f.Slots, slot)
	}
	f.InlineDepth = max(f.InlineDepth, callee.InlineDepth+1)
	c.Bind(callee.Blocks[0].Params, call.Args)
	c.Blocks[callee.Blocks[0].ID] = b
	c.Open(callee.Blocks[1:])
	var returns []*ir.Block
	for _, original := range callee.Blocks {
		if c.Fill(c.Blocks[original.ID], original); original.Kind == ir.Return {
			returns = append(returns, c.Blocks[original.ID])
		}
	}
	if len(returns) == 1 {
		return returns[0], returns[0].Results
	}
	after := f.NewBlock()
	for i := range callee.Sig.Out + callee.Sig.FOut {
		f.AddParam(after, classAt(i, callee.Sig.Out), call.Site)
	}
	for _, r := range returns {
		r.SetGoto(r.Site, ir.Edge{To: after, Args: r.Results})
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

// clone returns a copy of f that is not in the module.
func clone(f *edit.Function, objects *alias.Objects) *edit.Function {
	twin := f.Detached()
	c := edit.NewCopier(twin, f.Func)
	c.Open(f.Blocks)
	for _, b := range f.Blocks {
		c.Fill(c.Blocks[b.ID], b)
	}
	simplify.Clean(twin, objects)
	return twin
}
