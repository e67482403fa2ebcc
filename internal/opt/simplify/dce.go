package simplify

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// liveness finds the values that the effects and the branches of a function depend on.
type liveness struct {
	live      []bool // by ID
	work      []*ir.Value
	constants []*ir.Value
}

func (l *liveness) mark(use **ir.Value) {
	edit.ResolveUse(use)
	if v := *use; !l.live[v.ID] {
		l.live[v.ID], l.work = true, append(l.work, v)
		if v.IsLiteral() {
			l.constants = append(l.constants, v)
		}
	}
}

func findLive(f *edit.Function) *liveness {
	type origin struct{ block, index int32 } // of a parameter; the block is by its place in the order
	g := f.Graph()
	l := &liveness{live: make([]bool, f.NumValues())}
	origins := make([]origin, f.NumValues())
	for place, b := range g.Order {
		for i, p := range b.Params {
			origins[p.ID] = origin{int32(place), int32(i)}
		}
		for i, v := range b.Values {
			if f.IsNeeded(v) {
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
			for _, p := range g.Preds(g.Order[origins[v.ID].block]) {
				l.mark(&p.Edge().Args[origins[v.ID].index])
			}
		}
	}
	return l
}

// DropDeadValues drops the values and parameters that are not live, and puts
// the constants that are at the start of the entry block.
func DropDeadValues(f *edit.Function) {
	g, l := f.Graph(), findLive(f)
	dead := func(v *ir.Value) bool { return !l.live[v.ID] }
	for _, b := range g.Order {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return dead(v) || v.IsLiteral() })
		if b == f.Blocks[0] || !slices.ContainsFunc(b.Params, dead) {
			continue
		}
		for _, p := range g.Preds(b) {
			e, kept := p.Edge(), 0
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
	f.ForgetLiterals(dead)
	f.Blocks[0].Values = append(l.constants, f.Blocks[0].Values...)
}
