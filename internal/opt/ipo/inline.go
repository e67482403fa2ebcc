package ipo

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/simplify"
	"forthc/ir"
)

// InlineSmall inlines the calls that cost much beside what they do.
func InlineSmall(m *edit.Module, remarks *Remarks) {
	inline(m, remarks, false)
}

// InlineAll also inlines larger functions that have one caller. That comes later,
// so that a quick path is copied into its callers before it takes in its slow one.
func InlineAll(m *edit.Module, remarks *Remarks) {
	inline(m, remarks, true)
}

func inline(m *edit.Module, remarks *Remarks, onlyCalls bool) {
	calls := edit.NewCallGraph(m)
	p := policy{calls: calls, hot: calls.Hot(), onlyCalls: onlyCalls}
	calls.BottomUp(func(f *edit.Function) {
		chosen := p.chooseCalls(f, func(call *ir.Value, d decision) {
			if d.inline || onlyCalls { // InlineAll has the last word on a call that stays
				remarks.add(Remark{call.Site, f.Word, call.Callee.Word, d})
			}
		})
		if len(chosen) > 0 {
			inlineCalls(f, chosen)
			simplify.Clean(f)
		}
	})
}

// inlineCalls replaces calls by copies of functions.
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
			b, results = f.Inline(b, v, calls[v])
			for _, r := range ir.ResultsOf(old.Values[i:]) {
				edit.Replace(r, results[r.Const])
			}
		}
		b.TakeTerminator(&old)
	}
}

// clone returns a copy of f that is not in the module.
func clone(f *edit.Function) *edit.Function {
	twin := f.Detached()
	c := edit.NewCopier(twin, f.Func)
	c.Open(f.Blocks)
	for _, b := range f.Blocks {
		c.Fill(c.Block(b), b)
	}
	simplify.Clean(twin)
	return twin
}
