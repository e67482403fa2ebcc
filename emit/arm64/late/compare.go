package late

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// Selection puts a compare right before each reader of the flags, in the same
// block. A rule and a pass here take out those that are not needed.

// flagSetting has the instructions with a twin that also sets the flags.
var flagSetting = map[isa.Op]isa.Op{isa.Add: isa.Adds, isa.Sub: isa.Subs, isa.And: isa.Ands}

// mergeCompare lets an earlier addition, subtraction or mask do the compare at i:
//
//	sub x0, x0, #1	=>	subs x0, x0, #1
//	cmp x0, #0
func mergeCompare(b *mir.Block, i int) {
	compare := &b.Code[i]
	if compare.Op != isa.Cmp && compare.Op != isa.Cmn {
		return
	}
	for j := i - 1; j >= max(i-window, 0) && !b.Code[j].IsBarrier() && !b.Code[j].Is(isa.SetsFlags|isa.ReadsFlags); j-- {
		if absorbCompare(b, j, i) || b.Code[j].Changed()&(compare.A.Set()|compare.B.Set()) != 0 {
			return
		}
	}
}

// absorbCompare tries to make instruction j do the compare i, whose operands nothing between them changes.
func absorbCompare(b *mir.Block, j, i int) bool {
	in, compare := &b.Code[j], &b.Code[i]
	twin, ok := flagSetting[in.Op]
	if !ok || in.Narrow || in.D.Set()&isa.AllRegs == 0 {
		return false
	}
	var translation map[isa.Cond]isa.Cond // nil if the flags come out the same
	switch {
	case compare.Op == isa.Cmn:
		if step, _ := in.Step(in.A); step != -1 || compare.A != in.D || compare.B != isa.NoReg || compare.Imm != 1 {
			return false
		}
		translation = map[isa.Cond]isa.Cond{isa.EQ: isa.LO, isa.NE: isa.HS} // only zero borrows on its way to -1
	case in.Op == isa.Sub && sameOperands(in, compare) && !compare.Reads(in.D):
	case compare.A == in.D && compare.B == isa.NoReg && compare.Imm == 0:
		translation = map[isa.Cond]isa.Cond{isa.EQ: isa.EQ, isa.NE: isa.NE, isa.LT: isa.MI, isa.GE: isa.PL}
	default:
		return false
	}
	if translation != nil {
		reader := readerOfFlags(b, i)
		c, ok := translation[reader.Cond]
		if !ok || !reader.Is(isa.ReadsFlags) {
			return false
		}
		reader.Cond = c
	}
	in.Op, *compare = twin, isa.Instr{}
	return true
}

// readerOfFlags returns the one instruction that the compare at i is for.
func readerOfFlags(b *mir.Block, i int) *isa.Instr {
	for i < len(b.Code) && !b.Code[i].Is(isa.ReadsFlags) {
		i++
	}
	return b.At(i)
}

func sameOperands(p, q *isa.Instr) bool {
	return p.A == q.A && p.B == q.B && p.Imm == q.Imm && p.Shift == q.Shift && p.ShiftBy == q.ShiftBy
}

// dropRepeatedCompares removes each compare whose result is still in the flags.
func dropRepeatedCompares(f *mir.Function) {
	atEnd := make([]isa.Instr, len(f.Blocks))
	for _, b := range f.Blocks {
		var last isa.Instr
		if len(b.Preds) == 1 {
			last = atEnd[b.Preds[0].Index]
		}
		for i := range b.Code {
			switch in := &b.Code[i]; {
			case in.Is(isa.SetsFlags) && in.Op == last.Op && sameOperands(in, &last):
				*in = isa.Instr{}
			case in.Is(isa.SetsFlags) && !in.Is(isa.ReadsFlags) && in.D == isa.NoReg:
				last = *in
			case in.Is(isa.SetsFlags), in.IsBarrier(), last.Op != isa.None && (in.Writes(last.A) || last.B != isa.NoReg && in.Writes(last.B)):
				last = isa.Instr{}
			}
		}
		atEnd[b.Index] = last
		dropDeleted(b)
	}
}
