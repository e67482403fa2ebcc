package opt

import (
	"slices"

	"forthc/ir"
)

// prune drops the functions that nothing can call.
func prune(m *module) {
	m.retain(m.reachedFrom(slices.DeleteFunc(slices.Clone(m.words), func(w *word) bool { return !w.root })))
}

// isNeeded reports whether v must run even if nothing uses its result.
func (w *word) isNeeded(v *ir.Value) bool {
	switch v.Op {
	case ir.Forward, ir.Result, ir.Depth, ir.FDepth, ir.SPFetch, ir.FPFetch, ir.RPFetch, ir.LPFetch:
		return false
	}
	return !isPure(v) && (!isLoad(v) || !w.cannotFault(v))
}

// liveness finds the values that the effects and the branches of a word depend on.
type liveness struct {
	live      []bool // by ID
	work      []*ir.Value
	constants []*ir.Value
}

func (l *liveness) mark(use **ir.Value) {
	resolveUse(use)
	if v := *use; !l.live[v.ID] {
		l.live[v.ID], l.work = true, append(l.work, v)
		if isLiteral(v) {
			l.constants = append(l.constants, v)
		}
	}
}

func (w *word) findLive() *liveness {
	type origin struct{ block, index int32 } // of a parameter; the block is by its place in the order
	g := w.graph()
	l := &liveness{live: make([]bool, w.NumValues())}
	origins := make([]origin, w.NumValues())
	for place, b := range g.order {
		for i, p := range b.Params {
			origins[p.ID] = origin{int32(place), int32(i)}
		}
		for i, v := range b.Values {
			if w.isNeeded(v) {
				l.mark(&b.Values[i])
			}
		}
		if b.Control != nil {
			l.mark(&b.Control)
		}
		for i := range b.Results {
			l.mark(&b.Results[i])
		}
	}
	for len(l.work) > 0 {
		v := l.work[len(l.work)-1]
		l.work = l.work[:len(l.work)-1]
		for i := range v.Args {
			l.mark(&v.Args[i])
		}
		if v.Op == ir.Param {
			for _, p := range g.preds(g.order[origins[v.ID].block]) {
				l.mark(&p.edge().Args[origins[v.ID].index])
			}
		}
	}
	return l
}

// dropDeadValues drops the values and parameters that are not live, and puts
// the constants that are at the start of the entry block.
func (w *word) dropDeadValues() {
	g, l := w.graph(), w.findLive()
	dead := func(v *ir.Value) bool { return !l.live[v.ID] }
	for _, b := range g.order {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return dead(v) || isLiteral(v) })
		if b == w.Blocks[0] || !slices.ContainsFunc(b.Params, dead) {
			continue
		}
		for _, p := range g.preds(b) {
			e, kept := p.edge(), 0
			for i, param := range b.Params {
				if !dead(param) {
					e.Args[kept] = e.Args[i]
					kept++
				}
			}
			e.Args = e.Args[:kept]
		}
		b.Params = slices.DeleteFunc(b.Params, dead)
	}
	w.forgetLiterals(dead)
	w.Blocks[0].Values = append(l.constants, w.Blocks[0].Values...)
}
