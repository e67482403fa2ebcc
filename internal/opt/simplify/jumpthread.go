package simplify

import (
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
	"forthc/ir/cfg"
)

const (
	maxThreaded = 8 // the cost of a block that is copied to skip its branch
	maxLookBack = 6 // blocks that are searched for an earlier test
)

// ThreadJumps gives a way into a block its own copy of that block, if that
// decides the block's branch. A function that returns a flag, inlined ahead of an
// IF, so comes to jump straight to the right arm.
func ThreadJumps(f *edit.Function) bool {
	type thread struct {
		from cfg.Pred
		way  int // or anyWay
	}
	var threads []thread
	g, region, defs := f.Graph(), make([]int, f.NumBlocks()), f.DefBlocks()
	budget := f.Size/2 + 10*maxThreaded
	for _, b := range g.Order {
		if len(b.Succs) < 2 || len(g.Preds(b)) < 2 || g.HasBackEdge(b) || edit.BlockCost(b) > maxThreaded {
			continue
		}
		for _, p := range g.Preds(b) {
			a := arrival{f, p, defs}
			// A comparison that meets its branch needs no flag.
			if way := a.way(); budget > 0 && (way != anyWay || b.Control.Op == ir.Param && len(b.Values) == 0 && a.bringsFlag()) {
				threads, region[b.ID] = append(threads, thread{p, way}), b.ID
				budget -= edit.BlockCost(b) - 1
			}
		}
	}
	if threads == nil {
		return false
	}
	f.DemoteLiveOuts(region)
	c := edit.NewCopier(f, f.Func)
	for _, t := range threads {
		if b := c.Duplicate(t.from.Edge()); t.way != anyWay {
			b.SetGoto(b.Site, b.Succs[t.way])
		}
	}
	return true
}

// arrival is one way into a block.
type arrival struct {
	*edit.Function
	from cfg.Pred
	defs []*ir.Block // by ID: the block that defines the value
}

func (a arrival) bringsFlag() bool {
	control := a.from.Edge().To.Control
	return a.value(control) != control && a.value(control).IsFlag()
}

// value returns what v is on this arrival, in terms from before it; or nil.
func (a arrival) value(v *ir.Value) *ir.Value {
	e := a.from.Edge()
	if v.IsLiteral() || a.defs[v.ID] != e.To {
		return v
	}
	for i, p := range e.To.Params {
		if p == v {
			return e.Args[i]
		}
	}
	if v.Op.Info().Fold == nil {
		return nil
	}
	var operands [3]ir.Item
	for i, arg := range v.Args {
		if arg = a.value(arg); arg == nil || !arg.IsLiteral() {
			return nil
		}
		operands[i] = arg.Item()
	}
	return a.Fold(v.Op, v.Class, operands)
}

// way returns the edge by which this arrival leaves the block, or anyWay.
func (a arrival) way() int {
	b := a.from.Edge().To
	control := a.value(b.Control)
	switch {
	case control != nil && control.IsKnown():
		return b.SuccFor(control.Const)
	case b.Kind != ir.If:
		return anyWay
	}
	var t edit.Comparison
	if control != nil {
		t = a.ComparisonOf(control, true)
	} else if t = a.ComparisonOf(b.Control, true); b.Control.Op.IsIntComparison() {
		t.X, t.Y = a.value(t.X), a.value(t.Y)
	}
	if outcome, known := a.relation(t.X, t.Y).Decide(t.Ways); known && outcome {
		return 0
	} else if known {
		return 1
	}
	return anyWay
}

// relation returns what the last few branches tell of x and y.
func (a arrival) relation(x, y *ir.Value) interval.Relation {
	known, p := interval.Unrelated, a.from
	if x == nil || y == nil {
		return known
	}
	for range maxLookBack {
		if p.From.Kind == ir.If {
			switch t := a.ComparisonOf(p.From.Control, p.Index == 0); {
			case t.X == x && t.Y == y:
				known &= t.Ways
			case t.X == y && t.Y == x:
				known &= t.Ways.Mirrored()
			case t.X == x && t.Y.IsKnown() && y.IsKnown():
				known &= interval.Full.Where(t.Ways, interval.Exactly(t.Y.Const)).Relation(interval.Exactly(y.Const))
			}
		}
		preds := a.Graph().Preds(p.From)
		if len(preds) != 1 {
			break
		}
		p = preds[0]
	}
	return known
}
