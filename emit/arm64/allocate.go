package arm64

import (
	"forthc/ir"
	"forthc/regalloc"
)

// virtual describes a value that awaits a register.
type virtual struct {
	class    ir.Class
	local    *ir.Local
	constant *constant
}

func (f *function) newVirtual(v virtual) reg {
	f.virtuals = append(f.virtuals, v)
	return firstVirtual + reg(len(f.virtuals)-1)
}

func (r reg) value() regalloc.Value { return regalloc.Value(r - firstVirtual) }

func virtualReg(v regalloc.Value) reg { return firstVirtual + reg(v) }

// allocate replaces the virtual registers with the machine's, and adds the moves that this takes.
func (f *function) allocate() error {
	problem := f.describe()
	regalloc.Allocate(problem, target)
	if f.opts.Verify {
		if err := regalloc.Check(problem, target); err != nil {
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
	s := &scopes{function: f, copies: map[scope]reg{}, starts: make([][]reg, len(f.blocks))}
	for _, b := range f.blocks {
		s.rename(b)
	}
	problem := &regalloc.Func{Blocks: make([]regalloc.Block, len(f.blocks))}
	for i, b := range f.blocks {
		for _, r := range s.starts[i] {
			b.code = append(b.code, instr{d: r})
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
	code := make([]instr, 0, len(b.code)+len(b.code)/4)
	start := func(r reg, isNew bool) reg {
		if isNew {
			code = append(code, instr{d: r})
		}
		return r
	}
	rename := func(in *instr) {
		for _, r := range in.sources() {
			*r = start(s.shared(*r, b))
		}
		if in.fixed != nil {
			for i, use := range in.fixed.uses {
				in.fixed.uses[i].Value = start(s.fresh(virtualReg(use.Value))).value()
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
		d.Params = append(d.Params, r.value())
	}
	for _, r := range b.args {
		d.Args = append(d.Args, r.value())
	}
	pool := make([]regalloc.Operand, 0, 4*len(d.Instrs))
	operands := func(regs ...reg) []regalloc.Operand {
		start := len(pool)
		for _, r := range regs {
			if r.isVirtual() {
				pool = append(pool, regalloc.Operand{Value: r.value()})
			}
		}
		return pool[start:len(pool):len(pool)]
	}
	for i := range d.Instrs {
		if in := b.at(i); in.fixed != nil {
			d.Instrs[i] = regalloc.Instr{Fixed: true, Uses: in.fixed.uses, Defs: in.fixed.defs, Clobbers: in.fixed.clobbers}
		} else {
			d.Instrs[i] = regalloc.Instr{Uses: operands(in.a, in.b, in.c), Defs: operands(in.d)}
		}
	}
	return d
}

// at returns b's instruction i, of which the last is its end.
func (b *block) at(i int) *instr {
	if i == len(b.code) {
		return &b.end
	}
	return &b.code[i]
}

// rewrite applies the allocator's decisions to b.
func (f *function) rewrite(b *block, allocated []regalloc.Instr) {
	code := make([]instr, 0, len(b.code))
	for i := range allocated {
		in, start := b.at(i), len(code)
		for _, m := range allocated[i].Before {
			code = f.appendMove(code, m)
		}
		if in.op != opNone {
			f.assign(in, &allocated[i])
			if in != &b.end {
				code = f.appendExpanded(code, *in)
			}
		}
		for j := range code[start:] {
			code[start+j].site = in.site
		}
	}
	b.code = code
}

func (f *function) assign(in *instr, allocated *regalloc.Instr) {
	for _, o := range allocated.Uses {
		f.noteHome(o.Value, regalloc.Place{Index: int32(o.Reg)})
	}
	if in.d.isVirtual() {
		in.d = machineReg(allocated.Defs[0].Reg)
	}
	uses := allocated.Uses
	for _, r := range in.sources() {
		if r.isVirtual() {
			*r, uses = machineReg(uses[0].Reg), uses[1:]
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
		h.register = machineReg(regalloc.Reg(p.Index)).String()
	}
	f.homes = append(f.homes, h)
}

func (f *function) appendMove(code []instr, m regalloc.Move) []instr {
	from, to := machineReg(regalloc.Reg(m.From.Index)), machineReg(regalloc.Reg(m.To.Index))
	switch {
	case m.From.Kind == regalloc.Rebuilt:
		return f.rebuild(code, to, f.virtuals[m.From.Index].constant)
	case m.From.Kind == regalloc.InSlot:
		return appendSpill(code, instr{op: opLdr, d: to, a: lsp, imm: 8 * int64(m.From.Index)})
	case m.To.Kind == regalloc.InSlot:
		f.noteHome(m.Value, m.To)
		return appendSpill(code, instr{op: opStr, c: from, a: lsp, imm: 8 * int64(m.To.Index)})
	}
	return append(code, move(to, from, to.isFloat() || from.isFloat()))
}

// appendSpill appends a load or a store in the frame. Both scratch registers
// may be in use, so for a far one it moves x9 there and back.
func appendSpill(code []instr, in instr) []instr {
	far := in.imm &^ 0x7fff
	if far == 0 {
		return append(code, in)
	}
	in.imm -= far
	return appendAdd(append(appendAdd(code, lsp, lsp, far), in), lsp, lsp, -far)
}

// appendExpanded appends the real instructions that in stands for. They may use x16.
func (f *function) appendExpanded(code []instr, in instr) []instr {
	if in.inSlots {
		in.imm += f.spillBytes
	}
	switch {
	case in.op == opArrive, in.op == opMov && in.d == in.b:
		return code
	case in.op == opBlr:
		code = append(code, instr{op: opLdr, d: x16, a: x0, imm: ir.TokenCode})
	case in.is(loads|stores) && !in.op.holds(in.imm, offsetOnly):
		code = appendConstant(code, x16, in.imm)
		in.b, in.imm = x16, 0
	}
	return append(code, in)
}
