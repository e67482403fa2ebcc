package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
	"forthc/regalloc"
)

// virtual describes a value that awaits a register.
type virtual struct {
	class    ir.Class
	local    *ir.Local
	constant *constant
}

func (f *function) newVirtual(v virtual) isa.Reg {
	f.virtuals = append(f.virtuals, v)
	return isa.FirstVirtual + isa.Reg(len(f.virtuals)-1)
}

// allocate replaces the virtual registers with the machine's, and adds the moves that this takes.
func (f *function) allocate() error {
	problem := f.describe()
	regalloc.Allocate(problem, isa.Target)
	if f.opts.Verify {
		if err := regalloc.Check(problem, isa.Target); err != nil {
			return err
		}
	}
	f.spillBytes = 8 * int64(problem.Slots)
	for i, b := range f.blocks {
		f.rewrite(b, problem.Blocks[i].Instrs)
	}
	return nil
}

// describe returns f as the allocator sees it. On the way, it puts in the
// blocks' code an opNone wherever a constant starts to live.
func (f *function) describe() *regalloc.Func {
	s := &scopes{function: f, copies: map[scope]isa.Reg{}, starts: make([][]isa.Reg, len(f.blocks))}
	for _, b := range f.blocks {
		s.rename(b)
	}
	problem := &regalloc.Func{Blocks: make([]regalloc.Block, len(f.blocks))}
	for i, b := range f.blocks {
		for _, r := range s.starts[i] {
			b.code = append(b.code, isa.Instr{D: r})
		}
		problem.Blocks[i] = describeBlock(b)
	}
	problem.Values = make([]regalloc.ValueInfo, len(f.virtuals))
	for i, v := range f.virtuals {
		problem.Values[i] = regalloc.ValueInfo{Class: regalloc.Class(v.class), Constant: v.constant != nil}
	}
	return problem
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

func describeBlock(b *block) regalloc.Block {
	d := regalloc.Block{Freq: b.freq, Instrs: make([]regalloc.Instr, len(b.code)+1)}
	if b.isHeader() {
		d.LoopEnd = b.loop.end
	}
	for _, s := range b.succs {
		d.Succs = append(d.Succs, s.index)
	}
	for _, r := range b.params {
		d.Params = append(d.Params, r.Value())
	}
	for _, r := range b.args {
		d.Args = append(d.Args, r.Value())
	}
	pool := make([]regalloc.Operand, 0, 4*len(d.Instrs))
	operands := func(regs ...isa.Reg) []regalloc.Operand {
		start := len(pool)
		for _, r := range regs {
			if r.IsVirtual() {
				pool = append(pool, regalloc.Operand{Value: r.Value()})
			}
		}
		return pool[start:len(pool):len(pool)]
	}
	for i := range d.Instrs {
		if in := b.at(i); in.Fixed != nil {
			d.Instrs[i] = regalloc.Instr{Fixed: true, Uses: in.Fixed.Uses, Defs: in.Fixed.Defs, Clobbers: in.Fixed.Clobbers}
		} else {
			d.Instrs[i] = regalloc.Instr{Uses: operands(in.A, in.B, in.C), Defs: operands(in.D)}
		}
	}
	return d
}

// at returns b's instruction i, of which the last is its end.
func (b *block) at(i int) *isa.Instr {
	if i == len(b.code) {
		return &b.end
	}
	return &b.code[i]
}

// rewrite applies the allocator's decisions to b.
func (f *function) rewrite(b *block, allocated []regalloc.Instr) {
	code := make([]isa.Instr, 0, len(b.code))
	for i := range allocated {
		in, start := b.at(i), len(code)
		for _, m := range allocated[i].Before {
			code = f.appendMove(code, m)
		}
		if in.Op != isa.None {
			f.assign(in, &allocated[i])
			if in != &b.end {
				code = f.appendExpanded(code, *in)
			}
		}
		for j := range code[start:] {
			code[start+j].Site = in.Site
		}
	}
	b.code = code
}

func (f *function) assign(in *isa.Instr, allocated *regalloc.Instr) {
	for _, o := range allocated.Uses {
		f.noteHome(o.Value, regalloc.Place{Index: int32(o.Reg)})
	}
	if in.D.IsVirtual() {
		in.D = isa.MachineReg(allocated.Defs[0].Reg)
	}
	uses := allocated.Uses
	for _, r := range in.Sources() {
		if r.IsVirtual() {
			*r, uses = isa.MachineReg(uses[0].Reg), uses[1:]
		}
	}
}

// noteHome records, for the listing, a place where a local's value is.
func (f *function) noteHome(v regalloc.Value, p regalloc.Place) {
	h := home{local: f.virtuals[v].local}
	if h.local == nil {
		return
	}
	if p.Kind == regalloc.InSlot {
		h.offset = 8 * int(p.Index)
	} else {
		h.reg = isa.MachineReg(regalloc.Reg(p.Index))
	}
	f.homes = append(f.homes, h)
}

func (f *function) appendMove(code []isa.Instr, m regalloc.Move) []isa.Instr {
	from, to := isa.MachineReg(regalloc.Reg(m.From.Index)), isa.MachineReg(regalloc.Reg(m.To.Index))
	switch {
	case m.From.Kind == regalloc.Rebuilt:
		return f.rebuild(code, to, f.virtuals[m.From.Index].constant)
	case m.From.Kind == regalloc.InSlot:
		return appendSpill(code, isa.Instr{Op: isa.Ldr, D: to, A: isa.LSP, Imm: 8 * int64(m.From.Index)})
	case m.To.Kind == regalloc.InSlot:
		f.noteHome(m.Value, m.To)
		return appendSpill(code, isa.Instr{Op: isa.Str, C: from, A: isa.LSP, Imm: 8 * int64(m.To.Index)})
	}
	return append(code, isa.Copy(to, from, to.IsFloat() || from.IsFloat()))
}

// appendSpill appends a load or a store in the frame. Both scratch registers
// may be in use, so for a far one it moves x9 there and back.
func appendSpill(code []isa.Instr, in isa.Instr) []isa.Instr {
	far := in.Imm &^ 0x7fff
	if far == 0 {
		return append(code, in)
	}
	in.Imm -= far
	return isa.AppendAdd(append(isa.AppendAdd(code, isa.LSP, isa.LSP, far), in), isa.LSP, isa.LSP, -far)
}

// appendExpanded appends the real instructions that in stands for. They may use x16.
func (f *function) appendExpanded(code []isa.Instr, in isa.Instr) []isa.Instr {
	if in.InSlots {
		in.Imm += f.spillBytes
	}
	switch {
	case in.Op == isa.Entry, in.Op == isa.Mov && in.D == in.B:
		return code
	case in.Op == isa.Blr:
		code = append(code, isa.Instr{Op: isa.Ldr, D: isa.X16, A: isa.X0, Imm: ir.TokenCode})
	case in.Is(isa.Loads|isa.Stores) && !in.Op.Holds(in.Imm, isa.OffsetOnly):
		code = isa.AppendConstant(code, isa.X16, in.Imm)
		in.B, in.Imm = isa.X16, 0
	}
	return append(code, in)
}
