package late

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// Constants are rematerialized: the allocator never spills one, but has it made
// again where it is needed.

// maxInherited is the most blocks, each the only way to the next, that share a copy of a constant.
// With mir.MaxLoopBlocks, it keeps the allocator's work in line with a word's size.
const maxInherited = 4

// scopes gives each constant several short lives in place of one long one. The
// allocator decides whether and when, in each, it is really in a register.
type scopes struct {
	f      *mir.Function
	copies map[scope]isa.Reg
	starts [][]isa.Reg // by block: the copies that start to live at its end
}

type scope struct {
	constant isa.Reg
	block    *mir.Block
	hoisted  bool
}

// rename gives each use of a constant in b its copy.
func (s *scopes) rename(b *mir.Block) {
	code := make([]isa.Instr, 0, len(b.Code)+len(b.Code)/4)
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
	for i := range b.Code {
		rename(&b.Code[i])
		code = append(code, b.Code[i])
	}
	rename(&b.Terminator)
	for i, r := range b.Args {
		b.Args[i] = start(s.fresh(r))
	}
	b.Code = code
}

// fresh returns a copy of r that lives for one use, if r is a constant.
func (s *scopes) fresh(r isa.Reg) (_ isa.Reg, isNew bool) {
	if !r.IsVirtual() || s.f.Virtuals[r.Value()].Constant == nil {
		return r, false
	}
	return s.f.NewVirtual(s.f.Virtuals[r.Value()]), true
}

// shared returns the copy of r that b should use, if r is a constant, and
// whether that starts to live at this use.
func (s *scopes) shared(r isa.Reg, b *mir.Block) (_ isa.Reg, isNew bool) {
	if !r.IsVirtual() || s.f.Virtuals[r.Value()].Constant == nil {
		return r, false
	}
	if before := s.hoistTo(b); before != nil {
		key := scope{r, before, true}
		if s.copies[key] == isa.NoReg {
			s.copies[key], _ = s.fresh(r)
			s.starts[before.Index] = append(s.starts[before.Index], s.copies[key])
		}
		return s.copies[key], false
	}
	for from, n := b, 0; n < maxInherited; from, n = from.Preds[0], n+1 {
		if found := s.copies[scope{r, from, false}]; found != isa.NoReg {
			return found, false
		}
		if len(from.Preds) != 1 {
			break
		}
	}
	s.copies[scope{r, b, false}], _ = s.fresh(r)
	return s.copies[scope{r, b, false}], true
}

// hoistTo returns the block, ahead of the loops that b is in, where b's constants start to live; or nil.
func (s *scopes) hoistTo(b *mir.Block) *mir.Block {
	var outermost *mir.Loop
	for l := b.Loop; l != nil && l.End-l.Header.Index <= mir.MaxLoopBlocks; l = l.Outer {
		outermost = l
	}
	if outermost == nil || !s.f.Program.Optimize || b.Cold && !outermost.Header.Cold {
		return nil
	}
	if before := outermost.Preheader(); before != nil && !s.f.Irreducible {
		return before
	}
	if len(s.f.Blocks) <= mir.MaxLoopBlocks {
		return s.f.Blocks[0]
	}
	return nil
}

// rematerialize appends the instructions that put c in d. They may use x17.
func (w *rewriter) rematerialize(code []isa.Instr, d isa.Reg, c *mir.Constant) []isa.Instr {
	switch {
	case c.Symbol != "":
		return append(code, isa.Instr{Op: isa.Adrp, D: d, Symbol: c.Symbol}, isa.Instr{Op: isa.AddLow, D: d, A: d, Symbol: c.Symbol})
	case c.InSlots:
		return isa.AppendAdd(code, d, isa.LSP, w.spillBytes+c.Bits)
	case d.IsFloat():
		return w.rematerializeFloat(code, d, c.Bits)
	}
	if base, offset := w.f.Program.Globals.Reach(c.Bits, isa.IsAddend); base != isa.NoReg && isa.ConstantCost(c.Bits) > 1 {
		return append(code, isa.AddImmediate(d, base, offset))
	}
	return isa.AppendConstant(code, d, c.Bits)
}

func (w *rewriter) rematerializeFloat(code []isa.Instr, d isa.Reg, bits int64) []isa.Instr {
	switch {
	case bits == 0:
		return append(code, isa.Instr{Op: isa.Fzero, D: d})
	case isa.IsFloatImmediate(bits):
		return append(code, isa.Instr{Op: isa.FmovImm, D: d, Imm: bits})
	}
	symbol := w.literals[bits]
	if symbol == "" {
		symbol = w.f.NewLabel("float")
		w.literals[bits] = symbol
		w.f.Pool = append(w.f.Pool, mir.Literal{Symbol: symbol, Bits: bits})
	}
	return append(code, isa.Instr{Op: isa.LdrLiteral, D: d, E: isa.X17, Symbol: symbol})
}
