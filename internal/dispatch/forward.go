package dispatch

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// forwarder is a word that works out a token and ends by executing it, as the word of a method does.
// Its depth varies, so its callers would pass all items through memory. Instead they call its head, and
// test the token themselves. Their general call is of its tail, so that a token which works on
// the return stack still finds none of their items.
type forwarder struct {
	head, tail *ir.Word // its code before the EXECUTE, and from there on
	likely     []uint64
}

// findForwarders splits each forwarder that has likely targets.
func (d *devirtualizer) findForwarders(effects *effect.Analyzer) {
	d.forwarders = map[*ir.Word]*forwarder{}
	for _, s := range d.sites {
		if len(s.likely) == 0 || !d.forwards(s.word, effects) {
			continue
		}
		code := d.code[s.word]
		end := len(code) - 2
		d.forwarders[s.word] = &forwarder{
			head:   d.part(s.word, append(code[:end:end], code[end+1])),
			tail:   d.part(s.word, []ir.Instr{{Op: ir.Execute, Pos: code[end].Pos}, code[end+1]}),
			likely: s.likely,
		}
	}
}

// forwards reports whether w always ends in its only EXECUTE, and by then needs no frame.
func (d *devirtualizer) forwards(w *ir.Word, effects *effect.Analyzer) bool {
	code := d.code[w]
	end := len(code) - 2
	stays := func(in ir.Instr) bool {
		switch in.Op {
		case ir.Exit, ir.Execute, ir.LocalAddr, ir.LPFetch:
			return true
		case ir.Call:
			return in.Callee == w || !in.Callee.HasReturnAddress() || effects.Of(in.Callee).Varies
		}
		return false
	}
	return code[end].Op == ir.Execute && effects.Body(w) != nil && !usesReturnAddress(effects.Body(w)) &&
		effects.Body(w).ReturnConflict == nil && !slices.ContainsFunc(code[:end], stays)
}

// part returns a word with w's name and some of its code.
func (d *devirtualizer) part(w *ir.Word, code []ir.Instr) *ir.Word {
	part := *w
	d.lastID++
	part.ID, part.Code, d.code[&part] = d.lastID, code, code
	return &part
}
