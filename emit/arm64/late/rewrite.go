package late

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
	"forthc/regalloc"
)

// rewriter applies the allocator's decisions to a function.
type rewriter struct {
	f          *mir.Function
	spillBytes int64            // where the word's slots start in its frame
	literals   map[int64]string // the label of each float in the pool
}

func newRewriter(f *mir.Function, spillBytes int64) *rewriter {
	return &rewriter{f: f, spillBytes: spillBytes, literals: map[int64]string{}}
}

// rewrite applies the allocator's decisions to b.
func (w *rewriter) rewrite(b *mir.Block, allocated []regalloc.Instr) {
	code := make([]isa.Instr, 0, len(b.Code))
	for i := range allocated {
		in, start := b.At(i), len(code)
		for _, m := range allocated[i].Before {
			code = w.appendMove(code, m)
		}
		if in.Op != isa.None {
			w.assign(in, &allocated[i])
			if in != &b.Terminator {
				code = w.appendExpanded(code, *in)
			}
		}
		for j := range code[start:] {
			code[start+j].Site = in.Site
		}
	}
	b.Code = code
}

func (w *rewriter) assign(in *isa.Instr, allocated *regalloc.Instr) {
	for _, o := range allocated.Uses {
		w.noteLocation(o.Value, regalloc.Place{Index: int32(o.Reg)})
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

// noteLocation records, for the listing, a place where a local's value is.
func (w *rewriter) noteLocation(v regalloc.Value, p regalloc.Place) {
	at := mir.Location{Local: w.f.Virtuals[v].Local}
	if at.Local == nil {
		return
	}
	if p.Kind == regalloc.InSlot {
		at.Offset = 8 * int(p.Index)
	} else {
		at.Reg = isa.MachineReg(regalloc.Reg(p.Index))
	}
	w.f.Locations = append(w.f.Locations, at)
}

func (w *rewriter) appendMove(code []isa.Instr, m regalloc.Move) []isa.Instr {
	from, to := isa.MachineReg(regalloc.Reg(m.From.Index)), isa.MachineReg(regalloc.Reg(m.To.Index))
	switch {
	case m.From.Kind == regalloc.Rebuilt:
		return w.rematerialize(code, to, w.f.Virtuals[m.From.Index].Constant)
	case m.From.Kind == regalloc.InSlot:
		return appendSpill(code, isa.Instr{Op: isa.Ldr, D: to, A: isa.LSP, Imm: 8 * int64(m.From.Index)})
	case m.To.Kind == regalloc.InSlot:
		w.noteLocation(m.Value, m.To)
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
func (w *rewriter) appendExpanded(code []isa.Instr, in isa.Instr) []isa.Instr {
	if in.InSlots {
		in.Imm += w.spillBytes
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
