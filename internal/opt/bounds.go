package opt

import "forthc/ir"

// maxRounds is more than any loop can go round: at one round in each cycle of a
// fast processor it takes years. So a counter with a small step does not wrap.
const maxRounds = 1 << 58

// counterBounds returns the interval of a parameter of a loop's head, as far as
// its steps and the loop's test show. The jumps into the loop have been walked.
func (r *ranger) counterBounds(head *ir.Block, index int) interval {
	p, steps := head.Params[index], exactly(0)
	preds := r.g.preds(head)
	for _, from := range preds {
		if !r.g.goesBack(from.from, head) {
			continue
		}
		if !r.g.dominates(head, from.from) {
			return anything
		}
		budget := 16
		steps = steps.union(r.steps(from.edge().Args[index], p, &budget))
	}
	start := r.brought[p.ID]
	if start.isEmpty() || steps == anything {
		return anything
	}
	bounds := anything
	if distance := steps.times(exactly(maxRounds)); distance != anything {
		bounds = start.plus(distance)
	}
	if len(preds) == 2 {
		bounds = bounds.meet(r.testedBounds(preds[0], preds[1], index))
	}
	return bounds
}

// steps returns what may have been added to p to give v.
func (r *ranger) steps(v, p *ir.Value, budget *int) interval {
	if *budget--; v == p {
		return exactly(0)
	}
	found := nothing
	switch x, n, ok := withConstant(v, ir.Add); {
	case *budget <= 0:
		return anything
	case ok:
		return r.steps(x, p, budget).plus(exactly(n))
	case v.Op == ir.Select:
		return r.steps(v.Args[1], p, budget).union(r.steps(v.Args[2], p, budget))
	case v.Op != ir.Param || r.g.isReentered(r.homes[v.ID]) || len(r.g.preds(r.homes[v.ID])) > *budget:
		return anything
	}
	for i, param := range r.homes[v.ID].Params {
		for _, from := range r.g.preds(r.homes[v.ID]) {
			if param == v {
				found = found.union(r.steps(from.edge().Args[i], p, budget))
			}
		}
	}
	if found.isEmpty() { // a parameter of the word
		return anything
	}
	return found
}

// testedBounds handles a counter that starts short of a limit, and whose loop ends when it gets there.
func (r *ranger) testedBounds(entry, latch pred, index int) interval {
	head := entry.edge().To
	p, next := head.Params[index], latch.edge().Args[index]
	x, step := splitOffset(next)
	if x != p || latch.from.Kind != ir.If {
		return anything
	}
	t := r.testOf(latch.from.Control, latch.index == 0)
	if t.y == next {
		t = t.mirrored()
	}
	limit := t.y
	if t.x != next || t.ways&equal != 0 || !isLiteral(limit) && (r.homes[limit.ID] == head || !r.g.dominates(r.homes[limit.ID], head)) {
		return anything
	}
	mark := len(r.log)
	r.follow(entry)
	first := entry.edge().Args[index]
	order, start, end := r.relation(first, limit), r.of(first), r.of(limit)
	r.undo(mark)
	exact := step == 1 || step == -1 || step != 0 && start.lo == start.hi && end.lo == end.hi && magnitude(end.lo, start.lo)%magnitude(step, 0) == 0
	var short relation
	switch {
	case exact && step > 0 && order.within(less) && order != 0:
		short, r.now[p.ID] = less, interval{start.lo, end.hi - step}
	case exact && step < 0 && order.within(greater) && order != 0:
		short, r.now[p.ID] = greater, interval{end.lo - step, start.hi}
	default:
		return anything
	}
	r.learn(test{p, limit, short})
	return r.now[p.ID]
}

// magnitude returns how far apart two signed numbers are.
func magnitude(a, b int64) uint64 { return uint64(max(a, b) - min(a, b)) }

// useRanges simplifies with what is known of the values' intervals.
func (w *word) useRanges(objects *objects, passed summary) bool {
	r := w.newRanger(passed)
	return r.run(func(b builder, v *ir.Value) *ir.Value { return r.simplified(objects, b, v) }, r.decideBranch)
}

func (r *ranger) simplified(objects *objects, b builder, v *ir.Value) *ir.Value {
	if !isPure(v) || len(v.Args) == 0 {
		return nil
	}
	x, y := v.Args[0], v.Args[len(v.Args)-1]
	if found := r.of(v); found.lo == found.hi {
		if !isComparison(v.Op) {
			objects.derive(found.lo, r.of(x).lo, r.of(y).lo)
		}
		return r.constant(found.lo)
	}
	switch v.Op {
	case ir.Select:
		if outcome, known := r.decide(x); known && outcome {
			return v.Args[1]
		} else if known {
			return y
		}
	case ir.Min, ir.Max:
		if order := r.relation(x, y); order&less == 0 || order&greater == 0 {
			if (order&less == 0) == (v.Op == ir.Max) {
				return x
			}
			return y
		}
	case ir.And:
		if used := r.of(x).width(); y.Op == ir.Const && used.lo == 0 && used.hi&^y.Const == 0 {
			return x
		}
	case ir.SMulHigh: // as the sign of a product that fits, which FM/MOD looks for
		if r.of(x).times(r.of(y)) != anything {
			return b.with(ir.Lt, b.make(ir.Mul, x, y), 0)
		}
	case ir.Mod:
		if r.of(x).lo >= 0 && r.relation(x, y).within(less) {
			return x
		}
	case ir.Lt, ir.Gt:
		return r.asEquality(b, v)
	}
	return nil
}

// asEquality tests a counter for reaching its limit, if it cannot pass it. Later passes know only that form.
func (r *ranger) asEquality(b builder, v *ir.Value) *ir.Value {
	x, y, ways := v.Args[0], v.Args[1], whenTrue(v.Op)
	for range 2 {
		p, step := splitOffset(x)
		if p.Op == ir.Param && (step == 1 && ways == less || step == -1 && ways == greater) && r.relation(p, y).within(ways) {
			return b.make(ir.Ne, x, y)
		}
		x, y, ways = y, x, ways.mirrored()
	}
	return nil
}

func (r *ranger) decideBranch(b *ir.Block) bool {
	if b.Kind != ir.If {
		return false
	}
	outcome, known := r.decide(b.Control)
	if known {
		b.Control = r.constant(int64(ir.Flag(outcome)))
	}
	return known
}
