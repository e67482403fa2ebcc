// Package dispatch does devirtualization: it turns EXECUTE into direct calls,
// where it can prove which tokens may arrive.
//
// A Program goes in. Out comes an effect.Analyzer that reads each such EXECUTE as
// a choice among calls (site.go, rewrite.go). So DEFERs, tables of tokens and words that take a
// token get known effects, keep their items in registers, and can be inlined.
//
// The proof is a points-to analysis (pointsto.go). It makes constraints of the code
// (walk.go) and solves them (solve.go), following tokens and addresses through the
// stacks, locals and memory. That needs the effects, which need the targets. So the
// targets are first guessed, by an optimistic analysis that ignores what it loses
// track of. A sound one then runs over the code that the guess gives. If it brings
// each site only tokens that were guessed, then by induction no run brings another.
//
// A site that stays open still tests for the tokens that are likely, and calls those directly (likely.go).
package dispatch

import (
	"forthc/internal/effect"
	"forthc/ir"
)

// The most rounds of each kind. A guess takes one for each level of tokens that execute tokens.
const (
	maxGuesses = 4
	maxProofs  = 4
)

// Resolve returns an Analyzer of p that sees through all the EXECUTEs that it can.
func Resolve(p *ir.Program) *effect.Analyzer {
	if !usesTokens(p) {
		return effect.For(p)
	}
	d := newDevirtualizer(p)
	effects := d.prove()
	if d.predict(effects) {
		return d.analyzer()
	}
	if !d.anyResolved() {
		return effect.For(p)
	}
	return effects
}

// prove gives the sites the targets that it can prove, and returns an Analyzer of the code that they then stand for.
func (d *devirtualizer) prove() *effect.Analyzer {
	effects := d.analyzer()
	for range maxGuesses {
		if !d.revise(d.follow(effects, guessing)) {
			break
		}
		effects = d.analyzer()
	}
	for range maxProofs {
		if !d.anyResolved() {
			d.openAll()
			return effects
		}
		if !d.revise(d.follow(effects, proving)) {
			return effects
		}
		effects = d.analyzer()
	}
	d.openAll()
	return d.analyzer()
}

// usesTokens reports whether p has tokens of its own, or executes any. The
// library's hooks alone are not worth the time.
func usesTokens(p *ir.Program) bool {
	for _, t := range p.Tokens {
		if t.Word != nil && !t.Word.Library {
			return true
		}
	}
	for _, w := range p.Words {
		for i := range w.Code {
			if !w.Library && (isIndirect(w.Code, i) || isPerform(w.Code[i])) {
				return true
			}
		}
	}
	return false
}

// isIndirect reports whether code[i] runs a token that is not a literal.
func isIndirect(code []ir.Instr, i int) bool {
	return (code[i].Op == ir.Execute || code[i].Op == ir.Catch) && (i == 0 || code[i-1].Op != ir.Const && code[i-1].Op != ir.Addr)
}
