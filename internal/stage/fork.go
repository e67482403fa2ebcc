package stage

import (
	"maps"
	"slices"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
)

// fork is a branch in the start-up code, while its arms are made.
type fork struct {
	why    eval.WhyUnknown // the flag is unknown
	before state
	chunks [][]ir.Instr // the code before it
	outer  *arm

	changed []change // the system's free cells that an arm has changed, which are then unknown
	arms    []*arm
}

// change is one of the system's cells, and what it held before the branch.
type change struct {
	cell uint64
	eval.Slot
}

// state is what an arm starts with, or leaves.
type state struct {
	slots   [2][]eval.Slot // by ir.Class
	bottoms [2]eval.WhyUnknown
	system  map[uint64]ir.Item
}

// arm is the code of an arm, and what that does to memory.
type arm struct {
	chunks [][]ir.Instr
	end    *state // nil if it does not return

	stored, assumed []ir.Range
	before, after   map[uint64]eval.Slot // BASE and the system's free cells, which need not be forgotten if they are the same again
}

func (r *residual) state() (s state) {
	for class, stack := range r.stacks {
		s.slots[class], s.bottoms[class] = stack.Top(stack.Len()), stack.Bottom()
	}
	s.system = maps.Clone(r.system)
	return s
}

func (r *residual) restore(s state) {
	for class, stack := range r.stacks {
		stack.Reset(s.slots[class], s.bottoms[class])
	}
	r.system = maps.Clone(s.system)
	r.commitStacks()
}

// fork starts a branch on the top item.
func (r *residual) fork() *fork {
	r.settle()
	r.flush()
	f := &fork{why: r.m.Data.WhyUnknown(1), chunks: r.chunks, outer: r.arm}
	r.m.Data.Replace(1, nil)
	r.noteDeferral()
	f.before = r.state()
	return f
}

func (r *residual) beginArm(f *fork) {
	r.restore(f.before)
	r.chunks, r.arm = nil, &arm{before: r.watchedCells()}
	r.m.Memory.BeginBackup()
	for _, c := range f.changed {
		if r.system[c.cell] = unknownCell; c.Why == eval.Known {
			r.emit(r.setSystem(c.cell, c.Item)...)
		}
	}
}

func (r *residual) base() uint64 { return r.in.Dict.Builtin(ir.LibBase).Body().Bits }

func (r *residual) watchedCells() map[uint64]eval.Slot {
	cells := map[uint64]eval.Slot{}
	for _, cell := range append(r.in.System.Free(), r.base()) {
		x, why := r.m.Memory.Peek(cell)
		cells[cell] = eval.Slot{Item: x, Why: why}
	}
	return cells
}

// commit empties the journal, and tells report what it held.
func (r *residual) commit(report func(ir.Range, bool)) {
	if r.arm == nil {
		r.m.Memory.Commit(report)
		return
	}
	r.m.LoseStored()
	r.m.Memory.Commit(func(stored ir.Range, changed bool) {
		if report(stored, changed); changed && !r.in.System.Contains(stored.Addr) {
			r.arm.stored = append(r.arm.stored, stored)
		}
	})
}

// noteAssumed notes that a guard has checked some memory, which holds only as far as its arm goes.
func (r *residual) noteAssumed(checked ir.Range) {
	if r.arm != nil && !r.in.System.Contains(checked.Addr) {
		r.arm.assumed = append(r.arm.assumed, checked)
	}
}

// endArm brings the executable up to date. What the arm has stored is forgotten, or taken back if it ends the program.
func (r *residual) endArm(f *fork, returns bool) {
	r.settle()
	r.flush()
	r.noteDeferral()
	a := r.arm
	a.chunks, a.after, f.arms = r.chunks, r.watchedCells(), append(f.arms, a)
	if returns {
		end := r.state()
		a.end = &end
		r.m.Memory.DropBackup()
	} else if r.m.Memory.RestoreBackup(r.onStore) {
		a.stored = nil
	}
	for _, cell := range r.in.System.Free() {
		switch before := a.before[cell]; {
		case a.after[cell] == before:
		case !returns && before.Why == eval.Known:
			r.m.Memory.Poke(cell, before.Item)
			r.m.Memory.Learn(cell)
		default:
			f.changed = append(f.changed, change{cell, before})
			r.forget(ir.Range{Addr: cell, Size: 8}, f.why)
		}
	}
	base := r.base()
	keepsBase := a.before[base].Why == eval.Known && a.after[base] == a.before[base]
	forget := func(ranges []ir.Range, why eval.WhyUnknown) {
		for _, stored := range coalesce(ranges) {
			if !keepsBase || !(ir.Range{Addr: base, Size: 8}).Covers(stored) {
				r.forget(stored, why)
			}
		}
	}
	forget(a.stored, f.why)
	forget(a.assumed, eval.Assumed)
}

// merge adds the branch to the code before it, and reports whether some arm returns.
func (r *residual) merge(f *fork, pos source.Pos) (returns bool) {
	var ends []state
	var calls []ir.Instr
	for _, a := range f.arms {
		var code []ir.Instr
		for _, c := range f.changed {
			if x := a.after[c.cell]; a.end != nil && x.Why == eval.Known {
				code = append(code, r.setSystem(c.cell, x.Item)...)
			}
		}
		if r.chunks = a.chunks; a.end != nil {
			ends = append(ends, *a.end)
		}
		r.emit(append(code, number(0), ir.Instr{Op: ir.Drop})...) // so that it has some code
		calls = append(calls, ir.Instr{Op: ir.Call, Callee: r.join(r.chunks)})
	}
	w := r.newWord(pos)
	w.Labels = 2
	giveCode(w, []ir.Instr{{Op: ir.JumpZero}, calls[0], {Op: ir.Jump, Arg: 1}, {Op: ir.Label}, calls[1], {Op: ir.Label, Arg: 1}})
	r.chunks, r.arm = f.chunks, f.outer
	r.emit(ir.Instr{Op: ir.Call, Callee: w, Pos: pos})
	if len(ends) == 0 {
		return false
	}
	a, b := ends[0], ends[len(ends)-1]
	for class := range a.slots {
		a.slots[class], a.bottoms[class] = r.mergeStacks(a, b, class, f.why)
	}
	for _, cell := range slices.Concat(slices.Collect(maps.Keys(a.system)), slices.Collect(maps.Keys(b.system))) {
		if a.system[cell] != b.system[cell] {
			a.system[cell] = unknownCell
		}
	}
	r.restore(a)
	for _, c := range f.changed {
		r.system[c.cell] = unknownCell
	}
	return true
}

// mergeStacks returns what holds of a stack after either of two arms.
func (r *residual) mergeStacks(a, b state, class int, why eval.WhyUnknown) (slots []eval.Slot, bottom eval.WhyUnknown) {
	x, y := a.slots[class], b.slots[class]
	n, bottom := min(len(x), len(y)), max(a.bottoms[class], b.bottoms[class])
	if len(x) != len(y) {
		bottom = max(bottom, why)
	}
	for _, lost := range slices.Concat(x[:len(x)-n], y[:len(y)-n]) {
		r.m.Lose(lost.Item)
	}
	for i, slot := range x[len(x)-n:] {
		if other := y[len(y)-n+i]; slot != other {
			r.m.Lose(slot.Item)
			r.m.Lose(other.Item)
			slot = eval.Slot{Why: max(slot.Why, other.Why, why)}
		}
		slots = append(slots, slot)
	}
	return slots, bottom
}
