package opt

import "forthc/ir"

const (
	maxThreaded = 8 // the cost of a block that is copied to skip its branch
	maxLookBack = 6 // blocks that are searched for an earlier test
)

// threadJumps gives a way into a block its own copy of that block, if that
// decides the block's branch. A word that returns a flag, inlined ahead of an
// IF, so comes to jump straight to the right arm.
func (w *word) threadJumps() bool {
	type thread struct {
		from pred
		way  int // or anyWay
	}
	var threads []thread
	g, region, homes := w.graph(), make([]int, w.NumBlocks()), w.homes()
	budget := w.size/2 + 10*maxThreaded
	for _, b := range g.order {
		if len(b.Succs) < 2 || len(g.preds(b)) < 2 || g.isReentered(b) || blockCost(b) > maxThreaded {
			continue
		}
		for _, p := range g.preds(b) {
			a := arrival{w, p, homes}
			// A comparison that meets its branch needs no flag.
			if way := a.way(); budget > 0 && (way != anyWay || b.Control.Op == ir.Param && len(b.Values) == 0 && a.bringsFlag()) {
				threads, region[b.ID] = append(threads, thread{p, way}), b.ID
				budget -= blockCost(b) - 1
			}
		}
	}
	if threads == nil {
		return false
	}
	w.isolate(region)
	c := newCopier(w, w.Func)
	for _, t := range threads {
		if b := c.duplicate(t.from.edge()); t.way != anyWay {
			jump(b, b.Site, b.Succs[t.way])
		}
	}
	return true
}

// arrival is one way into a block.
type arrival struct {
	*word
	from  pred
	homes []*ir.Block
}

func (a arrival) bringsFlag() bool {
	control := a.from.edge().To.Control
	return a.value(control) != control && isFlag(a.value(control))
}

// value returns what v is on this arrival, in terms from before it; or nil.
func (a arrival) value(v *ir.Value) *ir.Value {
	e := a.from.edge()
	if isLiteral(v) || a.homes[v.ID] != e.To {
		return v
	}
	for i, p := range e.To.Params {
		if p == v {
			return e.Args[i]
		}
	}
	fold := v.Op.Info().Fold
	if fold == nil {
		return nil
	}
	var operands [3]uint64
	for i, arg := range v.Args {
		if arg = a.value(arg); arg == nil || !isLiteral(arg) {
			return nil
		}
		operands[i] = uint64(arg.Const)
	}
	return a.literal(v.Class, int64(fold(operands[0], operands[1], operands[2])))
}

// way returns the edge by which this arrival leaves the block, or anyWay.
func (a arrival) way() int {
	b := a.from.edge().To
	control := a.value(b.Control)
	switch {
	case control != nil && control.Op == ir.Const:
		return wayFor(b, control.Const)
	case b.Kind != ir.If:
		return anyWay
	}
	var t test
	if control != nil {
		t = a.testOf(control, true)
	} else if t = a.testOf(b.Control, true); isIntComparison(b.Control.Op) {
		t.x, t.y = a.value(t.x), a.value(t.y)
	}
	if outcome, known := a.relation(t.x, t.y).decide(t.ways); known && outcome {
		return 0
	} else if known {
		return 1
	}
	return anyWay
}

// relation returns what the last few branches tell of x and y.
func (a arrival) relation(x, y *ir.Value) relation {
	known, p := unrelated, a.from
	if x == nil || y == nil {
		return known
	}
	for range maxLookBack {
		if p.from.Kind == ir.If {
			switch t := a.testOf(p.from.Control, p.index == 0); {
			case t.x == x && t.y == y:
				known &= t.ways
			case t.x == y && t.y == x:
				known &= t.ways.mirrored()
			case t.x == x && t.y.Op == ir.Const && y.Op == ir.Const:
				known &= anything.where(t.ways, exactly(t.y.Const)).relation(exactly(y.Const))
			}
		}
		preds := a.graph().preds(p.from)
		if len(preds) != 1 {
			break
		}
		p = preds[0]
	}
	return known
}

// wayFor returns the edge that b takes if its control is n.
func wayFor(b *ir.Block, n int64) int {
	switch {
	case b.Kind == ir.Switch:
		return int(min(uint64(n), uint64(len(b.Succs)-1)))
	case n == 0:
		return 1
	}
	return 0
}
