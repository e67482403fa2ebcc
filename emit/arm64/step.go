package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// A loop that steps a pointer in its last block has the step moved up, to just
// after an access in its header. There the two become one instruction, and the
// later accesses start from the new pointer:
//
//	loop(p):  x = load p	    loop(p):  x = load p;  q = add p, 8
//	          ...		=>	      ...
//	          store y, p		      store y, q-8
//	          q = add p, 8		      goto loop(q)
//	          goto loop(q)

// earlyStep is such a step.
type earlyStep struct {
	next   *ir.Value // the pointer plus amount
	amount int64
	anchor *ir.Value // the access that it follows, or else itself
	passed bool      // selection, going backwards, has reached the anchor
}

// findEarlySteps picks the steps to move. It leaves a pointer alone that is
// needed as it was for anything but addresses, since that would cost a copy.
func (s *selector) findEarlySteps() {
	for _, b := range s.blocks {
		if b.isHeader() && b.loop.end-b.index <= maxHoistBlocks && s.opts.Optimize {
			for i, p := range b.source.Params {
				s.findEarlyStep(b, i, p)
			}
		}
	}
	if len(s.steps) == 0 {
		return
	}
	others := map[*ir.Value]int32{}
	for v := range values(s.source) {
		p, offset := splitAddress(v)
		step, uses := s.steps[p], s.facts[v.ID].uses
		if p != v && step != nil && (v == step.next || uses[asAddress] == uses[anyUse] && ir.IsOffset(offset-step.amount, 1)) {
			others[p]++
		}
	}
	for p, step := range s.steps {
		if uses := s.facts[p.ID].uses; uses[anyUse] != uses[asAddress]+others[p] {
			delete(s.steps, p)
			continue
		}
		s.facts[step.next.ID].done = step.anchor != step.next
	}
}

func (s *selector) findEarlyStep(header *block, index int, p *ir.Value) {
	var next *ir.Value
	for _, pred := range header.preds {
		if !header.loop.contains(pred) {
			continue
		}
		if next != nil && next != pred.passed[index] {
			return
		}
		next = pred.passed[index]
	}
	base, amount := splitAddress(next)
	if base != p || next == p || !ir.IsShortOffset(amount) || !ir.IsShortOffset(-amount) {
		return
	}
	if s.facts[next.ID].block == header { // it stays where it is
		s.steps[p] = &earlyStep{next: next, amount: amount, anchor: next}
		return
	}
	anchor := slices.IndexFunc(header.source.Values, func(v *ir.Value) bool {
		return v.Op.Info().Size > 0 && v.Args[len(v.Args)-1] == p
	})
	if anchor >= 0 {
		s.steps[p] = &earlyStep{next: next, amount: amount, anchor: header.source.Values[anchor]}
	}
}

// splitAddress returns v as a value and an offset from it, which may be 0.
func splitAddress(v *ir.Value) (*ir.Value, int64) {
	if base, offset, ok := splitOffset(v); ok {
		return base, offset
	}
	return v, 0
}

// arriveAt notes that selection has come to v.
func (s *selector) arriveAt(v *ir.Value) {
	if base, _ := splitAddress(v); base != v && s.steps[base] != nil && s.steps[base].anchor == v {
		s.steps[base].passed = true
	}
}

// steppedAddress returns the memory operand of an access that comes after an early step of its pointer.
// Of the anchor, it returns the step instead.
func (s *selector) steppedAddress(access *ir.Value) (in isa.Instr, after *earlyStep) {
	base, offset := splitAddress(access.Args[len(access.Args)-1])
	switch step := s.steps[base]; {
	case step == nil || step.passed:
	case step.anchor == access:
		step.passed = true
		return isa.Instr{}, step
	case ir.IsOffset(offset-step.amount, int64(access.Op.Info().Size)):
		return isa.Instr{A: s.reg(step.next), Imm: offset - step.amount}, nil
	}
	return isa.Instr{}, nil
}
