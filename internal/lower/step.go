package lower

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// step makes the code of s. Of a conditional jump, it returns the condition.
func (b *builder) step(s *effect.Step) *ir.Value {
	b.locate(s)
	b.trim()
	if s.Fault != effect.NoFault {
		b.throwIf(b.constant(-1), returnImbalance)
	}
	if s.ReturnChange().Deep {
		b.settle(ir.ReturnStack, 0)
	}
	if b.effects.Withholds(b.self.body, s) {
		b.stackOp(ir.StackStore, ir.ReturnStack, -1, b.constant(0))
		b.stackOp(ir.StackAdjust, ir.ReturnStack, -1)
		defer b.stackOp(ir.StackAdjust, ir.ReturnStack, 1)
	}
	switch s.Op {
	case ir.Assume, ir.Label, ir.Jump, ir.Exit:
	case ir.JumpZero:
		return b.pop(ir.DataStack)
	case ir.Loop:
		return b.loop()
	case ir.PlusLoop:
		return b.plusLoop(b.pop(ir.DataStack))
	case ir.ToR, ir.FromR, ir.RPick:
		b.returnStackOp(s)
	case ir.LocalGet, ir.LocalSet, ir.LocalAddr:
		b.localOp(s)
	case ir.Call:
		if b.self.thrower && !s.Stops && s.Calls(ir.LibThrow) {
			b.maybeThrow(s)
		} else {
			b.call(s)
		}
	default:
		if s.Literal || s.Op.Info().Shuffle != nil {
			b.shuffle(s)
		} else {
			b.operation(s)
		}
	}
	return nil
}

func (b *builder) shuffle(s *effect.Step) {
	stack := ir.DataStack
	if s.Op == ir.FPick || s.Op.Info().In[0] == 'r' {
		stack = ir.FloatStack
	}
	switch n := int(s.Arg); s.Op {
	case ir.Pick, ir.FPick:
		b.push(stack, b.top(stack, n+1)[0])
	case ir.Roll:
		items := b.take(stack, n+1)
		b.push(stack, append(items[1:], items[0])...)
	default:
		items := b.take(stack, len(s.Op.Info().In))
		for _, i := range s.Op.Info().Shuffle {
			b.push(stack, items[i])
		}
	}
}

func (b *builder) returnStackOp(s *effect.Step) {
	switch {
	case s.Op == ir.ToR:
		b.push(ir.ReturnStack, b.pop(ir.DataStack))
	case s.Op == ir.RPick:
		b.push(ir.DataStack, b.top(ir.ReturnStack, int(s.Arg)+1)[0])
	case s.Dropped:
		b.pop(ir.ReturnStack)
	default:
		b.push(ir.DataStack, b.pop(ir.ReturnStack))
	}
}

// loop steps the index by one, and returns whether the loop goes on.
func (b *builder) loop() *ir.Value {
	frame := b.top(ir.ReturnStack, 2)
	frame[1] = b.cell(ir.Add, frame[1], b.constant(1))
	return b.cell(ir.Ne, frame[1], frame[0])
}

// plusLoop steps the index by n, and returns whether the loop goes on.
//
// Going up, it has crossed the limit if it lands less than n above it, unsigned.
// Going down, the same holds of the complements. Written with n's sign as a
// mask, the test folds to one comparison wherever that sign is known.
func (b *builder) plusLoop(n *ir.Value) *ir.Value {
	frame := b.top(ir.ReturnStack, 2)
	frame[1] = b.cell(ir.Add, frame[1], n)
	sign := b.cell(ir.Sar, n, b.constant(63))
	distance := b.cell(ir.Xor, b.cell(ir.Sub, frame[1], frame[0]), sign)
	return b.cell(ir.UGe, distance, b.cell(ir.Sub, b.cell(ir.Xor, n, sign), sign))
}

// operation makes the value of a row of the table.
func (b *builder) operation(s *effect.Step) {
	info := s.Op.Info()
	args := make([]*ir.Value, len(info.In))
	for i := range slices.Backward(args) {
		args[i] = b.pop(stackOf(ir.ClassOf(info.In[i])))
	}
	for class, change := range b.effects.Step(b.self.body, s).Stacks {
		if needsMemory(s, change) {
			b.settle(stackOf(ir.Class(class)), 0)
		}
	}
	if info.Out == "" {
		b.value(s.Op, ir.Void, args...)
		return
	}
	v := b.value(s.Op, ir.ClassOf(info.Out[0]), args...)
	if v.IsLiteral() {
		v.Const, v.Origin = s.Arg, s.Origin
	}
	b.push(stackOf(v.Class), v)
}

// maybeThrow makes a THROW a branch, so that the items go to memory only if it does throw.
func (b *builder) maybeThrow(s *effect.Step) {
	b.stopIf(b.top(ir.DataStack, 1)[0], func() {
		throws := *s
		throws.Stops = true
		b.call(&throws)
	})
	b.pop(ir.DataStack)
}

func (b *builder) call(s *effect.Step) {
	callee := b.target(b.self, s, counts{len(b.stacks[ir.DataStack].items), len(b.stacks[ir.FloatStack].items)})
	stops := s.Stops || callee.fn.Sig.NoReturn
	var args []*ir.Value
	for class, p := range callee.passes {
		stack := stackOf(ir.Class(class))
		args = append(args, b.take(stack, p.in)...)
		if p.memory || stops && (b.self.passes[class].memory || b.self.thrower) { // the catcher may look at what is left
			b.settle(stack, 0)
		}
	}
	call := b.value(ir.Call, ir.Void, args...)
	call.Callee, call.Site = b.need(callee), callSite(s.Callee, b.site)
	if stops {
		return
	}
	var index int64
	for class, p := range callee.passes {
		for range p.out {
			v := b.value(ir.Result, ir.Class(class), call)
			v.Const = index
			index++
			b.push(stackOf(v.Class), v)
		}
	}
}

// callSite returns the site that a backtrace is to show for a call of w. Start-up code counts as one word, however
// it is divided. A built-in word of another part may leave by a jump, so it counts as if it had been inlined.
func callSite(w *ir.Word, at *ir.Site) *ir.Site {
	switch {
	case w.Startup:
		return &ir.Site{Word: at.Word, Caller: at.Caller}
	case w.Import != nil:
		return &ir.Site{Pos: w.Pos, Word: w, Caller: at}
	}
	return at
}
