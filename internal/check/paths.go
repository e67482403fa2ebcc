package check

import (
	"slices"

	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/ir"
)

// paths reports the first place where a word's paths meet with different depths.
func (c *checker) paths(body *effect.Body, p *promise) diag.List {
	if p.allowsVarying() || body.Word.Immediate || body.Word.Comment == "" && c.effects.IsFlagged(body.Word) {
		return nil
	}
	for class, change := range c.effects.Summary(body.Word).Stacks {
		if !change.Unknown {
			continue
		}
		conflicts := c.effects.Conflicts(body, ir.Class(class))
		if len(conflicts) == 0 || mayCancel(conflicts) || p.mayCount(conflicts[0]) || laysDown(body, conflicts[0]) {
			continue
		}
		m := describe(body, conflicts[0], nouns[class])
		m.Hint = "if the depth is meant to vary, say so in the stack comment, as in ( n -- x true | false ) or ( n -- i*x )"
		return diag.List{m}
	}
	return nil
}

// mayCancel reports whether the paths part again after the first conflict, and
// so may make up for it, as in "DUP IF 1 SWAP THEN … IF DROP THEN".
func mayCancel(conflicts []effect.Conflict) bool {
	first := conflicts[0]
	return first.To != nil && slices.ContainsFunc(conflicts[1:], func(c effect.Conflict) bool {
		if isLoop(first) {
			return c.To != first.To
		}
		return c.To != first.To && (isLoop(c) || min(c.From.Index, c.Other.Index) >= first.To.Index)
	})
}

// mayCount reports whether c is a loop that p may have counted the iterations of,
// as in ( -- a b c ) for "3 0 DO next LOOP".
func (p *promise) mayCount(c effect.Conflict) bool {
	return isLoop(c) && slices.ContainsFunc(p.stacks[:], func(said *claim) bool {
		return said != nil && (c.Excess > 0 && said.net().most > c.Excess || c.Excess < 0 && said.net().least < c.Excess)
	})
}

// laysDown reports whether c is the loop of a defining word that takes the items of a table.
func laysDown(body *effect.Body, c effect.Conflict) bool {
	creates := func(in ir.Instr) bool { return in.Calls(ir.LibCreate) }
	return isLoop(c) && c.Excess < 0 && slices.ContainsFunc(body.Word.Code, creates)
}

func isLoop(c effect.Conflict) bool { return c.To != nil && c.To.Index <= c.From.Index }

func describe(body *effect.Body, c effect.Conflict, noun string) *diag.Message {
	name := body.Word.Name
	switch {
	case c.To == nil:
		m := warn(c.From.Last().Pos, "%s leaves %s here than at another exit", name, difference(c.Excess, noun))
		m.Related = []diag.Related{{Pos: c.Other.Last().Pos, Text: "the other exit"}}
		return m
	case isLoop(c):
		return warn(c.From.Last().Pos, "each round of this loop in %s leaves %s than it found", name, difference(c.Excess, noun))
	}
	return warn(c.To.Steps[0].Pos, "the branches of %s that meet here differ by %s", name, amount(max(c.Excess, -c.Excess), noun))
}

// returnStack reports a return stack that does not balance. In a word that runs,
// the faults that hold on every path are errors, and are left to lowering.
func returnStack(body *effect.Body, p *promise, runs bool) diag.List {
	for s := range body.Steps() {
		if s.Fault == effect.NoFault || s.Fault == effect.DropsAddress {
			continue
		}
		if runs {
			return nil
		}
		m := s.Message()
		m.Severity = diag.Warning
		return diag.List{m}
	}
	c := body.ReturnConflict
	if c == nil || p.returnStack || p.allowsVarying() || !c.To.Returns || takesBackLater(body, c.To) {
		return nil
	}
	m := describe(body, *c, "return-stack item")
	m.Hint = "each >R needs an R> or RDROP on every path"
	return diag.List{m}
}

// takesBackLater reports whether a branch or a loop after join changes the
// depth of the return stack, and so may make up for a difference at join.
func takesBackLater(body *effect.Body, join *effect.Block) bool {
	return slices.ContainsFunc(body.Blocks[join.Index+1:], func(b *effect.Block) bool {
		net := 0
		for i := range b.Steps {
			c := b.Steps[i].ReturnChange()
			net += c.Out - c.In
		}
		return net < 0 && (b.IsLoopHeader() || b.Last().Op != ir.Exit)
	})
}
