package effect

import (
	"math"

	"forthc/internal/diag"
	"forthc/ir"
)

// A borrower (lend.go) throws if it is not lent enough. Where the text shows
// which token runs and where, that is an error of the build instead.

// loan is a place that runs a token, and how many items it lends; none if it withholds.
type loan struct {
	step  *Step
	items int
}

const withheld = -1

// misfits collects, from the code that can run, where borrowers go and what each place lends.
type misfits struct {
	*Analyzer
	pushes  bool                  // some borrower adds items, which no count includes
	atEntry map[*ir.Word]loan     // of the words that start by executing their argument
	byDefer map[ir.Item]loan      // the largest, by the address of the cell
	stored  map[ir.Item][]ir.Item // the literals that are stored there
	errors  diag.List
}

// Misfits returns an error for each place that is given a borrower which cannot work there.
func (a *Analyzer) Misfits(bodies []*Body) diag.List {
	if !a.lends {
		return nil
	}
	m := &misfits{Analyzer: a, atEntry: map[*ir.Word]loan{}, byDefer: map[ir.Item]loan{}, stored: map[ir.Item][]ir.Item{}}
	for _, t := range a.program.Tokens {
		m.pushes = m.pushes || t.Word != nil && t.Word.Macro && !t.Word.Is(ir.LibExit) && needs(t.Word) == 0
	}
	for _, body := range bodies {
		m.findLoans(body)
	}
	for _, body := range bodies {
		m.findLiterals(body)
	}
	for _, o := range a.program.Objects {
		if l, runs := m.byDefer[o.At(0)]; runs && o.Kind == ir.DeferObject {
			initial, _ := a.program.Initial(o.Body, 8)
			for _, xt := range append(m.stored[o.At(0)], initial) {
				m.try(xt, l)
			}
		}
	}
	return m.errors
}

// needs returns how many items a macro is sure to touch.
func needs(w *ir.Word) (most int) {
	depth := 0
	for _, in := range w.Code {
		if in.Op.HasLabel() {
			break
		}
		c := (&Step{Instr: in}).ReturnChange()
		most, depth = max(most, c.In-depth), depth+c.Out-c.In
	}
	return most
}

func (m *misfits) findLoans(body *Body) {
	depths := body.returnDepths()
	for _, b := range body.Blocks {
		depth := depths[b.Index]
		for i := range b.Steps {
			s, before := &b.Steps[i], b.Steps[:i]
			switch {
			case s.Lends && depth < 0:
				m.addLoan(body, b, before[:i-2], loan{s, math.MaxInt})
			case s.Lends:
				m.addLoan(body, b, before[:i-2], loan{s, depth - 1})
			case m.Withholds(body, s):
				m.addLoan(body, b, before, loan{s, withheld})
			}
			if c := s.ReturnChange(); c.Unknown {
				depth = uncounted
			} else if depth >= 0 {
				depth += c.Out - c.In
			}
		}
	}
}

// addLoan looks at the steps before l in its block, for where its token comes from.
func (m *misfits) addLoan(body *Body, b *Block, before []Step, l loan) {
	switch c := (&code{steps: before}); {
	case l.step.Op == ir.Call:
	case c.back(0).Op == ir.Addr:
		m.try(c.back(0).Item(), l)
	case c.back(0).Op == ir.Load64 && c.back(1).Op == ir.Addr:
		cell := c.back(1).Item()
		if old, known := m.byDefer[cell]; !known || l.items > old.items {
			m.byDefer[cell] = l
		}
	case b.Index == 0 && (len(before) == 0 || len(before) == 2 && before[0].Op == ir.RPFetch):
		m.atEntry[body.Word] = l
	}
}

func (m *misfits) findLiterals(body *Body) {
	for _, b := range body.Blocks {
		for i := range b.Steps {
			c := &code{steps: b.Steps[:i+1]}
			if c.back(1).Op != ir.Addr {
				continue
			}
			s, operand := c.back(0), c.back(1).Item()
			if l, runs := m.atEntry[s.Callee]; runs && s.Op == ir.Call {
				m.try(operand, l)
			} else if s.Op == ir.Store64 && c.back(2).Op == ir.Addr {
				m.stored[operand] = append(m.stored[operand], c.back(2).Item())
			}
		}
	}
}

// try reports xt if it is a borrower that needs more than l.
func (m *misfits) try(xt ir.Item, l loan) {
	t := xt.Token()
	if t == nil || t.Word == nil || !t.Word.Macro || needs(t.Word) <= l.items || m.pushes && l.items != withheld {
		return
	}
	e := diag.Errorf(l.step.Pos, "the token of `%s` is executed here, and works on a part of the return stack that is out of its reach", t.Word.Name)
	e.Hint = "it can reach the items of the definition that executes it, but no return address, and nothing from top-level code or CATCH"
	m.errors = append(m.errors, e)
}
