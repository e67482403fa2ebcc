package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// constant is a value that can be rebuilt anywhere.
type constant struct {
	class   ir.Class
	inSlots bool // it is the address at offset bits from the word's first slot
	bits    int64
	symbol  string // it is the address of this
}

// Limits on the life of a constant, which keep the allocator's work in line with a word's size.
const (
	maxHoistBlocks = 400 // of the loop that it is hoisted out of
	maxInherited   = 4   // blocks, each the only way to the next, that share it
)

// constant returns the register that stands for c until scopes replaces it.
func (f *function) constant(c constant) isa.Reg {
	if f.constants[c] == isa.NoReg {
		f.constants[c] = f.newVirtual(virtual{class: c.class, constant: &c})
	}
	return f.constants[c]
}

// scopes gives each constant several short lives in place of one long one. The
// allocator decides whether and when, in each, it is really in a register.
type scopes struct {
	*function
	copies map[scope]isa.Reg
	starts [][]isa.Reg // by block: the copies that start to live at its end
}

type scope struct {
	constant isa.Reg
	block    *block
	hoisted  bool
}

// fresh returns a copy of r that lives for one use, if r is a constant.
func (s *scopes) fresh(r isa.Reg) (_ isa.Reg, isNew bool) {
	if !r.IsVirtual() || s.virtuals[r.Value()].constant == nil {
		return r, false
	}
	return s.newVirtual(s.virtuals[r.Value()]), true
}

// shared returns the copy of r that b should use, if r is a constant, and
// whether that starts to live at this use.
func (s *scopes) shared(r isa.Reg, b *block) (_ isa.Reg, isNew bool) {
	if !r.IsVirtual() || s.virtuals[r.Value()].constant == nil {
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
	for l := b.loop; l != nil && l.end-l.header.index <= maxHoistBlocks; l = l.outer {
		outermost = l
	}
	if outermost == nil || !s.opts.Optimize || b.cold && !outermost.header.cold {
		return nil
	}
	if before := outermost.preheader(); before != nil && !s.irreducible {
		return before
	}
	if len(s.blocks) <= maxHoistBlocks {
		return s.blocks[0]
	}
	return nil
}

// preheader returns the only block outside l that jumps to its header, or nil.
func (l *loop) preheader() (only *block) {
	for _, p := range l.header.preds {
		if l.contains(p) {
			continue
		}
		if only != nil {
			return nil
		}
		only = p
	}
	return only
}

// rebuild appends the instructions that put c in d. They may use x17.
func (f *function) rebuild(code []isa.Instr, d isa.Reg, c *constant) []isa.Instr {
	switch {
	case c.symbol != "":
		return append(code, isa.Instr{Op: isa.Adrp, D: d, Symbol: c.symbol}, isa.Instr{Op: isa.AddLow, D: d, A: d, Symbol: c.symbol})
	case c.inSlots:
		return isa.AppendAdd(code, d, isa.LSP, f.spillBytes+c.bits)
	case d.IsFloat():
		return f.rebuildFloat(code, d, c.bits)
	}
	if base, offset := f.fromGlobals(c.bits, isa.IsAddend); base != isa.NoReg && isa.ConstantCost(c.bits) > 1 {
		return append(code, isa.AddImmediate(d, base, offset))
	}
	return isa.AppendConstant(code, d, c.bits)
}

func (f *function) rebuildFloat(code []isa.Instr, d isa.Reg, bits int64) []isa.Instr {
	switch {
	case bits == 0:
		return append(code, isa.Instr{Op: isa.Fzero, D: d})
	case isa.IsFloatImmediate(bits):
		return append(code, isa.Instr{Op: isa.FmovImm, D: d, Imm: bits})
	}
	symbol := f.literals[bits]
	if symbol == "" {
		symbol = f.newLabel("float")
		f.literals[bits] = symbol
		f.routine.pool = append(f.routine.pool, literal{symbol, bits})
	}
	return append(code, isa.Instr{Op: isa.LdrLiteral, D: d, E: isa.X17, Symbol: symbol})
}
