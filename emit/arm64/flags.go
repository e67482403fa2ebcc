package arm64

// Selection puts a compare right before each reader of the flags, in the same
// block. These two passes take out those that are not needed.

// flagSetting has the instructions with a twin that also sets the flags.
var flagSetting = map[opcode]opcode{opAdd: opAdds, opSub: opSubs, opAnd: opAnds}

// mergeCompares lets additions, subtractions and masks do the compares that follow them.
func (b *block) mergeCompares() {
	for i := range b.code {
		if op := b.code[i].op; op != opCmp && op != opCmn {
			continue
		}
		for j := i - 1; j >= max(i-window, 0) && !b.code[j].isBarrier() && !b.code[j].is(setsFlags|readsFlags); j-- {
			if b.mergeCompare(j, i) || b.code[j].changed()&(b.code[i].a.set()|b.code[i].b.set()) != 0 {
				break
			}
		}
	}
}

// mergeCompare tries to make instruction j do the compare i, whose operands nothing between them changes.
func (b *block) mergeCompare(j, i int) bool {
	in, compare := &b.code[j], &b.code[i]
	twin, ok := flagSetting[in.op]
	if !ok || in.narrow || in.d.set()&allRegs == 0 {
		return false
	}
	var translation map[cond]cond // nil if the flags come out the same
	switch {
	case compare.op == opCmn:
		if step, _ := in.step(in.a); step != -1 || compare.a != in.d || compare.b != noReg || compare.imm != 1 {
			return false
		}
		translation = map[cond]cond{eq: lo, ne: hs} // only zero borrows on its way to -1
	case in.op == opSub && sameOperands(in, compare) && !compare.reads(in.d):
	case compare.a == in.d && compare.b == noReg && compare.imm == 0:
		translation = map[cond]cond{eq: eq, ne: ne, lt: mi, ge: pl}
	default:
		return false
	}
	if translation != nil {
		reader := b.readerOfFlags(i)
		c, ok := translation[reader.cond]
		if !ok || !reader.is(readsFlags) {
			return false
		}
		reader.cond = c
	}
	in.op, *compare = twin, instr{}
	return true
}

// readerOfFlags returns the one instruction that the compare at i is for.
func (b *block) readerOfFlags(i int) *instr {
	for i < len(b.code) && !b.code[i].is(readsFlags) {
		i++
	}
	return b.at(i)
}

func sameOperands(p, q *instr) bool {
	return p.a == q.a && p.b == q.b && p.imm == q.imm && p.shift == q.shift && p.amount == q.amount
}

// dropRepeatedCompares removes each compare whose result is still in the flags.
func (f *function) dropRepeatedCompares() {
	atEnd := make([]instr, len(f.blocks))
	for _, b := range f.blocks {
		var last instr
		if len(b.preds) == 1 {
			last = atEnd[b.preds[0].index]
		}
		for i := range b.code {
			switch in := &b.code[i]; {
			case in.is(setsFlags) && in.op == last.op && sameOperands(in, &last):
				*in = instr{}
			case in.is(setsFlags) && !in.is(readsFlags) && in.d == noReg:
				last = *in
			case in.is(setsFlags), in.isBarrier(), last.op != opNone && (in.writes(last.a) || last.b != noReg && in.writes(last.b)):
				last = instr{}
			}
		}
		atEnd[b.index] = last
	}
}
