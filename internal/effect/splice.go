package effect

import "forthc/ir"

// A word that drops its return address leaves its caller when it ends. Each
// call of it is replaced by two copies of its code. The first runs while the
// address is there, and its Exits go on in the caller. Dropping the address
// jumps to the same place in the second, whose Exits are the caller's own:
//
//	: ?return  if rdrop then ;         if jump L then  jump After
//	: f  ?return more ;                if rdrop L: then  exit
//	                                   After: more exit
//
// What the second copy does to the return stack, it does to the caller's items,
// so a word can also close its caller's loop, or leave several callers. The
// caller's declared results are pushed before each of its Exits.

// The most steps that a word may have and still be spliced, and that all splices may copy.
const (
	maxSpliced   = 2000
	spliceBudget = 500_000
)

func (n *node) leaves() bool { return n.body != nil && n.body.Leaves }

func (n *node) canSplice() bool {
	return n.done && n.body != nil && (n.body.Leaves || n.body.Carries) && !n.body.Recursive && len(n.code.steps) <= maxSpliced
}

// splice replaces c's calls of words that work on their return address.
func (a *Analyzer) splice(c *code) {
	steps, copied := c.steps, false
	for i, s := range steps {
		switch {
		case s.Op == ir.Call && a.nodes[s.Callee].canSplice() && a.spliced < spliceBudget:
			a.spliced += len(a.nodes[s.Callee].code.steps)
			if !copied {
				c.steps, copied = steps[:i:i], true
			}
			if callee := a.nodes[s.Callee]; callee.body.Carries {
				c.inlineCarrier(&callee.code, &s)
			} else {
				c.inlineLeaver(&callee.code, &s)
			}
		case copied:
			c.steps = append(c.steps, s)
		}
	}
}

// adder returns a function that adds a step of callee to c, in place of call,
// with its labels counted from a new first one.
func (c *code) adder(callee *code, call *Step) func(s Step, labels int64) {
	locals, via := len(c.locals), &ir.Site{Pos: call.Pos, Word: call.Word}
	c.locals = append(c.locals, callee.locals...)
	return func(s Step, labels int64) {
		s.Via, s.Fault = via, NoFault
		if s.Op.HasLabel() {
			s.Arg += labels
		} else if s.Op == ir.LocalGet || s.Op == ir.LocalSet || s.Op == ir.LocalAddr {
			s.Arg += int64(locals)
		}
		c.steps = append(c.steps, s)
	}
}

func (c *code) inlineCarrier(callee *code, call *Step) {
	add, labels, end := c.adder(callee, call), c.reserve(callee.labels), c.reserve(1)
	c.steps = append(c.steps, call.as(ir.Const, 0), call.as(ir.ToR, 0))
	for _, s := range callee.steps {
		if s.Op == ir.Exit {
			add(s.as(ir.Jump, 0), end)
		} else {
			add(s, labels)
		}
	}
	c.steps = append(c.steps, call.as(ir.Label, end), call.as(ir.FromR, 0))
	c.back(0).Dropped = true
}

func (c *code) inlineLeaver(callee *code, call *Step) {
	before, after, drops := c.reserve(callee.labels), c.reserve(callee.labels), c.reserve(len(callee.steps))
	add, end := c.adder(callee, call), c.reserve(1)
	for i, s := range callee.steps {
		switch {
		case s.Fault == DropsAddress:
			add(s.as(ir.Jump, int64(i)), drops)
		case s.Fault != NoFault: // it stays marked, since the caller's items could hide it
			add(s, before)
			c.back(0).Fault = s.Fault
		case s.Op == ir.Exit:
			add(s.as(ir.Jump, 0), end)
		default:
			add(s, before)
		}
	}
	for i, s := range callee.steps {
		if s.Op == ir.Exit {
			c.steps = append(c.steps, c.epilogue...)
		}
		add(s, after)
		if s.Fault == DropsAddress {
			add(s.as(ir.Label, int64(i)), drops)
		}
	}
	c.steps = append(c.steps, call.as(ir.Label, end))
}

// reserve returns the first of n new labels.
func (c *code) reserve(n int) int64 {
	c.labels += n
	return int64(c.labels - n)
}

// as returns another operation at the place of s.
func (s *Step) as(op ir.Op, arg int64) Step {
	return Step{Instr: ir.Instr{Op: op, Arg: arg, Pos: s.Pos}, Word: s.Word, Via: s.Via}
}
