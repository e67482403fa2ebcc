package dispatch

import (
	"forthc/internal/effect"
	"forthc/ir"
)

// callable returns the tokens that a call can stand in for: those of words, and
// the closures of words. A closure does not count if a DOES> may change it, as one
// can where the program has a dictionary, where start-up code names the field, or in an earlier part.
func callable(p *ir.Program) map[*ir.Object]bool {
	tokens, changes, dictionary := map[*ir.Object]bool{}, map[*ir.Object]bool{}, effect.HasDictionary(p)
	for _, w := range p.Words {
		for _, in := range w.Code {
			if in.Op == ir.Addr && in.Origin.Kind == ir.TokenObject && in.Item().Token() == nil {
				changes[in.Origin] = true
			}
		}
	}
	for _, t := range p.Tokens {
		runs := t
		if t.Word == nil && !dictionary && !changes[t] && (!t.Escaped || p.Part.Kind != ir.Later) {
			runs = p.Field(t, ir.TokenAction).Token()
		}
		tokens[t] = runs != nil && runs.Word != nil && !runs.Word.Macro
	}
	return tokens
}

// deferAccess returns the operation on its token's body that code[i] comes to, if it is
// DEFER@ or DEFER! of a literal. Left as it is, it would let the token and its cell escape.
func (d *devirtualizer) deferAccess(code []ir.Instr, i int) (op ir.Op, ok bool) {
	switch {
	case i == 0 || code[i].Op != ir.Call || !d.callable[code[i-1].Item().Token()]:
	case code[i].Calls(ir.LibDeferFetch):
		return ir.Load64, true
	case code[i].Calls(ir.LibDeferStore):
		return ir.Store64, true
	}
	return op, false
}

// escapeTokens lets every token escape.
func (pt *pointsTo) escapeTokens() {
	for _, t := range pt.program.Tokens {
		pt.escaped.Add(t)
	}
}
