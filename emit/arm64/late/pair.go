package late

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// mayOverlap reports whether two accesses, whose bases have not changed between them, may touch the same byte.
func mayOverlap(p, q *isa.Instr) bool {
	const widest = 16
	if p.A != q.A || !p.HasOffset() || !q.HasOffset() {
		return true
	}
	if p.Imm > q.Imm {
		p, q = q, p
	}
	return q.Imm-p.Imm < p.Op.Size() || p.Op.IsPair() && q.Imm-p.Imm < widest
}

// pairAccesses merges the load or store at i with a later one of the cell next to it, by moving either to the other.
func pairAccesses(b *mir.Block, i int) {
	code := b.Code
	first := &code[i]
	if first.Op != isa.Ldr && first.Op != isa.Str || !first.HasOffset() || first.Writes(first.A) {
		return
	}
	for j := i + 1; j < min(i+window, len(code)) && !code[j].IsBarrier(); j++ {
		switch merged, ok := paired(first, &code[j]); {
		case ok && canCross(&code[j], code[i+1:j]):
			code[i], code[j] = merged, isa.Instr{}
			return
		case ok && canCross(first, code[i+1:j]):
			code[i], code[j] = isa.Instr{}, merged
			return
		case code[j].Writes(first.A):
			return
		}
	}
}

func paired(first, second *isa.Instr) (isa.Instr, bool) {
	if second.Op != first.Op || second.A != first.A || !second.HasOffset() {
		return isa.Instr{}, false
	}
	low, high := first, second
	if low.Imm > high.Imm {
		low, high = high, low
	}
	merged := isa.Instr{Op: isa.Ldp, D: low.D, E: high.D, A: low.A, Imm: low.Imm, Site: first.Site}
	alike := low.D != high.D && low.D.IsFloat() == high.D.IsFloat()
	if first.Op == isa.Str {
		merged.Op, merged.C, merged.B = isa.Stp, low.C, high.C
		alike = low.C.IsFloat() == high.C.IsFloat()
	}
	return merged, alike && high.Imm == low.Imm+8 && merged.Op.Holds(low.Imm, isa.OffsetOnly)
}

// canCross reports whether a load or a store can move past some instructions, which leave its base alone.
func canCross(in *isa.Instr, others []isa.Instr) bool {
	for i := range others {
		other := &others[i]
		if in.Is(isa.Stores) && (other.Writes(in.C) || other.Is(isa.Loads|isa.Stores) && mayOverlap(in, other)) {
			return false
		}
		if in.Is(isa.Loads) && (other.Reads(in.D) || other.Writes(in.D) || other.Is(isa.Stores) && mayOverlap(in, other)) {
			return false
		}
	}
	return true
}
