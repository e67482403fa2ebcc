package opt

import "forthc/ir"

// counter is a parameter of a loop's head that goes up by the same step in each round.
type counter struct {
	param, next *ir.Value
	start, step *ir.Value
}

// counters returns those of a loop from tidyLoops.
func (l *loop) counters(homes []*ir.Block) []counter {
	var found []counter
	for i, p := range l.head.Params {
		next := l.latch().edge().Args[i]
		if step := otherOperand(next, ir.Add, p); step != nil && l.isInvariant(step, homes) {
			found = append(found, counter{p, next, l.entry().edge().Args[i], step})
		}
	}
	return found
}

// addCounter gives l another counter, which steps at the end of the latch.
func (w *word) addCounter(l *loop, start, step *ir.Value) counter {
	entry, latch := l.entry(), l.latch()
	p := w.addParam(l.head, ir.Cell, latch.from.Site)
	next := w.add(latch.from, latch.from.Site, ir.Add, p, step)
	entry.edge().Args, latch.edge().Args = append(entry.edge().Args, start), append(latch.edge().Args, next)
	return counter{p, next, start, step}
}

// goesOn returns the comparison that must hold at l's latch for another round, or Invalid.
func (l *loop) goesOn() (op ir.Op, x, y *ir.Value) {
	latch := l.latch()
	b := latch.from
	if b.Kind != ir.If || l.holds(b.Succs[1-latch.index].To) {
		return ir.Invalid, nil, nil
	}
	op, x = ir.Ne, b.Control
	if isIntComparison(x.Op) {
		op, x, y = x.Op, x.Args[0], x.Args[1]
	}
	if latch.index == 1 {
		op = negated(op)
	}
	return op, x, y
}

// goOnUnless makes l go round until x is y.
func (w *word) goOnUnless(l *loop, x, y *ir.Value) {
	latch := l.latch()
	latch.from.Control = w.add(latch.from, latch.from.Site, [...]ir.Op{ir.Ne, ir.Eq}[latch.index], x, y)
}

// countedBy returns the counter whose next value ends l by reaching a limit, and that limit.
func (w *word) countedBy(l *loop, homes []*ir.Block) (c counter, limit *ir.Value) {
	op, x, y := l.goesOn()
	if op != ir.Ne {
		return c, nil
	}
	if y == nil {
		y = w.constant(0)
	}
	for _, c := range l.counters(homes) {
		if x == c.next && l.isInvariant(y, homes) {
			return c, y
		}
		if y == c.next && l.isInvariant(x, homes) {
			return c, x
		}
	}
	return c, nil
}

// countLoops makes loops end when a counter's next value equals a limit that is worked out ahead.
// That is one comparison, where +LOOP as it is defined must see whether the index has crossed a boundary.
func (w *word) countLoops() (changed bool) {
	if len(w.graph().findLoops()) == 0 {
		return false
	}
	loops, homes := w.tidyLoops(), w.homes()
	for _, l := range loops {
		if _, limit := w.countedBy(l, homes); limit != nil {
			continue
		}
		for _, c := range l.counters(homes) {
			if limit := w.findLimit(l, c, homes); limit != nil {
				w.goOnUnless(l, c.next, limit)
				changed = true
				break
			}
		}
	}
	return changed
}

// findLimit returns the value of c.next with which l ends, or nil.
func (w *word) findLimit(l *loop, c counter, homes []*ir.Block) *ir.Value {
	op, x, y := l.goesOn()
	if c.step.Op != ir.Const || op != ir.Ne && op != ir.UGe && op != ir.UGt || y != nil && !l.isInvariant(y, homes) {
		return nil
	}
	varies := func(v *ir.Value) bool { return !l.isInvariant(v, homes) }
	varying, fixed := decompose(x, varies).split(varies)
	if len(varying) != 1 || varying[0].value != c.param || varying[0].scale != 1 && varying[0].scale != -1 {
		return nil
	}
	sign, b := varying[0].scale, w.at(l.entry().from, l.latch().from.Site)
	if op == ir.Ne { // sign*param + fixed = y
		if y == nil {
			y = w.constant(0)
		}
		return b.make(ir.Add, b.with(ir.Mul, b.make(ir.Sub, y, b.compose(fixed)), sign), c.step)
	}
	// In +LOOP x climbs by n until it wraps around to below n. In -LOOP it falls by n until it is at most n.
	n := sign * c.step.Const
	if op == ir.UGt {
		n = -n
	}
	if n <= 0 || !is(y, n) {
		return nil
	}
	first := b.make(ir.Add, b.with(ir.Mul, c.start, sign), b.compose(fixed))
	distance := b.make(ir.Not, b.with(ir.Add, first, -n))
	if op == ir.UGt {
		distance = b.make(ir.Add, first, b.with(ir.Ne, first, 0))
	}
	rounds := b.with(ir.UDiv, distance, n) // after the first
	return b.make(ir.Add, b.make(ir.Add, c.start, b.make(ir.Mul, rounds, c.step)), c.step)
}

// rebaseSteppers handles +LOOP with a step that is not a constant. Its test looks at the distance
// from the limit, so the loop counts that distance and gets its index from it.
func (w *word) rebaseSteppers() (changed bool) {
	if len(w.graph().findLoops()) == 0 {
		return false
	}
	loops, homes := w.tidyLoops(), w.homes()
	for _, l := range loops {
		op, distance, _ := l.goesOn()
		if op != ir.UGe {
			continue
		}
		if distance.Op == ir.Xor {
			distance = distance.Args[0]
		}
		if distance.Op != ir.Add && distance.Op != ir.Sub || !l.isInvariant(distance.Args[1], homes) {
			continue
		}
		for _, c := range l.counters(homes) {
			if distance.Args[0] == c.next {
				w.rebase(l, c, distance)
				changed = true
				break
			}
		}
	}
	return changed
}

// rebase makes a counter count what is now a sum or a difference of its next value and an invariant.
func (w *word) rebase(l *loop, c counter, distance *ir.Value) {
	op, by, site := distance.Op, distance.Args[1], distance.Site
	undo := map[ir.Op]ir.Op{ir.Add: ir.Sub, ir.Sub: ir.Add}[op]
	entry, latch, body := l.entry(), l.latch(), l.head.Values
	l.head.Values = nil
	p := w.addParam(l.head, ir.Cell, site)
	old, next := w.add(l.head, site, undo, p, by), w.add(l.head, site, ir.Add, p, c.step)
	l.head.Values = append(l.head.Values, body...)
	entry.edge().Args = append(entry.edge().Args, w.add(entry.from, site, op, c.start, by))
	latch.edge().Args = append(latch.edge().Args, next)
	replace(c.param, old)
	replace(distance, next)
}
