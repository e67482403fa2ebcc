package opt

import (
	"slices"

	"forthc/ir"
)

// laner translates the values of one round of a loop into the steps of a kernel.
//
// A narrow lane holds only a value's low bytes. That is enough to add, multiply
// and store it. To compare it, shift it right or total it, its interval must
// show that no bits are lost.
type laner struct {
	*word
	ir.Kernel
	varies   func(*ir.Value) bool
	counters []counter

	operands [2][]*ir.Value // by class; those that are nil are filled in later
	steps    map[*ir.Value]int
	ranges   []interval  // by step
	narrowed []*ir.Value // invariants that must fit a lane, or else the kernel may not run
	failed   bool
}

func (l *laner) step(s ir.Step, values interval) int {
	l.Steps, l.ranges = append(l.Steps, s), append(l.ranges, values)
	return len(l.Steps) - 1
}

func (l *laner) fail() int {
	l.failed = true
	return l.number(0)
}

func (l *laner) number(n int64) int { return l.lanesOf(l.constant(n)) }

func (l *laner) operand(class ir.Class, v *ir.Value) int {
	l.operands[class] = append(l.operands[class], v)
	return len(l.operands[class]) - 1
}

// lanesOf returns the step that gives v. The loads of the round up to v have their steps.
func (l *laner) lanesOf(v *ir.Value) int {
	if _, known := l.steps[v]; !known {
		l.steps[v] = l.translate(v)
	}
	return l.steps[v]
}

func (l *laner) translate(v *ir.Value) int {
	switch {
	case v.Class == ir.Float && l.Lane < 8:
		return l.fail()
	case isLiteral(v):
		return l.step(ir.Step{Kind: ir.Literal, Const: v.Const}, exactly(v.Const))
	case !l.varies(v):
		return l.step(ir.Step{Kind: ir.Broadcast, Class: v.Class, Operand: l.operand(v.Class, v)}, anything)
	case v.Op == ir.Param:
		i := slices.IndexFunc(l.counters, func(c counter) bool { return c.param == v })
		if i < 0 || l.counters[i].step.Op != ir.Const || l.Down {
			return l.fail()
		}
		return l.step(ir.Step{Kind: ir.Ramp, Const: l.counters[i].step.Const, Operand: l.operand(ir.Cell, l.counters[i].start)}, anything)
	case v.Op == ir.Shl, v.Op == ir.Shr, v.Op == ir.Sar:
		return l.shift(v.Op, l.lanesOf(v.Args[0]), v.Args[1])
	}
	args := make([]int, len(v.Args))
	for i, arg := range v.Args {
		args[i] = l.lanesOf(arg)
	}
	switch v.Op {
	case ir.Add, ir.Sub, ir.And, ir.Or, ir.Xor, ir.Neg, ir.Not,
		ir.FAdd, ir.FSub, ir.FMul, ir.FDiv, ir.FNeg, ir.FAbs, ir.FSqrt, ir.IntToFloat, ir.FloatToInt,
		ir.FEq, ir.FNe, ir.FLt, ir.FLe, ir.FGt, ir.FGe:
		return l.compute(v.Op, args...)
	case ir.Mul:
		if l.Lane < 8 { // there is no product of whole cells
			return l.compute(v.Op, args...)
		}
	case ir.Min:
		return l.extreme(ir.Min, ir.Lt, args[0], args[1])
	case ir.Max:
		return l.extreme(ir.Max, ir.Gt, args[0], args[1])
	case ir.Select:
		return l.choose(args[0], args[1], args[2])
	}
	if isIntComparison(v.Op) {
		return l.compare(v.Op, args[0], args[1])
	}
	return l.fail()
}

func (l *laner) compute(op ir.Op, args ...int) int {
	return l.step(ir.Step{Kind: ir.Compute, Op: op, Args: args}, operate(op, l.ranges[args[0]], l.ranges[args[len(args)-1]]))
}

// unsigned and signed return the numbers that a narrow lane can stand for, read either way.
func (l *laner) unsigned() interval { return interval{0, 1<<(8*l.Lane) - 1} }
func (l *laner) signed() interval   { return interval{^(l.unsigned().hi / 2), l.unsigned().hi / 2} }

func (a interval) within(b interval) bool { return b.lo <= a.lo && a.hi <= b.hi }

// known returns the interval of a step in narrow lanes. An invariant is tested ahead of the kernel to give it one.
func (l *laner) known(step int) interval {
	if s := l.Steps[step]; s.Kind == ir.Broadcast && l.ranges[step] == anything {
		l.ranges[step], l.narrowed = l.unsigned(), append(l.narrowed, l.operands[ir.Cell][s.Operand])
	}
	return l.ranges[step]
}

func (l *laner) shift(op ir.Op, x int, count *ir.Value) int {
	if count.Op != ir.Const || count.Const <= 0 || count.Const >= 8*int64(l.Lane) {
		return l.fail()
	}
	inLanes := op
	switch {
	case l.Lane == 8, op == ir.Shl:
	case l.known(x).within(l.unsigned()):
		inLanes = ir.Shr
	case op != ir.Sar || !l.known(x).within(l.signed()):
		return l.fail()
	}
	return l.step(ir.Step{Kind: ir.Compute, Op: inLanes, Args: []int{x}, Const: count.Const}, operate(op, l.ranges[x], exactly(count.Const)))
}

var asUnsigned = map[ir.Op]ir.Op{ir.Lt: ir.ULt, ir.Le: ir.ULe, ir.Gt: ir.UGt, ir.Ge: ir.UGe}

func (l *laner) compare(op ir.Op, x, y int) int {
	if l.Lane == 8 {
		return l.compute(op, x, y)
	}
	a, b := l.known(x), l.known(y)
	both, top := a.union(b), l.unsigned().hi
	unsignedOp, isSigned := asUnsigned[op]
	// A negative number is above the other, as a cell and in a lane, if it does not wrap as far down as that.
	staysAbove := func(a, b interval) bool { return b.lo >= 0 && both.hi <= top && b.hi <= a.lo+top }
	switch {
	case both.within(l.signed()):
	case op == ir.Eq || op == ir.Ne:
		l.failed = l.failed || magnitude(both.lo, both.hi) > uint64(top)
	case isSigned:
		op, l.failed = unsignedOp, l.failed || !both.within(l.unsigned())
	case !staysAbove(a, b) && !staysAbove(b, a):
		l.failed = true
	}
	return l.compute(op, x, y)
}

func (l *laner) extreme(op, wins ir.Op, x, y int) int {
	chosen := l.choose(l.compare(wins, x, y), x, y)
	l.ranges[chosen] = operate(op, l.ranges[x], l.ranges[y])
	return chosen
}

func (l *laner) choose(condition, yes, no int) int {
	if !l.ranges[condition].within(flagValues) {
		condition, yes, no = l.compare(ir.Eq, condition, l.number(0)), no, yes
	}
	s := ir.Step{Kind: ir.Compute, Op: ir.Select, Args: []int{condition, yes, no}}
	if other := l.Steps[no]; other.Kind == ir.Literal && other.Const == 0 {
		s.Op, s.Args = ir.And, s.Args[:2]
	}
	return l.step(s, l.ranges[yes].union(l.ranges[no]))
}

// reduce adds the step that combines what each round does to the parameter p, whose next value is next.
func (l *laner) reduce(p, next *ir.Value) {
	s := ir.Step{Kind: ir.Reduce, Op: next.Op, Class: p.Class}
	at := slices.Index(next.Args, p)
	switch next.Op {
	case ir.Min, ir.Max, ir.Xor, ir.FAdd, ir.FSub, ir.FMul:
		if at < 0 {
			l.failed = true
			return
		}
		s.Args = []int{l.lanesOf(next.Args[1-at])}
	default:
		s.Op, s.Args = ir.Add, []int{l.gain(p, next)}
	}
	switch x := s.Args[0]; {
	case p.Class == ir.Float:
		s.Operand, s.Swapped = l.operand(ir.Float, p), at == 1
		l.failed = l.failed || l.Down || l.Lane < 8 || s.Op == ir.Add
	case l.Lane == 8:
	case s.Op == ir.Xor:
		l.failed = true
	case !l.known(x).within(l.unsigned()):
		s.Signed, l.failed = true, l.failed || s.Op != ir.Add || !l.known(x).within(l.signed())
	}
	l.step(s, anything)
}

// gain returns the step that gives v less p, if v is p with other values added.
func (l *laner) gain(p, v *ir.Value) int {
	switch {
	case v == p:
		return l.number(0)
	case l.failed, !l.varies(v), len(l.Steps) > maxKernelSteps:
	case v.Op == ir.Select:
		return l.choose(l.lanesOf(v.Args[0]), l.gain(p, v.Args[1]), l.gain(p, v.Args[2]))
	case v.Op == ir.Add, v.Op == ir.Sub:
		sum, term := v.Args[0], v.Args[1]
		if v.Op == ir.Add && l.accumulates(p, term, 0) {
			sum, term = term, sum
		}
		if sum == p && v.Op == ir.Add {
			return l.lanesOf(term)
		}
		return l.compute(v.Op, l.gain(p, sum), l.lanesOf(term))
	}
	return l.fail()
}

// accumulates reports whether p is among the terms of v.
func (l *laner) accumulates(p, v *ir.Value, depth int) bool {
	const maxDepth = 6
	return v == p || depth < maxDepth && l.varies(v) && (v.Op == ir.Add || v.Op == ir.Sub || v.Op == ir.Select) &&
		slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return l.accumulates(p, arg, depth+1) })
}
