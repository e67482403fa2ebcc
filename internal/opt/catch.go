package opt

import (
	"slices"

	"forthc/ir"
)

// The limits on a word that is inlined at its CATCH, with all that it calls.
const (
	maxCaughtSize  = 150
	maxCaughtDepth = 4
)

// inlineCatches inlines a word at its CATCH if it cannot fault and all its THROWs
// can be seen. They become jumps, so no handler is set up.
func inlineCatches(m *module, objects *objects) {
	plain := map[*word]*word{} // nil for a word that needs its handler
	for _, w := range m.words {
		for _, v := range w.values() {
			if v.Op != ir.Catch || m.target(v) == nil {
				continue
			}
			if _, tried := plain[m.target(v)]; !tried {
				plain[m.target(v)] = m.target(v).withoutThrows(objects)
			}
		}
	}
	if len(plain) > 0 {
		inParallel(m.words, func(w *word) {
			if w.expandCatches(plain) {
				w.clean(objects)
			}
		})
	}
}

// withoutThrows returns a copy of w that gives the code of its THROW, or 0, ahead of its results; or nil.
func (w *word) withoutThrows(objects *objects) *word {
	if w.Sig.NoReturn || !w.canInline() || w.size > maxCaughtSize {
		return nil
	}
	flat := w.clone(objects)
	for depth := 0; flat.has(isCall); depth++ {
		calls, size := map[*ir.Value]*word{}, flat.size
		for _, v := range flat.values() {
			if !isCall(v) {
				continue
			}
			calls[v] = w.module.callee(v)
			if size += calls[v].size; depth == maxCaughtDepth || size > maxCaughtSize || !calls[v].canJoinCatch() {
				return nil
			}
		}
		flat.inlineCalls(calls)
		flat.clean(objects)
	}
	if flat.mayFault() || !flat.pinStacks() {
		return nil
	}
	flat.Sig.Out++
	for _, b := range flat.Blocks {
		if b.Kind == ir.Return {
			b.Results = slices.Insert(b.Results, 0, flat.constant(0))
		}
		if i := slices.IndexFunc(b.Values, neverReturns); i >= 0 {
			b.Kind, b.Succs, b.Results, b.Values = ir.Return, nil, slices.Clone(b.Values[i].Args), b.Values[:i]
			for n := range w.Sig.Out + w.Sig.FOut {
				b.Results = append(b.Results, flat.literal(classAt(n, w.Sig.Out), 0))
			}
		}
	}
	flat.clean(objects)
	return flat
}

// canJoinCatch is canInline, but for the library's throwers, which are only kept apart because they are seldom run.
func (w *word) canJoinCatch() bool {
	return w.canInline() || w.Word.Library && w.Sig.NoReturn && !w.isCode() && len(w.Slots) == 0
}

// pinStacks handles the items that w pushes for its catcher to look at. They go straight to
// the places of its arguments, and the pointers stay as CATCH found them. It reports whether that is possible.
func (w *word) pinStacks() bool {
	arguments := [...]int64{ir.DataStack: int64(w.Sig.In), ir.FloatStack: int64(w.Sig.FIn), ir.ReturnStack: 0}
	popped := make([]*[3]int64, w.NumBlocks())
	popped[0] = &[3]int64{}
	possible := true
	for _, b := range w.Blocks {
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

// mayFault reports whether w has any effect but THROWs, pushes, and accesses to memory that is sure to be there.
func (w *word) mayFault() (faults bool) {
	r := w.newRanger(nil)
	r.run(func(_ builder, v *ir.Value) *ir.Value {
		if v.Op != ir.Throw && v.Op != ir.StackStore && w.mayThrow(v) {
			var at interval
			if isAccess(v) {
				at = r.of(addressOf(v))
			}
			faults = faults || at.lo <= 0 || at.hi > ir.HeapEnd || !w.module.program.IsMapped(uint64(at.lo), int(at.hi-at.lo)+v.Op.Info().Size)
		}
		return nil
	}, nil)
	return faults
}

func (w *word) expandCatches(plain map[*word]*word) (changed bool) {
	for _, b := range w.Blocks {
		old := *b
		b.Values = nil
		for i, v := range old.Values {
			if v.Op != ir.Catch || plain[w.module.target(v)] == nil || w.size > callerLimit ||
				!hasPushed(old.Values[max(i-2*maxPending, 0):i], plain[w.module.target(v)].Sig) {
				b.Values = append(b.Values, v)
				continue
			}
			callee := plain[w.module.target(v)]
			b, changed = w.at(b, v.Site).expandCatch(v, callee), true
			w.size += callee.size
		}
		takeEnding(b, &old)
	}
	return changed
}

// hasPushed reports whether some values end by pushing the items that a word takes.
// Otherwise the word may underflow, which is a fault that its CATCH must see.
func hasPushed(values []*ir.Value, sig ir.Effect) bool {
	missing := [...]uint{ir.DataStack: 1<<sig.In - 1, ir.FloatStack: 1<<sig.FIn - 1, ir.ReturnStack: 0}
	var popped [3]int64
	for _, v := range slices.Backward(values) {
		switch {
		case v.Op == ir.StackAdjust:
			popped[v.Stack] += v.Const
		case v.Op == ir.StackStore, v.Op == ir.StackLoad:
			missing[v.Stack] &^= 1 << uint64(v.Const-popped[v.Stack])
		case !isPure(v) && !isAccess(v):
			return missing == [3]uint{}
		}
	}
	return missing == [3]uint{}
}

// expandCatch appends what a Catch does with the stacks in memory, around a copy of callee.
// It returns the block where the code goes on.
func (b builder) expandCatch(catch *ir.Value, callee *word) *ir.Block {
	sig, call := callee.Sig, &ir.Value{Site: catch.Site}
	ins, outs := [...]int{sig.In, sig.FIn}, [...]int{sig.Out - 1, sig.FOut}
	for stack, n := range ins {
		for place := n - 1; place >= 0; place-- {
			call.Args = append(call.Args, b.stackOp(ir.StackLoad, ir.Stack(stack), int64(place)))
		}
	}
	end, results := b.expand(b.block, call, callee)
	code, results := results[0], results[1:]
	returned, after := b.at(b.NewBlock(), b.site), b.NewBlock()
	branch(end, b.site, code, ir.Edge{To: after}, ir.Edge{To: returned.block})
	for stack, n := range outs {
		for i, v := range results[:n] {
			returned.stackOp(ir.StackStore, ir.Stack(stack), int64(ins[stack]-1-i), v)
		}
		if results = results[n:]; ins[stack] != n {
			returned.stackOp(ir.StackAdjust, ir.Stack(stack), int64(ins[stack]-n))
		}
	}
	jump(returned.block, b.site, ir.Edge{To: after})
	replace(catch, code)
	return after
}
