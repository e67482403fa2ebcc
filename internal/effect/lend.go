package effect

import (
	"slices"

	"forthc/ir"
)

// Some tokens work on the return stack of the word that executes them: those of
// I, >R and EXIT, and any that is made at run time. In a program that has such
// borrowers, every token is run with one more cell on the return stack in memory.
//
// A word that lends its items puts them under that cell, which holds the address
// where they end. Any other caller gives 0, and a borrower then throws. A borrower
// that puts 0 back has its caller exit. borrow.go and RUN-THREAD are the other side.

func hasBorrowers(p *ir.Program) bool {
	return p.Part.Lends || slices.ContainsFunc(p.Tokens, func(t *ir.Object) bool {
		return t.Word != nil && (t.Word.Macro || t.Word.Is(ir.LibRunThread))
	})
}

// mayBorrow reports whether s can run a borrower.
func (a *Analyzer) mayBorrow(s *Step) bool {
	switch {
	case !a.lends:
		return false
	case s.Callee == nil:
		return s.Op == ir.Execute || s.Op == ir.Catch
	case s.Callee.Transparent: // unless its targets are known
		return slices.ContainsFunc(a.nodes[s.Callee].code.steps, func(in Step) bool {
			return in.Op == ir.Execute || in.Op == ir.Call && !in.Callee.HasReturnAddress()
		})
	}
	return s.Callee.Macro
}

// Withholds reports whether s, a step of body, must tell a borrower that it gets nothing.
func (a *Analyzer) Withholds(body *Body, s *Step) bool {
	return !s.Lends && !body.Word.Transparent && a.mayBorrow(s)
}

// lend has n lend its items to the tokens that it executes, and reports whether its code has changed.
// The library's items are its own affair. So are those of a word that has moved its return address.
func (a *Analyzer) lend(n *node) bool {
	w, c := n.word, &n.code
	lends := func(s Step) bool { return s.Op != ir.Catch && s.Via == nil && !s.Lends && a.mayBorrow(&s) }
	if n.body == nil || n.body.Leaves || n.body.Carries || w.Library || w.Startup || !w.HasReturnAddress() ||
		!slices.ContainsFunc(c.steps, lends) {
		return false
	}
	steps, base := c.steps, c.addBase(w)
	c.steps = []Step{steps[0].as(ir.RPFetch, 0), steps[0].as(ir.LocalSet, base)}
	var exits []Step
	for _, s := range steps {
		if !lends(s) {
			c.steps = append(c.steps, s)
			continue
		}
		leave, exit := c.reserve(1), s.as(ir.Exit, 0)
		s.Lends, exit.Unwound = true, true
		c.steps = append(c.steps, s.as(ir.LocalGet, base), s.as(ir.ToR, 0), s, s.as(ir.FromR, 0), s.as(ir.JumpZero, leave))
		exits = append(append(append(exits, s.as(ir.Label, leave)), c.epilogue...), exit)
	}
	c.steps = append(c.steps, exits...)
	return true
}

// addBase returns a new local, for the address where the lent items end.
func (c *code) addBase(w *ir.Word) int64 {
	c.locals = append(slices.Clip(c.locals), &ir.Local{Name: "(base)", Pos: w.Pos})
	return int64(len(c.locals) - 1)
}
