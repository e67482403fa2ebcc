package late

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// stepAt returns what instruction i adds to a register, if that is all it does.
func stepAt(code []isa.Instr, i int) (int64, bool) {
	step, ok := code[i].Step(code[i].D)
	return step, ok && code[i].Mode == isa.OffsetOnly
}

// mergeSteps merges the addition of a constant to a register, at i, into the next such addition.
func mergeSteps(b *mir.Block, i int) {
	code := b.Code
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
func foldStep(b *mir.Block, i int) {
	code := b.Code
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
