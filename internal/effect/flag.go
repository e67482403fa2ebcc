package effect

import (
	"slices"

	"forthc/ir"
)

// Some words leave a number of items that depends on the flag on top: ?DUP,
// CATCH, and those of the form ( -- x true | false ). Where the flag is tested
// at once, each way out of the branch has a known depth. The word and the test
// are then rewritten as a branch that sets the depth right on each side:
//
//	?dup if A then        dup if A else drop then
//	lookup if A then      padded-lookup if A else drop then

// test is the code that consumes a flag: [DUP or ?DUP] [0=] and a jump, or THROW.
type test struct {
	length                  int   // in steps
	last                    *Step // the jump or the THROW
	keepsZero, keepsNonzero bool
	negated                 bool
}

// readTest reads the test that steps start with, if there is one.
func readTest(steps []Step) (t test, ok bool) {
	skip := func(matches func(*Step) bool) bool {
		if t.length == len(steps) || !matches(&steps[t.length]) {
			return false
		}
		t.last = &steps[t.length]
		t.length++
		return true
	}
	op := func(op ir.Op) func(*Step) bool { return func(s *Step) bool { return s.Op == op } }
	call := func(b ir.Builtin) func(*Step) bool { return func(s *Step) bool { return s.Calls(b) } }
	if skip(call(ir.LibThrow)) {
		return t, true
	}
	t.keepsZero = skip(op(ir.Dup))
	t.keepsNonzero = t.keepsZero || skip(call(ir.LibQuestionDup))
	t.negated = skip(call(ir.LibZeroEquals))
	return t, skip(op(ir.JumpZero))
}

// fuseTests rewrites the tests of c whose flags say how deep the stacks are.
func (a *Analyzer) fuseTests(c *code) {
	steps, copied := c.steps, false
	for i := 0; i < len(steps); i++ {
		first, t, onZero, onNonzero := a.flagged(steps[i:])
		if t.length == 0 {
			if copied {
				c.steps = append(c.steps, steps[i])
			}
			continue
		}
		if !copied {
			c.steps, copied = slices.Grow(steps[:i:i], len(steps)), true
		}
		c.steps = append(c.steps, first...)
		c.branch(t, onZero, onNonzero)
		i += len(first) + t.length - 1
	}
}

// flagged looks for a word and its test at the start of steps. It returns what
// takes the word's place, and what must be done under the flag on each side.
func (a *Analyzer) flagged(steps []Step) (first []Step, t test, onZero, onNonzero []Step) {
	s := steps[0]
	if s.Callee == nil {
		return nil, test{}, nil, nil
	}
	if s.Calls(ir.LibQuestionDup) {
		if t, ok := readTest(steps); ok {
			return nil, t, nil, nil
		}
	}
	callee := a.nodes[s.Callee]
	if !callee.done || s.Op == ir.Call && !callee.summary.Stacks[ir.Cell].Unknown {
		return nil, test{}, nil, nil
	}
	t, ok := readTest(steps[1:])
	switch {
	case !ok:
	case s.Op == ir.Catch && !callee.summary.NoReturn:
		s.Tested = true
		returned := s.as(ir.Assume, 0)
		returned.Assumes = afterReturn(callee.summary)
		return []Step{s}, t, []Step{returned}, nil
	case s.Op == ir.Call && a.pad(callee):
		s.Callee = callee.padded.word
		return []Step{s}, t, s.nips(callee.padded.pads[0]), s.nips(callee.padded.pads[1])
	}
	return nil, test{}, nil, nil
}

// afterReturn returns the difference between the stacks that CATCH leaves after
// a THROW and after a return of target. The code of the THROW, or 0, is on top.
func afterReturn(target Summary) *Summary {
	for class := range target.Stacks {
		target.Stacks[class].Sure = 0
	}
	data := &target.Stacks[ir.Cell]
	data.In, data.Out = data.In+1, data.Out+1
	return &target
}

func (s *Step) nips(n int) []Step {
	var steps []Step
	for range n {
		steps = append(steps, s.as(ir.Swap, 0), s.as(ir.Drop, 0))
	}
	return steps
}

// branch adds code that does what t does, after onZero or onNonzero.
func (c *code) branch(t test, onZero, onNonzero []Step) {
	at := t.last
	zero, next := c.reserve(1), c.reserve(1)
	side := func(steps []Step, keeps, jumps bool) {
		c.steps = append(c.steps, steps...)
		if !keeps {
			c.steps = append(c.steps, at.as(ir.Drop, 0))
		}
		target := next
		if jumps && at.Op == ir.JumpZero {
			target = at.Arg
		}
		c.steps = append(c.steps, at.as(ir.Jump, target))
	}
	c.steps = append(c.steps, at.as(ir.Dup, 0), at.as(ir.JumpZero, zero))
	if at.Op == ir.JumpZero {
		side(onNonzero, t.keepsNonzero, t.negated)
	} else {
		throw := *at
		throw.Stops = true
		c.steps = append(c.steps, throw)
	}
	c.steps = append(c.steps, at.as(ir.Label, zero))
	side(onZero, t.keepsZero, !t.negated)
	c.steps = append(c.steps, at.as(ir.Label, next))
}
