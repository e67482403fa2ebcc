package ipo

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/internal/opt/memory"
	"forthc/internal/opt/ranges"
	"forthc/internal/opt/simplify"
	"forthc/ir"
)

// The limits on a function that is inlined at its CATCH, with all that it calls.
const (
	maxCaughtSize  = 150
	maxCaughtDepth = 4
)

// InlineCatches inlines a function at its CATCH if it cannot fault and all its THROWs
// can be seen. They become jumps, so no handler is set up.
func InlineCatches(m *edit.Module) {
	plain := map[*edit.Function]*edit.Function{} // nil for a function that needs its handler
	for _, f := range m.Funcs {
		for _, v := range f.Values() {
			if v.Op != ir.Catch || m.Target(v) == nil {
				continue
			}
			if _, tried := plain[m.Target(v)]; !tried {
				plain[m.Target(v)] = withoutThrows(m.Target(v))
			}
		}
	}
	if len(plain) > 0 {
		edit.InParallel(m.Funcs, func(f *edit.Function) {
			if expandCatches(f, plain) {
				simplify.Clean(f)
			}
		})
	}
}

// withoutThrows returns a copy of f that gives the code of its THROW, or 0, ahead of its results; or nil.
func withoutThrows(f *edit.Function) *edit.Function {
	if f.Sig.NoReturn || !inlinable(f).inline || f.Size > maxCaughtSize {
		return nil
	}
	flat := clone(f)
	for depth := 0; flat.Has((*ir.Value).IsCall); depth++ {
		calls, size := map[*ir.Value]*edit.Function{}, flat.Size
		for _, v := range flat.Values() {
			if !v.IsCall() {
				continue
			}
			calls[v] = f.Module.Callee(v)
			if size += calls[v].Size; depth == maxCaughtDepth || size > maxCaughtSize || !canJoinCatch(calls[v]) {
				return nil
			}
		}
		inlineCalls(flat, calls)
		simplify.Clean(flat)
	}
	if mayFault(flat) || !pinStacks(flat) {
		return nil
	}
	flat.Sig.Out++
	for _, b := range flat.Blocks {
		if b.Kind == ir.Return {
			b.Results = slices.Insert(b.Results, 0, flat.Constant(0))
		}
		if i := slices.IndexFunc(b.Values, (*ir.Value).NeverReturns); i >= 0 {
			b.Kind, b.Succs, b.Results, b.Values = ir.Return, nil, slices.Clone(b.Values[i].Args), b.Values[:i]
			for n := range f.Sig.Out + f.Sig.FOut {
				b.Results = append(b.Results, flat.Literal(ir.ClassAt(n, f.Sig.Out), 0))
			}
		}
	}
	simplify.Clean(flat)
	return flat
}

// canJoinCatch is inlinable, but for the library's throwers, which are only kept apart because they are seldom run.
func canJoinCatch(f *edit.Function) bool {
	return inlinable(f).inline || f.Word.Library && f.Sig.NoReturn && !f.IsCode() && len(f.Slots) == 0
}

// pinStacks handles the items that f pushes for its catcher to look at. They go straight to
// the places of its arguments, and the pointers stay as CATCH found them. It reports whether that is possible.
func pinStacks(f *edit.Function) bool {
	arguments := [...]int64{ir.DataStack: int64(f.Sig.In), ir.FloatStack: int64(f.Sig.FIn), ir.ReturnStack: 0}
	popped := make([]*[3]int64, f.NumBlocks())
	popped[0] = &[3]int64{}
	possible := true
	for _, b := range f.Blocks {
		now := *popped[b.ID]
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
			switch v.Op {
			case ir.StackAdjust:
				now[v.Stack] += v.Const
			case ir.StackStore:
				possible = possible && now[v.Stack]+v.Const < 0
				v.Const += now[v.Stack] + arguments[v.Stack]
			}
			return v.Op == ir.StackAdjust || v.Op == ir.StackStore && v.Const < 0
		})
		possible = possible && (b.Kind != ir.Return || now == [3]int64{})
		for _, e := range b.Succs {
			possible = possible && (popped[e.To.ID] == nil || *popped[e.To.ID] == now)
			popped[e.To.ID] = &now
		}
	}
	return possible
}

// mayFault reports whether f has any effect but THROWs, pushes, and accesses to memory that is sure to be there.
func mayFault(f *edit.Function) (faults bool) {
	r := ranges.New(f, nil)
	r.ExactAddresses = true
	r.Run(func(_ edit.Builder, v *ir.Value) *ir.Value {
		if v.Op != ir.Throw && v.Op != ir.StackStore && f.MayThrow(v) {
			var at interval.Interval
			if v.IsAccess() {
				at = r.Of(v.Address())
			}
			faults = faults || at.Lo <= 0 || !f.Module.Program.IsMapped(uint64(at.Lo), int(at.Hi-at.Lo)+v.Op.Info().Size)
		}
		return nil
	}, nil)
	return faults
}

func expandCatches(f *edit.Function, plain map[*edit.Function]*edit.Function) (changed bool) {
	for _, b := range f.Blocks {
		old := *b
		b.Values = nil
		for i, v := range old.Values {
			if v.Op != ir.Catch || plain[f.Module.Target(v)] == nil || f.Size > callerLimit ||
				!hasPushed(old.Values[max(i-2*memory.MaxPending, 0):i], plain[f.Module.Target(v)].Sig) {
				b.Values = append(b.Values, v)
				continue
			}
			callee := plain[f.Module.Target(v)]
			b, changed = expandCatch(f.At(b, v.Site), v, callee), true
			f.Size += callee.Size
		}
		b.TakeTerminator(&old)
	}
	return changed
}

// hasPushed reports whether some values end by pushing the items that a function takes.
// Otherwise the function may underflow, which is a fault that its CATCH must see.
func hasPushed(values []*ir.Value, sig ir.Effect) bool {
	missing := [...]uint{ir.DataStack: 1<<sig.In - 1, ir.FloatStack: 1<<sig.FIn - 1, ir.ReturnStack: 0}
	var popped [3]int64
	for _, v := range slices.Backward(values) {
		switch {
		case v.Op == ir.StackAdjust:
			popped[v.Stack] += v.Const
		case v.Op == ir.StackStore, v.Op == ir.StackLoad:
			missing[v.Stack] &^= 1 << uint64(v.Const-popped[v.Stack])
		case !v.IsPure() && !v.IsAccess():
			return missing == [3]uint{}
		}
	}
	return missing == [3]uint{}
}

// expandCatch appends what a Catch does with the stacks in memory, around a copy of callee.
// It returns the block where the code goes on.
func expandCatch(b edit.Builder, catch *ir.Value, callee *edit.Function) *ir.Block {
	sig, call := callee.Sig, &ir.Value{Site: catch.Site}
	ins, outs := [...]int{sig.In, sig.FIn}, [...]int{sig.Out - 1, sig.FOut}
	for stack, n := range ins {
		for place := n - 1; place >= 0; place-- {
			call.Args = append(call.Args, b.StackOp(ir.StackLoad, ir.Stack(stack), int64(place)))
		}
	}
	end, results := b.Inline(b.Block, call, callee)
	code, results := results[0], results[1:]
	returned, after := b.At(b.NewBlock(), b.Site), b.NewBlock()
	end.SetIf(b.Site, code, ir.Edge{To: after}, ir.Edge{To: returned.Block})
	for stack, n := range outs {
		for i, v := range results[:n] {
			returned.StackOp(ir.StackStore, ir.Stack(stack), int64(ins[stack]-1-i), v)
		}
		if results = results[n:]; ins[stack] != n {
			returned.StackOp(ir.StackAdjust, ir.Stack(stack), int64(ins[stack]-n))
		}
	}
	returned.Block.SetGoto(b.Site, ir.Edge{To: after})
	edit.Replace(catch, code)
	return after
}
