package vector

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/internal/opt/loop"
	"forthc/ir"
)

// widener translates the values of one iteration of a loop into the steps of a kernel.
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

func (w *widener) step(s ir.Step, values interval.Interval) int {
	w.Steps, w.ranges = append(w.Steps, s), append(w.ranges, values)
	return len(w.Steps) - 1
}

func (w *widener) fail() int {
	w.failed = true
	return w.number(0)
}

func (w *widener) number(n int64) int { return w.lanesOf(w.Constant(n)) }

func (w *widener) operand(class ir.Class, v *ir.Value) int {
	w.operands[class] = append(w.operands[class], v)
	return len(w.operands[class]) - 1
}

// lanesOf returns the step that gives v. The loads of the iteration up to v have their steps.
func (w *widener) lanesOf(v *ir.Value) int {
	if _, known := w.steps[v]; !known {
		w.steps[v] = w.translate(v)
	}
	return w.steps[v]
}

func (w *widener) translate(v *ir.Value) int {
	switch {
	case v.Class == ir.Float && w.Lane < 8:
		return w.fail()
	case v.IsLiteral():
		return w.step(ir.Step{Kind: ir.Literal, Const: v.Const}, interval.Exactly(v.Const))
	case !w.varies(v):
		return w.step(ir.Step{Kind: ir.Broadcast, Class: v.Class, Operand: w.operand(v.Class, v)}, interval.Full)
	case v.Op == ir.Param:
		i := slices.IndexFunc(w.ivs, func(iv loop.InductionVar) bool { return iv.Param == v })
		if i < 0 || w.ivs[i].Step.Op != ir.Const || w.Down {
			return w.fail()
		}
		return w.step(ir.Step{Kind: ir.Ramp, Const: w.ivs[i].Step.Const, Operand: w.operand(ir.Cell, w.ivs[i].Start)}, interval.Full)
	case v.Op == ir.Shl, v.Op == ir.Shr, v.Op == ir.Sar:
		return w.shift(v.Op, w.lanesOf(v.Args[0]), v.Args[1])
	}
	args := make([]int, len(v.Args))
	for i, arg := range v.Args {
		args[i] = w.lanesOf(arg)
	}
	switch v.Op {
	case ir.Add, ir.Sub, ir.And, ir.Or, ir.Xor, ir.Neg, ir.Not,
		ir.FAdd, ir.FSub, ir.FMul, ir.FDiv, ir.FNeg, ir.FAbs, ir.FSqrt, ir.IntToFloat, ir.FloatToInt,
		ir.FEq, ir.FNe, ir.FLt, ir.FLe, ir.FGt, ir.FGe:
		return w.compute(v.Op, args...)
	case ir.Mul:
		if w.Lane < 8 { // there is no product of whole cells
			return w.compute(v.Op, args...)
		}
	case ir.Min:
		return w.extreme(ir.Min, ir.Lt, args[0], args[1])
	case ir.Max:
		return w.extreme(ir.Max, ir.Gt, args[0], args[1])
	case ir.Select:
		return w.choose(args[0], args[1], args[2])
	}
	if v.Op.IsIntComparison() {
		return w.compare(v.Op, args[0], args[1])
	}
	return w.fail()
}

func (w *widener) compute(op ir.Op, args ...int) int {
	return w.step(ir.Step{Kind: ir.Compute, Op: op, Args: args}, interval.Apply(op, w.ranges[args[0]], w.ranges[args[len(args)-1]]))
}

// unsigned and signed return the numbers that a narrow lane can stand for, read either way.
func (w *widener) unsigned() interval.Interval {
	return interval.Interval{Lo: 0, Hi: 1<<(8*w.Lane) - 1}
}

func (w *widener) signed() interval.Interval {
	return interval.Interval{Lo: ^(w.unsigned().Hi / 2), Hi: w.unsigned().Hi / 2}
}

// known returns the interval of a step in narrow lanes. An invariant is tested ahead of the kernel to give it one.
func (w *widener) known(step int) interval.Interval {
	if s := w.Steps[step]; s.Kind == ir.Broadcast && w.ranges[step] == interval.Full {
		w.ranges[step], w.narrowed = w.unsigned(), append(w.narrowed, w.operands[ir.Cell][s.Operand])
	}
	return w.ranges[step]
}

func (w *widener) shift(op ir.Op, x int, count *ir.Value) int {
	if count.Op != ir.Const || count.Const <= 0 || count.Const >= 8*int64(w.Lane) {
		return w.fail()
	}
	inLanes := op
	switch {
	case w.Lane == 8, op == ir.Shl:
	case w.known(x).Within(w.unsigned()):
		inLanes = ir.Shr
	case op != ir.Sar || !w.known(x).Within(w.signed()):
		return w.fail()
	}
	s := ir.Step{Kind: ir.Compute, Op: inLanes, Args: []int{x}, Const: count.Const}
	return w.step(s, interval.Apply(op, w.ranges[x], interval.Exactly(count.Const)))
}

var asUnsigned = map[ir.Op]ir.Op{ir.Lt: ir.ULt, ir.Le: ir.ULe, ir.Gt: ir.UGt, ir.Ge: ir.UGe}

func (w *widener) compare(op ir.Op, x, y int) int {
	if w.Lane == 8 {
		return w.compute(op, x, y)
	}
	a, b := w.known(x), w.known(y)
	both, top := a.Union(b), w.unsigned().Hi
	unsignedOp, isSigned := asUnsigned[op]
	// A negative number is above the other, as a cell and in a lane, if it does not wrap as far down as that.
	staysAbove := func(a, b interval.Interval) bool { return b.Lo >= 0 && both.Hi <= top && b.Hi <= a.Lo+top }
	switch {
	case both.Within(w.signed()):
	case op == ir.Eq || op == ir.Ne:
		w.failed = w.failed || interval.Distance(both.Lo, both.Hi) > uint64(top)
	case isSigned:
		op, w.failed = unsignedOp, w.failed || !both.Within(w.unsigned())
	case !staysAbove(a, b) && !staysAbove(b, a):
		w.failed = true
	}
	return w.compute(op, x, y)
}

func (w *widener) extreme(op, wins ir.Op, x, y int) int {
	chosen := w.choose(w.compare(wins, x, y), x, y)
	w.ranges[chosen] = interval.Apply(op, w.ranges[x], w.ranges[y])
	return chosen
}

func (w *widener) choose(condition, yes, no int) int {
	if !w.ranges[condition].Within(interval.Flags) {
		condition, yes, no = w.compare(ir.Eq, condition, w.number(0)), no, yes
	}
	s := ir.Step{Kind: ir.Compute, Op: ir.Select, Args: []int{condition, yes, no}}
	if other := w.Steps[no]; other.Kind == ir.Literal && other.Const == 0 {
		s.Op, s.Args = ir.And, s.Args[:2]
	}
	return w.step(s, w.ranges[yes].Union(w.ranges[no]))
}

// reduce adds the step that combines what each iteration does to the parameter p, whose next value is next.
func (w *widener) reduce(p, next *ir.Value) {
	s := ir.Step{Kind: ir.Reduce, Op: next.Op, Class: p.Class}
	at := slices.Index(next.Args, p)
	switch next.Op {
	case ir.Min, ir.Max, ir.Xor, ir.FAdd, ir.FSub, ir.FMul:
		if at < 0 {
			w.failed = true
			return
		}
		s.Args = []int{w.lanesOf(next.Args[1-at])}
	default:
		s.Op, s.Args = ir.Add, []int{w.gain(p, next)}
	}
	switch x := s.Args[0]; {
	case p.Class == ir.Float:
		s.Operand, s.Swapped = w.operand(ir.Float, p), at == 1
		w.failed = w.failed || w.Down || w.Lane < 8 || s.Op == ir.Add
	case w.Lane == 8:
	case s.Op == ir.Xor:
		w.failed = true
	case !w.known(x).Within(w.unsigned()):
		s.Signed, w.failed = true, w.failed || s.Op != ir.Add || !w.known(x).Within(w.signed())
	}
	w.step(s, interval.Full)
}

// gain returns the step that gives v less p, if v is p with other values added.
func (w *widener) gain(p, v *ir.Value) int {
	switch {
	case v == p:
		return w.number(0)
	case w.failed, !w.varies(v), len(w.Steps) > maxKernelSteps:
	case v.Op == ir.Select:
		return w.choose(w.lanesOf(v.Args[0]), w.gain(p, v.Args[1]), w.gain(p, v.Args[2]))
	case v.Op == ir.Add, v.Op == ir.Sub:
		sum, term := v.Args[0], v.Args[1]
		if v.Op == ir.Add && w.accumulates(p, term, 0) {
			sum, term = term, sum
		}
		if sum == p && v.Op == ir.Add {
			return w.lanesOf(term)
		}
		return w.compute(v.Op, w.gain(p, sum), w.lanesOf(term))
	}
	return w.fail()
}

// accumulates reports whether p is among the terms of v.
func (w *widener) accumulates(p, v *ir.Value, depth int) bool {
	const maxDepth = 6
	return v == p || depth < maxDepth && w.varies(v) && (v.Op == ir.Add || v.Op == ir.Sub || v.Op == ir.Select) &&
		slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return w.accumulates(p, arg, depth+1) })
}
