package edit

import (
	"forthc/ir"
	"forthc/ir/cfg"
)

// SimplifyLoops gives each loop one entry and one latch, and returns the loops.
// The blocks that it adds go again when the function is cleaned, if they stay empty.
func (f *Function) SimplifyLoops() []*cfg.Loop {
	g := f.Graph()
	for _, l := range g.Loops() {
		var entries, latches []cfg.Pred
		for _, p := range g.Preds(l.Header) {
			if l.Contains(p.From) {
				latches = append(latches, p)
			} else {
				entries = append(entries, p)
			}
		}
		if len(entries) > 1 || entries[0].From.Kind != ir.Goto {
			f.funnel(entries, l.Header)
		}
		if len(latches) > 1 {
			f.funnel(latches, l.Header)
		}
	}
	return f.Graph().Loops()
}

// funnel leads edges to a block through a new one.
func (f *Function) funnel(edges []cfg.Pred, to *ir.Block) {
	f.Reshaped()
	if len(edges) == 1 {
		f.SplitEdge(edges[0].From, edges[0].Edge())
		return
	}
	b := f.NewBlock()
	b.SetGoto(edges[0].From.Site, ir.Edge{To: to, Args: f.CopyParams(b, to.Params)})
	for _, p := range edges {
		p.Edge().To = b
	}
}
