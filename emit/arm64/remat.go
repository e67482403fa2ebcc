package arm64

import (
	"forthc/emit/arm64/isa"
)

// Constants are rematerialized: the allocator never spills one, but has it made
// again where it is needed.

// maxInherited is the most blocks, each the only way to the next, that share a copy of a constant.
// With maxLoopBlocks, it keeps the allocator's work in line with a word's size.
const maxInherited = 4

// scopes gives each constant several short lives in place of one long one. The
// allocator decides whether and when, in each, it is really in a register.
type scopes struct {
	f      *function
	copies map[scope]isa.Reg
	starts [][]isa.Reg // by block: the copies that start to live at its end
}

type scope struct {
	constant isa.Reg
	block    *block
	hoisted  bool
}

// rename gives each use of a constant in b its copy.
func (s *scopes) rename(b *block) {
	code := make([]isa.Instr, 0, len(b.code)+len(b.code)/4)
	start := func(r isa.Reg, isNew bool) isa.Reg {
		if isNew {
			code = append(code, isa.Instr{D: r})
		}
		return r
	}
	rename := func(in *isa.Instr) {
		for _, r := range in.Sources() {
			*r = start(s.shared(*r, b))
		}
		if in.Fixed != nil {
			for i, use := range in.Fixed.Uses {
				in.Fixed.Uses[i].Value = start(s.fresh(isa.VirtualReg(use.Value))).Value()
			}
		}
	}
	for i := range b.code {
		rename(&b.code[i])
		code = append(code, b.code[i])
	}
	rename(&b.end)
	for i, r := range b.args {
		b.args[i] = start(s.fresh(r))
	}
	b.code = code
}

// fresh returns a copy of r that lives for one use, if r is a constant.
func (s *scopes) fresh(r isa.Reg) (_ isa.Reg, isNew bool) {
	if !r.IsVirtual() || s.f.virtuals[r.Value()].constant == nil {
		return r, false
	}
	return s.f.newVirtual(s.f.virtuals[r.Value()]), true
}

// shared returns the copy of r that b should use, if r is a constant, and
// whether that starts to live at this use.
func (s *scopes) shared(r isa.Reg, b *block) (_ isa.Reg, isNew bool) {
	if !r.IsVirtual() || s.f.virtuals[r.Value()].constant == nil {
		return r, false
	}
	if before := s.hoistTo(b); before != nil {
		key := scope{r, before, true}
		if s.copies[key] == isa.NoReg {
			s.copies[key], _ = s.fresh(r)
			s.starts[before.index] = append(s.starts[before.index], s.copies[key])
		}
		return s.copies[key], false
	}
	for from, n := b, 0; n < maxInherited; from, n = from.preds[0], n+1 {
		if found := s.copies[scope{r, from, false}]; found != isa.NoReg {
			return found, false
		}
		if len(from.preds) != 1 {
			break
		}
	}
	s.copies[scope{r, b, false}], _ = s.fresh(r)
	return s.copies[scope{r, b, false}], true
}

// hoistTo returns the block, ahead of the loops that b is in, where b's constants start to live; or nil.
func (s *scopes) hoistTo(b *block) *block {
	var outermost *loop
	for l := b.loop; l != nil && l.end-l.header.index <= maxLoopBlocks; l = l.outer {
		outermost = l
	}
	if outermost == nil || !s.f.program.optimize || b.cold && !outermost.header.cold {
		return nil
	}
	if before := outermost.preheader(); before != nil && !s.f.irreducible {
		return before
	}
	if len(s.f.blocks) <= maxLoopBlocks {
		return s.f.blocks[0]
	}
	return nil
}

// rematerializer makes constants where the allocator wants them.
type rematerializer struct {
	f        *function
	literals map[int64]string // the label of each float in the pool
}

// appendConstant appends the instructions that put c in d. They may use x17.
func (r *rematerializer) appendConstant(code []isa.Instr, d isa.Reg, c *constant) []isa.Instr {
	switch {
	case c.symbol != "":
		return append(code, isa.Instr{Op: isa.Adrp, D: d, Symbol: c.symbol}, isa.Instr{Op: isa.AddLow, D: d, A: d, Symbol: c.symbol})
	case c.inSlots:
		return isa.AppendAdd(code, d, isa.LSP, r.f.spillBytes+c.bits)
	case d.IsFloat():
		return r.appendFloat(code, d, c.bits)
	}
	if base, offset := r.f.program.globals.reach(c.bits, isa.IsAddend); base != isa.NoReg && isa.ConstantCost(c.bits) > 1 {
		return append(code, isa.AddImmediate(d, base, offset))
	}
	return isa.AppendConstant(code, d, c.bits)
}

func (r *rematerializer) appendFloat(code []isa.Instr, d isa.Reg, bits int64) []isa.Instr {
	switch {
	case bits == 0:
		return append(code, isa.Instr{Op: isa.Fzero, D: d})
	case isa.IsFloatImmediate(bits):
		return append(code, isa.Instr{Op: isa.FmovImm, D: d, Imm: bits})
	}
	symbol := r.literals[bits]
	if symbol == "" {
		symbol = r.f.newLabel("float")
		r.literals[bits] = symbol
		r.f.pool = append(r.f.pool, literal{symbol, bits})
	}
	return append(code, isa.Instr{Op: isa.LdrLiteral, D: d, E: isa.X17, Symbol: symbol})
}
