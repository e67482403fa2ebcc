package arm64

import "slices"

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

func (b *block) sweep(merge func(code []instr, i int)) {
	for i := range b.code {
		merge(b.code, i)
	}
	b.dropDeleted()
}

func (b *block) dropDeleted() {
	b.code = slices.DeleteFunc(b.code, func(in instr) bool { return in.op == opNone })
}

// isBarrier reports whether in reads or changes more than its fields say.
func (in *instr) isBarrier() bool { return in.fixed != nil }

// hasOffset reports whether in is a load or a store at its base plus a number.
func (in *instr) hasOffset() bool {
	return in.is(loads|stores) && in.mode == offsetOnly && !in.isIndexed() && in.symbol == ""
}

// mayOverlap reports whether two accesses, whose bases have not changed between them, may touch the same byte.
func mayOverlap(p, q *instr) bool {
	const widest = 16
	if p.a != q.a || !p.hasOffset() || !q.hasOffset() {
		return true
	}
	if p.imm > q.imm {
		p, q = q, p
	}
	return q.imm-p.imm < opcodes[p.op].size || p.op.isPair() && q.imm-p.imm < widest
}

// pair merges the load or store at i with a later one of the cell next to it, by moving either to the other.
func pair(code []instr, i int) {
	first := &code[i]
	if first.op != opLdr && first.op != opStr || !first.hasOffset() || first.writes(first.a) {
		return
	}
	for j := i + 1; j < min(i+window, len(code)) && !code[j].isBarrier(); j++ {
		switch merged, ok := paired(first, &code[j]); {
		case ok && canCross(&code[j], code[i+1:j]):
			code[i], code[j] = merged, instr{}
			return
		case ok && canCross(first, code[i+1:j]):
			code[i], code[j] = instr{}, merged
			return
		case code[j].writes(first.a):
			return
		}
	}
}

func paired(first, second *instr) (instr, bool) {
	if second.op != first.op || second.a != first.a || !second.hasOffset() {
		return instr{}, false
	}
	low, high := first, second
	if low.imm > high.imm {
		low, high = high, low
	}
	merged := instr{op: opLdp, d: low.d, e: high.d, a: low.a, imm: low.imm, site: first.site}
	alike := low.d != high.d && low.d.isFloat() == high.d.isFloat()
	if first.op == opStr {
		merged.op, merged.c, merged.b = opStp, low.c, high.c
		alike = low.c.isFloat() == high.c.isFloat()
	}
	return merged, alike && high.imm == low.imm+8 && merged.op.holds(low.imm, offsetOnly)
}

// canCross reports whether a load or a store can move past some instructions, which leave its base alone.
func canCross(in *instr, others []instr) bool {
	for i := range others {
		other := &others[i]
		if in.is(stores) && (other.writes(in.c) || other.is(loads|stores) && mayOverlap(in, other)) {
			return false
		}
		if in.is(loads) && (other.reads(in.d) || other.writes(in.d) || other.is(stores) && mayOverlap(in, other)) {
			return false
		}
	}
	return true
}

// stepAt returns what instruction i adds to a register, if that is all it does.
func stepAt(code []instr, i int) (int64, bool) {
	step, ok := code[i].step(code[i].d)
	return step, ok && code[i].mode == offsetOnly
}

// addSteps merges the addition of a constant to a register, at i, into the next such addition.
func addSteps(code []instr, i int) {
	if step, ok := stepAt(code, i); ok {
		moveStep(code, i, step, +1, func(in *instr, base reg) bool {
			other, ok := in.step(base)
			if !ok || in.mode != offsetOnly || !isAddend(step+other) {
				return false
			}
			site := in.site
			if *in = (instr{}); step+other != 0 {
				*in = addImmediate(base, base, step+other)
				in.site = site
			}
			return true
		})
	}
}

// foldStep merges the addition of a constant to a register, at i, into a load or a store near it.
func foldStep(code []instr, i int) {
	for _, direction := range [...]int{-1, +1} {
		if step, ok := stepAt(code, i); ok {
			moveStep(code, i, step, direction, func(in *instr, base reg) bool {
				mode := steppingMode(in.imm, step, direction)
				if !in.onlyAddressesBy(base) || mode == offsetOnly || !in.op.holds(step, mode) {
					return false
				}
				in.mode, in.imm = mode, step
				return true
			})
		}
	}
}

// moveStep moves the step at i up or down, until an instruction absorbs it.
// The accesses on its base that it passes get new offsets.
func moveStep(code []instr, i int, step int64, direction int, absorbs func(in *instr, base reg) bool) {
	base, change := code[i].d, step*int64(direction)
	var passed []*instr
	for j := i + direction; j >= max(i-window, 0) && j < min(i+window, len(code)) && !code[j].isBarrier(); j += direction {
		switch in := &code[j]; {
		case !in.reads(base) && !in.writes(base):
		case absorbs(in, base):
			code[i] = instr{}
			for _, access := range passed {
				access.imm += change
			}
			return
		case in.onlyAddressesBy(base) && in.op.holds(in.imm+change, offsetOnly):
			passed = append(passed, in)
		default:
			return
		}
	}
}

// onlyAddressesBy reports whether in is a load or a store at an offset from base, with no other use for it.
func (in *instr) onlyAddressesBy(base reg) bool {
	return in.hasOffset() && in.a == base && in.b != base && in.c != base && !in.writes(base)
}

// steppingMode returns the mode in which an access at offset can do a step that lies in some direction from it.
func steppingMode(offset, step int64, direction int) addressMode {
	if direction > 0 {
		offset += step // from the base as it was before the step
	}
	switch offset {
	case 0:
		return postIndex
	case step:
		return preIndex
	}
	return offsetOnly
}
