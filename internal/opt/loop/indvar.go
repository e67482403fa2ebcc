package loop

import (
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// InductionVar is a parameter of a loop's header that goes up by the same step in each iteration.
type InductionVar struct {
	Param, next *ir.Value
	Start, Step *ir.Value
}

// InductionVars returns those of a loop from SimplifyLoops.
func InductionVars(l *cfg.Loop, defs []*ir.Block) []InductionVar {
	var found []InductionVar
	for i, p := range l.Header.Params {
		next := l.Latch().Edge().Args[i]
		if step := next.OtherOperand(ir.Add, p); step != nil && l.IsInvariant(step, defs) {
			found = append(found, InductionVar{p, next, l.Entry().Edge().Args[i], step})
		}
	}
	return found
}

// addInductionVar gives l another induction variable, which steps at the end of the latch.
func addInductionVar(f *edit.Function, l *cfg.Loop, start, step *ir.Value) InductionVar {
	entry, latch := l.Entry(), l.Latch()
	p := f.AddParam(l.Header, ir.Cell, latch.From.Site)
	next := f.Append(latch.From, latch.From.Site, ir.Add, p, step)
	entry.Edge().Args, latch.Edge().Args = append(entry.Edge().Args, start), append(latch.Edge().Args, next)
	return InductionVar{p, next, start, step}
}

// latchTest returns the comparison that must hold at l's latch for another iteration, or Invalid.
func latchTest(l *cfg.Loop) (op ir.Op, x, y *ir.Value) {
	latch := l.Latch()
	b := latch.From
	if b.Kind != ir.If || l.Contains(b.Succs[1-latch.Index].To) {
		return ir.Invalid, nil, nil
	}
	op, x = ir.Ne, b.Control
	if x.Op.IsIntComparison() {
		op, x, y = x.Op, x.Args[0], x.Args[1]
	}
	if latch.Index == 1 {
		op = op.Negated()
	}
	return op, x, y
}

// exitWhenEqual makes l repeat until x is y.
func exitWhenEqual(f *edit.Function, l *cfg.Loop, x, y *ir.Value) {
	latch := l.Latch()
	latch.From.Control = f.Append(latch.From, latch.From.Site, [...]ir.Op{ir.Ne, ir.Eq}[latch.Index], x, y)
}

// CountedBy returns the induction variable whose next value ends l by reaching a limit, and that limit.
func CountedBy(f *edit.Function, l *cfg.Loop, defs []*ir.Block) (iv InductionVar, limit *ir.Value) {
	op, x, y := latchTest(l)
	if op != ir.Ne {
		return iv, nil
	}
	if y == nil {
		y = f.Constant(0)
	}
	for _, iv := range InductionVars(l, defs) {
		if x == iv.next && l.IsInvariant(y, defs) {
			return iv, y
		}
		if y == iv.next && l.IsInvariant(x, defs) {
			return iv, x
		}
	}
	return iv, nil
}

// TripCount returns how many iterations an induction variable takes to reach a limit, or 0.
func TripCount(iv InductionVar, limit *ir.Value) int64 {
	a, start := iv.Start.SplitItem()
	b, end := limit.SplitItem()
	if a != b {
		return 0
	}
	from, to := int64(start.Bits), int64(end.Bits)
	if step := iv.Step.Const; step != 0 && (to-from)%step == 0 {
		return max((to-from)/step, 0)
	}
	return 0
}
