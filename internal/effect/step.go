package effect

import (
	"slices"
	"strings"

	"forthc/ir"
)

// Step is an instruction of stack code, with what its neighbours tell about it.
// A Catch of a literal token has the token's word as its Callee.
type Step struct {
	ir.Instr
	Word *ir.Word // the definition that it is written in
	Via  *ir.Site // the call that it stands in for, if that is another definition

	Literal bool  // a Pick, FPick or Roll that takes its count from Arg
	Dropped bool  // a FromR that gives nothing, as in RDROP
	Stops   bool  // it does not return, given the literal before it
	Tested  bool  // a Catch whose result is tested at once; it counts as if it had caught a THROW
	Lends   bool  // it runs a token that may work on the word's return stack (lend.go)
	Unwound bool  // an Exit that such a token has asked for, having taken the word's items
	Fault   Fault // how it misuses the return stack

	// Assumes is what an Assume step counts as. It corrects the
	// count after a Tested Catch, on the path where nothing was thrown.
	Assumes *Summary
}

// code is the steps of one word, in the order of its text.
type code struct {
	steps  []Step
	labels int
	locals []*ir.Local

	epilogue []Step // what comes before each Exit
}

const (
	// maxLiteral is the deepest literal PICK or ROLL that counts as a shuffle.
	maxLiteral = 31

	sysExit      = 93
	sysExitGroup = 94
)

// decode returns w's steps, or none if it is an import or an instruction is malformed.
func (a *Analyzer) decode(w *ir.Word) code {
	if w.Import != nil {
		return code{}
	}
	text, ok := a.rewrites[w]
	if !ok {
		text = Rewrite{w.Code, w.Labels}
	}
	c := code{steps: make([]Step, 0, len(text.Code)), labels: text.Labels}
	for i := range w.Locals {
		c.locals = append(c.locals, &w.Locals[i])
	}
	for _, in := range text.Code {
		if !wellFormed(w, in, text.Labels) {
			return code{}
		}
		if in.Op != ir.Call {
			in.Callee = nil
		}
		s := Step{Instr: in, Word: w, Stops: c.throwsNonzero(in)}
		if !c.fuseLiteral(&s) && !c.fuseDrop(in) {
			c.steps = append(c.steps, s)
		}
	}
	if end := len(c.steps) - 1; w.Epilogue > 0 {
		c.epilogue = slices.Clone(c.steps[end-w.Epilogue : end])
	}
	return c
}

func wellFormed(w *ir.Word, in ir.Instr, labels int) bool {
	switch in.Op {
	case ir.Call:
		return in.Callee != nil
	case ir.LocalGet, ir.LocalSet, ir.LocalAddr:
		return uint64(in.Arg) < uint64(len(w.Locals)) && w.Locals[in.Arg].Class < ir.Void
	case ir.RPick:
		return in.Arg >= 0
	case ir.Invalid, ir.Assume:
		return false
	}
	return in.Op < ir.Param && (!in.Op.HasLabel() || uint64(in.Arg) < uint64(labels))
}

// noStep stands for a step that is not there. It is never changed.
var noStep Step

// back returns the step n places before the last, or an Invalid one.
func (c *code) back(n int) *Step {
	if n >= len(c.steps) {
		return &noStep
	}
	return &c.steps[len(c.steps)-1-n]
}

func (c *code) calls(w *ir.Word) bool {
	for i := range c.steps {
		if c.steps[i].Callee == w {
			return true
		}
	}
	return false
}

// throwsNonzero reports whether in is the THROW of "DUP IF THROW".
func (c *code) throwsNonzero(in ir.Instr) bool {
	return c.back(0).Op == ir.JumpZero && c.back(1).Op == ir.Dup && in.Calls(ir.LibThrow)
}

// fuseLiteral uses a literal just before s, and reports whether s has taken its place.
func (c *code) fuseLiteral(s *Step) bool {
	if token := c.back(0).Item().Token(); token != nil && (s.Op == ir.Execute || s.Op == ir.Catch) {
		return c.fuseToken(s, token.Word)
	}
	if c.back(0).Op != ir.Const {
		return false
	}
	n := c.back(0).Arg
	switch s.Op {
	case ir.Pick, ir.FPick, ir.Roll:
		if n < 0 || n > maxLiteral {
			return false
		}
		s.Literal, s.Arg = true, n
	case ir.JumpZero:
		if n != 0 {
			c.steps = c.steps[:len(c.steps)-1]
			return true
		}
		s.Op = ir.Jump
	default:
		s.Stops = n != 0 && s.Calls(ir.LibThrow) || s.Op == ir.Syscall && (n == sysExit || n == sysExitGroup)
		return false
	}
	*c.back(0) = *s
	return true
}

// fuseToken is fuseLiteral for the EXECUTE or CATCH of a token, whose word is nil if it is a closure.
func (c *code) fuseToken(s *Step, w *ir.Word) bool {
	if w == nil || w.Macro {
		return false
	}
	if s.Callee = w; s.Op == ir.Catch {
		return false
	}
	s.Op = ir.Call
	*c.back(0) = *s
	return true
}

// fuseDrop folds a DROP or a 2DROP into the R> or 2R> before it, and reports whether it did.
func (c *code) fuseDrop(in ir.Instr) bool {
	gives := func(n int) bool { return c.back(n).Op == ir.FromR && !c.back(n).Dropped }
	switch {
	case in.Op == ir.Drop && gives(0):
		c.back(0).Dropped = true
	case in.Op == ir.Drop && c.back(0).Dropped && gives(1):
		c.back(1).Dropped = true
	case in.Calls(ir.LibTwoDrop) && gives(0) && gives(1):
		c.back(0).Dropped, c.back(1).Dropped = true, true
	case in.Calls(ir.LibTwoDrop) && c.back(0).Op == ir.Swap && gives(1) && gives(2):
		c.steps = c.steps[:len(c.steps)-1]
		return c.fuseDrop(in)
	default:
		return false
	}
	return true
}

// opSummaries holds what each operation does when nothing more is known about it.
var opSummaries = func() (table [256]Summary) {
	for _, op := range ir.Ops() {
		info := op.Info()
		data := fixed(strings.Count(info.In, "x"), strings.Count(info.Out, "x"))
		float := fixed(strings.Count(info.In, "r"), strings.Count(info.Out, "r"))
		switch op {
		case ir.Execute, ir.Catch:
			data.Unknown, float.Unknown = true, true
		case ir.SPStore:
			data.Unknown = true
		case ir.FPStore:
			float.Unknown = true
		case ir.FDepth, ir.FPick, ir.FPFetch:
			float.Deep = true
		default:
			data.Deep = op.Has(ir.Varies)
		}
		data.Deep, float.Deep = data.Deep || data.Unknown, float.Deep || float.Unknown
		table[op] = Summary{Stacks: [2]Change{data, float}, NoReturn: op == ir.Throw}
	}
	return table
}()

// Step returns what s, a step of body, does.
func (a *Analyzer) Step(body *Body, s *Step) Summary {
	sum, n := opSummaries[s.Op], int(s.Arg)
	switch {
	case s.Op == ir.Call:
		sum = a.nodes[s.Callee].summary
	case s.Op == ir.Catch && s.Callee != nil:
		sum = caught(a.nodes[s.Callee].summary, s.Tested)
	case s.Op == ir.Assume:
		sum = *s.Assumes
	case s.Op == ir.LocalGet:
		sum.Stacks[body.Locals[n].Class] = fixed(0, 1)
	case s.Op == ir.LocalSet:
		sum.Stacks[body.Locals[n].Class] = fixed(1, 0)
	case s.Dropped:
		sum = Summary{}
	case s.Literal && s.Op == ir.Roll:
		sum = Summary{Stacks: [2]Change{ir.Cell: fixed(n+1, n+1)}}
	case s.Literal && s.Op == ir.Pick:
		sum = Summary{Stacks: [2]Change{ir.Cell: fixed(n+1, n+2)}}
	case s.Literal:
		sum = Summary{Stacks: [2]Change{ir.Float: fixed(n+1, n+2)}}
	}
	sum.NoReturn = sum.NoReturn || s.Stops
	return sum
}

// caught returns what CATCH does with the token of a word that does target.
// A THROW restores the depths, so they are known if a return leaves them alone too.
func caught(target Summary, tested bool) Summary {
	var sum Summary
	for class, c := range target.Stacks {
		if c.Unknown || c.In != c.Out && !target.NoReturn && !tested {
			sum.Stacks[class] = unknown
		} else {
			sum.Stacks[class] = Change{In: c.In, Out: c.In, Deep: c.Deep}
		}
	}
	data := &sum.Stacks[ir.Cell]
	data.In, data.Out, data.Sure = data.In+1, data.Out+1, 1
	return sum
}
