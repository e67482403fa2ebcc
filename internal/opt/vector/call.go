package vector

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// callKernel puts the tests and the call ahead of the loop.
func (n *vectorLoop) callKernel(least int64) {
	header, entry, latch := n.loop.Header, n.loop.Entry(), n.loop.Latch()
	site := latch.From.Site
	if i := slices.IndexFunc(header.Values, (*ir.Value).IsAccess); i >= 0 {
		site = header.Values[i].Site // for the backtrace of a fault
	}
	region := make([]int, n.NumBlocks())
	region[header.ID] = 1
	n.DemoteLiveOuts(region)
	start := entry.Edge().Args
	toLoop := func(args []*ir.Value) ir.Edge { return ir.Edge{To: header, Args: slices.Clone(args)} }

	pre, check, run := n.At(entry.From, site), n.At(n.NewBlock(), site), n.At(n.NewBlock(), site)
	from, to, step := n.iv.Start, n.limit, n.iv.Step.Const
	if step < 0 {
		from, to, step = to, from, -step
	}
	shift, _ := ir.Log2(step)
	iterations := pre.With(ir.Shr, pre.Make(ir.Sub, to, from), shift)
	pre.Block.SetIf(site, pre.With(ir.UGe, iterations, least), ir.Edge{To: check.Block}, toLoop(start))
	check.Block.SetIf(site, n.isSafe(check), ir.Edge{To: run.Block}, toLoop(start))

	// If something of the last iteration is wanted that the kernel does not give, the loop does that iteration.
	canSkip := n.leavesOnlyParams()
	if !canSkip {
		iterations = run.With(ir.Sub, iterations, 1)
	}
	after := n.emitCall(run, run.With(ir.And, iterations, -n.lanes()), start)
	if !canSkip {
		run.Block.SetGoto(site, toLoop(after))
		return
	}
	done, more := n.NewBlock(), run.Make(ir.Ne, after[slices.Index(header.Params, n.iv.Param)], n.limit)
	run.Block.SetIf(site, more, toLoop(after), ir.Edge{To: done})
	final := func(v *ir.Value) *ir.Value {
		if i := slices.Index(latch.Edge().Args, v); i >= 0 {
			return after[i]
		}
		return v
	}
	for _, v := range header.Values {
		if v.Op == ir.VarSet {
			n.SetVariable(done, edit.Variable(v.Const), final(v.Args[0]))
		}
	}
	exit := ir.Edge{To: header.Succs[1-latch.Index].To}
	for _, arg := range header.Succs[1-latch.Index].Args {
		exit.Args = append(exit.Args, final(arg))
	}
	done.SetGoto(site, exit)
}

// leavesOnlyParams reports whether the code after the loop wants no more of it than its parameters' next values.
func (n *vectorLoop) leavesOnlyParams() bool {
	latch := n.loop.Latch()
	wanted := slices.Clone(latch.From.Succs[1-latch.Index].Args)
	for _, v := range latch.From.Values {
		if v.Op == ir.VarSet {
			wanted = append(wanted, v.Args[0])
		}
	}
	return !slices.ContainsFunc(wanted, func(v *ir.Value) bool { return n.varies(v) && !slices.Contains(latch.Edge().Args, v) })
}

// isSafe returns the flag that says whether the kernel does what the loop would.
func (n *vectorLoop) isSafe(b edit.Builder) *ir.Value {
	safe := b.Constant(-1)
	for _, gap := range n.gaps {
		gap.Offset--
		safe = b.Make(ir.And, safe, b.With(ir.UGe, b.Compose(gap), n.span()-1))
	}
	for _, v := range n.narrowed {
		safe = b.Make(ir.And, safe, b.With(ir.ULe, v, n.unsigned().Hi))
	}
	return safe
}

// emitCall has the kernel do so many iterations, and returns the loop's parameters after them.
func (n *vectorLoop) emitCall(b edit.Builder, iterations *ir.Value, start []*ir.Value) []*ir.Value {
	params, cells, floats := n.loop.Header.Params, n.operands[ir.Cell], n.operands[ir.Float]
	shift, _ := ir.Log2(n.lanes())
	cells[0] = b.With(ir.Shr, iterations, shift)
	for i := range cells {
		if first, ok := n.pointers[i]; ok {
			first.Offset += int64(ir.Flag(n.Down)) & int64(n.Lane)
			cells[i] = b.Compose(first)
		}
	}
	kernel := n.Kernel
	callee := &ir.Func{Word: n.Word, Kernel: &kernel, Sig: ir.Effect{In: len(cells), FIn: len(floats)}}
	after := slices.Clone(start)
	var results [2][]int // the parameters, by class
	for _, i := range n.totals {
		if results[params[i].Class] = append(results[params[i].Class], i); params[i].Class == ir.Float {
			floats[slices.Index(floats, params[i])] = start[i]
		}
	}
	callee.Sig.Out, callee.Sig.FOut = len(results[ir.Cell]), len(results[ir.Float])
	call := b.Make(ir.Call, slices.Concat(cells, floats)...)
	call.Callee = callee
	for index, i := range slices.Concat(results[:]...) {
		after[i] = b.Make(ir.Result, call)
		after[i].Class, after[i].Const = params[i].Class, int64(index)
	}
	reductions := slices.DeleteFunc(slices.Clone(n.Steps), func(s ir.Step) bool { return s.Kind != ir.Reduce })
	for k, i := range n.totals {
		if params[i].Class == ir.Cell {
			after[i] = b.Make(reductions[k].Op, start[i], after[i])
		}
	}
	for _, iv := range n.ivs {
		after[slices.Index(params, iv.Param)] = b.Make(ir.Add, iv.Start, b.Make(ir.Mul, iterations, iv.Step))
	}
	return after
}
