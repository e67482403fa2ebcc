package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
)

// window is how far a peephole looks from the instruction in hand.
const window = 12

// peephole merges instructions that have their registers.
func (f *function) peephole() {
	for _, b := range f.blocks {
		b.sweep(pair)
		b.sweep(addSteps)
		b.sweep(foldStep)
		b.mergeCompares()
	}
	f.dropRepeatedCompares()
	for _, b := range f.blocks {
		b.dropDeleted()
	}
}

func (b *block) sweep(merge func(code []isa.Instr, i int)) {
	for i := range b.code {
		merge(b.code, i)
	}
	b.dropDeleted()
}

func (b *block) dropDeleted() {
	b.code = slices.DeleteFunc(b.code, func(in isa.Instr) bool { return in.Op == isa.None })
}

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

// pair merges the load or store at i with a later one of the cell next to it, by moving either to the other.
func pair(code []isa.Instr, i int) {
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

// stepAt returns what instruction i adds to a register, if that is all it does.
func stepAt(code []isa.Instr, i int) (int64, bool) {
	step, ok := code[i].Step(code[i].D)
	return step, ok && code[i].Mode == isa.OffsetOnly
}

// addSteps merges the addition of a constant to a register, at i, into the next such addition.
func addSteps(code []isa.Instr, i int) {
	if step, ok := stepAt(code, i); ok {
		moveStep(code, i, step, +1, func(in *isa.Instr, base isa.Reg) bool {
			other, ok := in.Step(base)
			if !ok || in.Mode != isa.OffsetOnly || !isa.IsAddend(step+other) {
				return false
			}
			site := in.Site
			if *in = (isa.Instr{}); step+other != 0 {
				*in = isa.AddImmediate(base, base, step+other)
				in.Site = site
			}
			return true
		})
	}
}

// foldStep merges the addition of a constant to a register, at i, into a load or a store near it.
func foldStep(code []isa.Instr, i int) {
	for _, direction := range [...]int{-1, +1} {
		if step, ok := stepAt(code, i); ok {
			moveStep(code, i, step, direction, func(in *isa.Instr, base isa.Reg) bool {
				mode := steppingMode(in.Imm, step, direction)
				if !onlyAddressesBy(in, base) || mode == isa.OffsetOnly || !in.Op.Holds(step, mode) {
					return false
				}
				in.Mode, in.Imm = mode, step
				return true
			})
		}
	}
}

// moveStep moves the step at i up or down, until an instruction absorbs it.
// The accesses on its base that it passes get new offsets.
func moveStep(code []isa.Instr, i int, step int64, direction int, absorbs func(in *isa.Instr, base isa.Reg) bool) {
	base, change := code[i].D, step*int64(direction)
	var passed []*isa.Instr
	for j := i + direction; j >= max(i-window, 0) && j < min(i+window, len(code)) && !code[j].IsBarrier(); j += direction {
		switch in := &code[j]; {
		case !in.Reads(base) && !in.Writes(base):
		case absorbs(in, base):
			code[i] = isa.Instr{}
			for _, access := range passed {
				access.Imm += change
			}
			return
		case onlyAddressesBy(in, base) && in.Op.Holds(in.Imm+change, isa.OffsetOnly):
			passed = append(passed, in)
		default:
			return
		}
	}
}

// onlyAddressesBy reports whether in is a load or a store at an offset from base, with no other use for it.
func onlyAddressesBy(in *isa.Instr, base isa.Reg) bool {
	return in.HasOffset() && in.A == base && in.B != base && in.C != base && !in.Writes(base)
}

// steppingMode returns the mode in which an access at offset can do a step that lies in some direction from it.
func steppingMode(offset, step int64, direction int) isa.AddressMode {
	if direction > 0 {
		offset += step // from the base as it was before the step
	}
	switch offset {
	case 0:
		return isa.PostIndex
	case step:
		return isa.PreIndex
	}
	return isa.OffsetOnly
}
