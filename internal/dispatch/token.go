package dispatch

import (
	"forthc/internal/effect"
	"forthc/ir"
)

// callable returns the tokens that a call can stand in for: those of words, and
// the closures of words. A closure does not count if a DOES> may change it, as one
// can where the program has a dictionary, or where start-up code names the field.
func callable(p *ir.Program) map[uint64]bool {
	tokens, changes, dictionary := map[uint64]bool{}, map[uint64]bool{}, effect.HasDictionary(p)
	for _, w := range p.Words {
		for _, in := range w.Code {
			if xt := record(in.Arg); in.Op == ir.Const && xt != 0 && xt != uint64(in.Arg) {
				changes[xt] = true
			}
		}
	}
	for _, t := range p.Tokens {
		runs := &t
		if t.Word == nil && !dictionary && !changes[t.Addr] {
			runs = p.TokenAt(p.Initial(t.Addr+ir.TokenAction, 8))
		}
		tokens[t.Addr] = runs != nil && runs.Word != nil && !runs.Word.Macro
	}
	return tokens
}

// deferAccess returns the operation on its token's body that code[i] comes to, if it is
// DEFER@ or DEFER! of a literal. Left as it is, it would let the token and its cell escape.
func (d *devirtualizer) deferAccess(code []ir.Instr, i int) (op ir.Op, ok bool) {
	switch {
	case i == 0 || code[i].Op != ir.Call || code[i-1].Op != ir.Const || !d.callable[uint64(code[i-1].Arg)]:
	case code[i].Calls(ir.LibDeferFetch):
		return ir.Load64, true
	case code[i].Calls(ir.LibDeferStore):
		return ir.Store64, true
	}
	return op, false
}

// record returns the address of the token record that n points into, or 0.
func record(n int64) uint64 {
	if n < ir.TokenBase || n >= ir.TextBase {
		return 0
	}
	return uint64(n) &^ (ir.TokenSize - 1)
}

// escapeToken notes that xt may be executed anywhere, and its record read.
func (pt *pointsTo) escapeToken(xt uint64) {
	t := pt.program.TokenAt(xt)
	if t == nil || pt.escaped[xt] {
		return
	}
	pt.escaped[xt] = true
	if t.Word != nil {
		pt.escapeWord(t.Word)
	}
	for field := uint64(0); field < ir.TokenSize; field += 8 {
		pt.escape(pt.literal(int64(pt.program.Initial(xt+field, 8))))
	}
}

// escapeTokens lets every token escape.
func (pt *pointsTo) escapeTokens() {
	for _, t := range pt.program.Tokens {
		pt.escapeToken(t.Addr)
	}
}
