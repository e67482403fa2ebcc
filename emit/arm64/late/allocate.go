package late

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/regalloc"
)

// allocate replaces the virtual registers with the machine's, and adds the moves that this takes.
// It returns the room that spilled values need in the frame. If verify, it proves the result.
func allocate(f *mir.Function, verify bool) (spillBytes int64, _ error) {
	problem := describe(f)
	regalloc.Allocate(problem, isa.Target)
	if verify {
		if err := regalloc.Check(problem, isa.Target); err != nil {
			return 0, err
		}
	}
	spillBytes = 8 * int64(problem.Slots)
	w := newRewriter(f, spillBytes)
	for i, b := range f.Blocks {
		w.rewrite(b, problem.Blocks[i].Instrs)
	}
	return spillBytes, nil
}

// describe returns f as the allocator sees it. On the way, it puts in the
// blocks' code an isa.None wherever a constant starts to live.
func describe(f *mir.Function) *regalloc.Func {
	s := &scopes{f: f, copies: map[scope]isa.Reg{}, starts: make([][]isa.Reg, len(f.Blocks))}
	for _, b := range f.Blocks {
		s.rename(b)
	}
	problem := &regalloc.Func{Blocks: make([]regalloc.Block, len(f.Blocks))}
	for i, b := range f.Blocks {
		for _, r := range s.starts[i] {
			b.Code = append(b.Code, isa.Instr{D: r})
		}
		problem.Blocks[i] = describeBlock(b)
	}
	problem.Values = make([]regalloc.ValueInfo, len(f.Virtuals))
	for i, v := range f.Virtuals {
		problem.Values[i] = regalloc.ValueInfo{Class: regalloc.Class(v.Class), Constant: v.Constant != nil}
	}
	return problem
}

func describeBlock(b *mir.Block) regalloc.Block {
	d := regalloc.Block{Freq: b.Freq, Instrs: make([]regalloc.Instr, len(b.Code)+1)}
	if b.IsHeader() {
		d.LoopEnd = b.Loop.End
	}
	for _, s := range b.Succs {
		d.Succs = append(d.Succs, s.Index)
	}
	for _, r := range b.Params {
		d.Params = append(d.Params, r.Value())
	}
	for _, r := range b.Args {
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
		if in := b.At(i); in.Fixed != nil {
			d.Instrs[i] = regalloc.Instr{Fixed: true, Uses: in.Fixed.Uses, Defs: in.Fixed.Defs, Clobbers: in.Fixed.Clobbers}
		} else {
			d.Instrs[i] = regalloc.Instr{Uses: operands(in.A, in.B, in.C), Defs: operands(in.D)}
		}
	}
	return d
}
