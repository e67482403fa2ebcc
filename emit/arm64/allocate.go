package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/regalloc"
)

// allocate replaces the virtual registers with the machine's, and adds the moves that this takes.
// If verify, it proves the result.
func allocate(f *function, verify bool) error {
	problem := describe(f)
	regalloc.Allocate(problem, isa.Target)
	if verify {
		if err := regalloc.Check(problem, isa.Target); err != nil {
			return err
		}
	}
	f.spillBytes = 8 * int64(problem.Slots)
	w := &rewriter{f: f, remat: rematerializer{f: f, literals: map[int64]string{}}}
	for i, b := range f.blocks {
		w.rewrite(b, problem.Blocks[i].Instrs)
	}
	return nil
}

// describe returns f as the allocator sees it. On the way, it puts in the
// blocks' code an isa.None wherever a constant starts to live.
func describe(f *function) *regalloc.Func {
	s := &scopes{f: f, copies: map[scope]isa.Reg{}, starts: make([][]isa.Reg, len(f.blocks))}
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
