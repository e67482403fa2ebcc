package ranges

import (
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/ir"
	"forthc/ir/cfg"
)

// maxIterations is more than any loop can reach: at one iteration in each cycle of a
// fast processor it takes years. So an induction variable with a small step does not wrap.
const maxIterations = 1 << 58

// inductionBounds returns the interval of a parameter of a loop's header, as far as
// its steps and the loop's test show. The jumps into the loop have been walked.
func (r *Analysis) inductionBounds(header *ir.Block, index int) interval.Interval {
	p, steps := header.Params[index], interval.Exactly(0)
	preds := r.g.Preds(header)
	for _, from := range preds {
		if !r.g.IsBackEdge(from.From, header) {
			continue
		}
		if !r.g.Dominates(header, from.From) {
			return interval.Full
		}
		budget := 16
		steps = steps.Union(r.steps(from.Edge().Args[index], p, &budget))
	}
	start := r.brought[p.ID]
	if start.IsEmpty() || steps == interval.Full {
		return interval.Full
	}
	bounds := interval.Full
	if distance := steps.Times(interval.Exactly(maxIterations)); distance != interval.Full {
		bounds = start.Plus(distance)
	}
	if len(preds) == 2 {
		bounds = bounds.Intersect(r.testedBounds(preds[0], preds[1], index))
	}
	return bounds
}

// steps returns what may have been added to p to give v.
func (r *Analysis) steps(v, p *ir.Value, budget *int) interval.Interval {
	if *budget--; v == p {
		return interval.Exactly(0)
	}
	found := interval.Empty
	switch x, n, ok := v.WithConstant(ir.Add); {
	case *budget <= 0:
		return interval.Full
	case ok:
		return r.steps(x, p, budget).Plus(interval.Exactly(n))
	case v.Op == ir.Select:
		return r.steps(v.Args[1], p, budget).Union(r.steps(v.Args[2], p, budget))
	case v.Op != ir.Param || r.g.HasBackEdge(r.defs[v.ID]) || len(r.g.Preds(r.defs[v.ID])) > *budget:
		return interval.Full
	}
	for i, param := range r.defs[v.ID].Params {
		for _, from := range r.g.Preds(r.defs[v.ID]) {
			if param == v {
				found = found.Union(r.steps(from.Edge().Args[i], p, budget))
			}
		}
	}
	if found.IsEmpty() { // a parameter of the function
		return interval.Full
	}
	return found
}

// testedBounds handles an induction variable that starts short of a limit, and whose loop ends when it gets there.
func (r *Analysis) testedBounds(entry, latch cfg.Pred, index int) interval.Interval {
	header := entry.Edge().To
	p, next := header.Params[index], latch.Edge().Args[index]
	x, step := next.SplitOffset()
	if x != p || latch.From.Kind != ir.If {
		return interval.Full
	}
	t := r.ComparisonOf(latch.From.Control, latch.Index == 0)
	if t.Y == next {
		t = t.Mirrored()
	}
	limit := t.Y
	if t.X != next || t.Ways&interval.Equal != 0 ||
		!limit.IsLiteral() && (r.defs[limit.ID] == header || !r.g.Dominates(r.defs[limit.ID], header)) {
		return interval.Full
	}
	mark := len(r.log)
	r.follow(entry)
	first := entry.Edge().Args[index]
	order, start, end := r.relation(first, limit), r.Of(first), r.Of(limit)
	r.undo(mark)
	exact := step == 1 || step == -1 ||
		step != 0 && start.Lo == start.Hi && end.Lo == end.Hi && interval.Distance(end.Lo, start.Lo)%interval.Distance(step, 0) == 0
	var short interval.Relation
	switch {
	case exact && step > 0 && order.Within(interval.Less) && order != 0:
		short, r.now[p.ID] = interval.Less, interval.Interval{Lo: start.Lo, Hi: end.Hi - step}
	case exact && step < 0 && order.Within(interval.Greater) && order != 0:
		short, r.now[p.ID] = interval.Greater, interval.Interval{Lo: end.Lo - step, Hi: start.Hi}
	default:
		return interval.Full
	}
	r.learn(edit.Comparison{X: p, Y: limit, Ways: short})
	return r.now[p.ID]
}
