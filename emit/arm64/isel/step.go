package isel

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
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

// earlySteps has the steps of a word that are moved, by pointer.
type earlySteps map[*ir.Value]*earlyStep

// findEarlySteps picks the steps to move.
func findEarlySteps(f *mir.Function, uses useTable) earlySteps {
	steps := earlySteps{}
	for _, b := range f.Blocks {
		if b.IsHeader() && b.Loop.End-b.Index <= mir.MaxLoopBlocks && f.Program.Optimize {
			for i, p := range b.Source.Params {
				if step := findEarlyStep(b, i, uses); step != nil {
					steps[p] = step
				}
			}
		}
	}
	if len(steps) > 0 {
		steps.dropCostly(f.Source, uses)
	}
	return steps
}

// dropCostly leaves a pointer alone that is needed as it was for anything but addresses, since that would cost a copy.
func (e earlySteps) dropCostly(f *ir.Func, uses useTable) {
	others := map[*ir.Value]int32{}
	for v := range mir.Values(f) {
		p, offset := splitAddress(v)
		if step := e[p]; p != v && step != nil && (v == step.next || uses.allAre(v, asAddress) && ir.IsOffset(offset-step.amount, 1)) {
			others[p]++
		}
	}
	for p := range e {
		if uses.count(p, anyUse) != uses.count(p, asAddress)+others[p] {
			delete(e, p)
		}
	}
}

// findEarlyStep returns the step of a header's parameter, or nil if it has none that can move.
func findEarlyStep(header *mir.Block, index int, uses useTable) *earlyStep {
	p := header.Source.Params[index]
	var next *ir.Value
	for _, pred := range header.Preds {
		if !header.Loop.Contains(pred) {
			continue
		}
		if next != nil && next != pred.Passed[index] {
			return nil
		}
		next = pred.Passed[index]
	}
	base, amount := splitAddress(next)
	if base != p || next == p || !ir.IsShortOffset(amount) || !ir.IsShortOffset(-amount) {
		return nil
	}
	if uses.blockOf(next) == header { // it stays where it is
		return &earlyStep{next: next, amount: amount, anchor: next}
	}
	anchor := slices.IndexFunc(header.Source.Values, func(v *ir.Value) bool {
		return v.Op.Info().Size > 0 && v.Args[len(v.Args)-1] == p
	})
	if anchor < 0 {
		return nil
	}
	return &earlyStep{next: next, amount: amount, anchor: header.Source.Values[anchor]}
}

// arriveAt notes that selection has come to v.
func (e earlySteps) arriveAt(v *ir.Value) {
	if base, _ := splitAddress(v); base != v && e[base] != nil && e[base].anchor == v {
		e[base].passed = true
	}
}

// address returns the memory operand of an access that comes after an early step of its pointer.
// Of the anchor, it returns the step instead.
func (e earlySteps) address(b *builder, access *ir.Value) (in isa.Instr, after *earlyStep) {
	base, offset := splitAddress(access.Args[len(access.Args)-1])
	switch step := e[base]; {
	case step == nil || step.passed:
	case step.anchor == access:
		step.passed = true
		return isa.Instr{}, step
	case ir.IsOffset(offset-step.amount, int64(access.Op.Info().Size)):
		return isa.Instr{A: b.reg(step.next), Imm: offset - step.amount}, nil
	}
	return isa.Instr{}, nil
}
