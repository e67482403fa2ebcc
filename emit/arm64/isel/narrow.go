package isel

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// Checksums and random numbers often keep the low 32 bits of each result. The
// 32-bit form of an instruction does that for nothing.
const lowHalf = 0xffffffff

// narrowing matches an operation and then a mask of the low half.
func (s *selector) narrowing(v *ir.Value) (isa.Instr, bool) {
	x, mask, _ := splitConstant(v)
	if v.Op != ir.And || mask != lowHalf || x.Op.Info().Fold == nil || !s.match.foldsAs(x, anyUse) || s.done[x.ID] {
		return isa.Instr{}, false
	}
	if o, ok := s.match.rotation(x); ok {
		return isa.Instr{Op: isa.Ror, Narrow: true, A: s.reg(o.value), Imm: int64(o.amount)}, true
	}
	if !slices.Contains([]ir.Op{ir.Add, ir.Sub, ir.Mul, ir.Neg, ir.Not, ir.And, ir.Or, ir.Xor}, x.Op) {
		return isa.Instr{}, false
	}
	in := s.compute(x)
	if in.Shift == isa.UXTW {
		in.Shift = isa.LSL
		in.Narrow = true
	}
	if in.Narrow = in.Narrow || in.CanNarrow(); in.Narrow {
		return in, true
	}
	return isa.Instr{Op: isa.And, A: s.temporary(in), Imm: lowHalf}, true
}

// rotation returns the right shift of v, if v's low half is a rotation of a 32-bit number.
func (m *matcher) rotation(v *ir.Value) (shifted, bool) {
	if v.Op != ir.Or {
		return shifted{}, false
	}
	for _, pair := range bothOrders(v) {
		high, isShift := constantShift(pair[0])
		low, _ := constantShift(pair[1])
		if isShift && high.value == low.value && high.shift == isa.LSL && low.shift == isa.LSR && high.amount+low.amount == 32 {
			return low, high.amount > 0 && m.isNarrow(low.value, map[*ir.Value]bool{})
		}
	}
	return shifted{}, false
}

// isNarrow reports whether v has only 32 bits, given that those assumed do. It gives up on a long proof.
func (m *matcher) isNarrow(v *ir.Value, assumed map[*ir.Value]bool) bool {
	const maxAssumed = 100
	if assumed[v] || upperBound(v) <= lowHalf {
		return true
	}
	assumed[v] = true
	var sources []*ir.Value
	switch v.Op {
	case ir.And, ir.Or, ir.Xor:
		sources = v.Args
	case ir.Select:
		sources = v.Args[1:]
	case ir.Param:
		b := m.uses.blockOf(v)
		for _, pred := range b.Preds {
			sources = append(sources, pred.Passed[slices.Index(b.Source.Params, v)])
		}
	}
	isWide := func(source *ir.Value) bool { return !m.isNarrow(source, assumed) }
	return len(sources) > 0 && len(assumed) <= maxAssumed && !slices.ContainsFunc(sources, isWide)
}

// upperBound returns a number that v, unsigned, never exceeds.
func upperBound(v *ir.Value) uint64 {
	const most = ^uint64(0)
	_, k, constant := splitConstant(v)
	switch size := v.Op.Info().Size; {
	case v.Op == ir.Const:
		return uint64(v.Const)
	case size > 0:
		return most >> (64 - 8*size)
	case v.Op == ir.And && constant:
		return uint64(k)
	case v.Op == ir.Shr && constant:
		return most >> (k & 63)
	}
	return most
}
