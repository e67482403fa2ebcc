package vector

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/internal/opt/loop"
	"forthc/ir"
)

// widener translates the values of one round of a loop into the steps of a kernel.
//
// A narrow lane holds only a value's low bytes. That is enough to add, multiply
// and store it. To compare it, shift it right or total it, its interval must
// show that no bits are lost.
type widener struct {
	*edit.Function
	ir.Kernel
	varies func(*ir.Value) bool
	ivs    []loop.InductionVar

	operands [2][]*ir.Value // by class; those that are nil are filled in later
	steps    map[*ir.Value]int
	ranges   []interval.Interval // by step
	narrowed []*ir.Value         // invariants that must fit a lane, or else the kernel may not run
	failed   bool
}

func (l *widener) step(s ir.Step, values interval.Interval) int {
	l.Steps, l.ranges = append(l.Steps, s), append(l.ranges, values)
	return len(l.Steps) - 1
}

func (l *widener) fail() int {
	l.failed = true
	return l.number(0)
}

func (l *widener) number(n int64) int { return l.lanesOf(l.Constant(n)) }

func (l *widener) operand(class ir.Class, v *ir.Value) int {
	l.operands[class] = append(l.operands[class], v)
	return len(l.operands[class]) - 1
}

// lanesOf returns the step that gives v. The loads of the round up to v have their steps.
func (l *widener) lanesOf(v *ir.Value) int {
	if _, known := l.steps[v]; !known {
		l.steps[v] = l.translate(v)
	}
	return l.steps[v]
}

func (l *widener) translate(v *ir.Value) int {
	switch {
	case v.Class == ir.Float && l.Lane < 8:
		return l.fail()
	case v.IsLiteral():
		return l.step(ir.Step{Kind: ir.Literal, Const: v.Const}, interval.Exactly(v.Const))
	case !l.varies(v):
		return l.step(ir.Step{Kind: ir.Broadcast, Class: v.Class, Operand: l.operand(v.Class, v)}, interval.Full)
	case v.Op == ir.Param:
		i := slices.IndexFunc(l.ivs, func(c loop.InductionVar) bool { return c.Param == v })
		if i < 0 || l.ivs[i].Step.Op != ir.Const || l.Down {
			return l.fail()
		}
		return l.step(ir.Step{Kind: ir.Ramp, Const: l.ivs[i].Step.Const, Operand: l.operand(ir.Cell, l.ivs[i].Start)}, interval.Full)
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
	if v.Op.IsIntComparison() {
		return l.compare(v.Op, args[0], args[1])
	}
	return l.fail()
}

func (l *widener) compute(op ir.Op, args ...int) int {
	return l.step(ir.Step{Kind: ir.Compute, Op: op, Args: args}, interval.Apply(op, l.ranges[args[0]], l.ranges[args[len(args)-1]]))
}

// unsigned and signed return the numbers that a narrow lane can stand for, read either way.
func (l *widener) unsigned() interval.Interval {
	return interval.Interval{Lo: 0, Hi: 1<<(8*l.Lane) - 1}
}

func (l *widener) signed() interval.Interval {
	return interval.Interval{Lo: ^(l.unsigned().Hi / 2), Hi: l.unsigned().Hi / 2}
}

// known returns the interval of a step in narrow lanes. An invariant is tested ahead of the kernel to give it one.
func (l *widener) known(step int) interval.Interval {
	if s := l.Steps[step]; s.Kind == ir.Broadcast && l.ranges[step] == interval.Full {
		l.ranges[step], l.narrowed = l.unsigned(), append(l.narrowed, l.operands[ir.Cell][s.Operand])
	}
	return l.ranges[step]
}

func (l *widener) shift(op ir.Op, x int, count *ir.Value) int {
	if count.Op != ir.Const || count.Const <= 0 || count.Const >= 8*int64(l.Lane) {
		return l.fail()
	}
	inLanes := op
	switch {
	case l.Lane == 8, op == ir.Shl:
	case l.known(x).Within(l.unsigned()):
		inLanes = ir.Shr
	case op != ir.Sar || !l.known(x).Within(l.signed()):
		return l.fail()
	}
	return l.step(ir.Step{Kind: ir.Compute, Op: inLanes, Args: []int{x}, Const: count.Const}, interval.Apply(op, l.ranges[x], interval.Exactly(count.Const)))
}

var asUnsigned = map[ir.Op]ir.Op{ir.Lt: ir.ULt, ir.Le: ir.ULe, ir.Gt: ir.UGt, ir.Ge: ir.UGe}

func (l *widener) compare(op ir.Op, x, y int) int {
	if l.Lane == 8 {
		return l.compute(op, x, y)
	}
	a, b := l.known(x), l.known(y)
	both, top := a.Union(b), l.unsigned().Hi
	unsignedOp, isSigned := asUnsigned[op]
	// A negative number is above the other, as a cell and in a lane, if it does not wrap as far down as that.
	staysAbove := func(a, b interval.Interval) bool { return b.Lo >= 0 && both.Hi <= top && b.Hi <= a.Lo+top }
	switch {
	case both.Within(l.signed()):
	case op == ir.Eq || op == ir.Ne:
		l.failed = l.failed || interval.Distance(both.Lo, both.Hi) > uint64(top)
	case isSigned:
		op, l.failed = unsignedOp, l.failed || !both.Within(l.unsigned())
	case !staysAbove(a, b) && !staysAbove(b, a):
		l.failed = true
	}
	return l.compute(op, x, y)
}

func (l *widener) extreme(op, wins ir.Op, x, y int) int {
	chosen := l.choose(l.compare(wins, x, y), x, y)
	l.ranges[chosen] = interval.Apply(op, l.ranges[x], l.ranges[y])
	return chosen
}

func (l *widener) choose(condition, yes, no int) int {
	if !l.ranges[condition].Within(interval.Flags) {
		condition, yes, no = l.compare(ir.Eq, condition, l.number(0)), no, yes
	}
	s := ir.Step{Kind: ir.Compute, Op: ir.Select, Args: []int{condition, yes, no}}
	if other := l.Steps[no]; other.Kind == ir.Literal && other.Const == 0 {
		s.Op, s.Args = ir.And, s.Args[:2]
	}
	return l.step(s, l.ranges[yes].Union(l.ranges[no]))
}

// reduce adds the step that combines what each round does to the parameter p, whose next value is next.
func (l *widener) reduce(p, next *ir.Value) {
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
	case !l.known(x).Within(l.unsigned()):
		s.Signed, l.failed = true, l.failed || s.Op != ir.Add || !l.known(x).Within(l.signed())
	}
	l.step(s, interval.Full)
}

// gain returns the step that gives v less p, if v is p with other values added.
func (l *widener) gain(p, v *ir.Value) int {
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
func (l *widener) accumulates(p, v *ir.Value, depth int) bool {
	const maxDepth = 6
	return v == p || depth < maxDepth && l.varies(v) && (v.Op == ir.Add || v.Op == ir.Sub || v.Op == ir.Select) &&
		slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return l.accumulates(p, arg, depth+1) })
}
