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

	sync []ir.Instr // gives the executable those of the system's variables that an arm changes
	arms []*ir.Word
	ends []state // of those that return
}

// state is what an arm starts with, or leaves.
type state struct {
	slots   [2][]eval.Slot // by ir.Class
	bottoms [2]eval.WhyUnknown
	system  map[uint64]ir.Item
}

// arm is what the current arm has done to memory.
type arm struct {
	stored, assumed []ir.Range
	before          map[uint64]eval.Slot // BASE and the system's free cells, which need not be forgotten if they are the same again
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
	r.chunks, r.arm = nil, &arm{before: map[uint64]eval.Slot{}}
	for _, cell := range append(r.in.System.Free(), r.base()) {
		r.arm.before[cell] = r.peek(cell)
	}
}

func (r *residual) base() uint64 { return r.in.Dict.Builtin(ir.LibBase).Body().Bits }

func (r *residual) peek(cell uint64) (s eval.Slot) {
	s.Item, s.Why = r.m.Memory.Peek(cell)
	return s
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

func (r *residual) endArm(f *fork, returns bool) {
	r.settle()
	r.flush()
	r.noteDeferral()
	for _, cell := range r.in.System.Free() {
		if before, now := r.arm.before[cell], r.peek(cell); now != before {
			if before.Why == eval.Known {
				f.sync = append(f.sync, r.setSystem(cell, before.Item)...)
			}
			if now.Why == eval.Known {
				r.sync(cell, now.Item)
			}
			r.forget(ir.Range{Addr: cell, Size: 8}, f.why)
			f.before.system[cell] = unknownCell
		}
	}
	base := r.base()
	keepsBase := r.arm.before[base].Why == eval.Known && r.peek(base) == r.arm.before[base]
	for why, ranges := range map[eval.WhyUnknown][]ir.Range{f.why: r.arm.stored, eval.Assumed: r.arm.assumed} {
		for _, stored := range coalesce(ranges) {
			if !keepsBase || !(ir.Range{Addr: base, Size: 8}).Covers(stored) {
				r.forget(stored, why)
			}
		}
	}
	if r.chunks == nil {
		r.emit(number(0), ir.Instr{Op: ir.Drop})
	}
	if f.arms = append(f.arms, r.join(r.chunks)); returns {
		f.ends = append(f.ends, r.state())
	}
}

// merge adds the branch to the code before it, and reports whether some arm returns.
func (r *residual) merge(f *fork, pos source.Pos) (returns bool) {
	w := r.newWord(pos)
	w.Labels = 2
	giveCode(w, append(f.sync,
		ir.Instr{Op: ir.JumpZero}, ir.Instr{Op: ir.Call, Callee: f.arms[0]}, ir.Instr{Op: ir.Jump, Arg: 1},
		ir.Instr{Op: ir.Label}, ir.Instr{Op: ir.Call, Callee: f.arms[1]}, ir.Instr{Op: ir.Label, Arg: 1}))
	r.chunks, r.arm = f.chunks, f.outer
	r.emit(ir.Instr{Op: ir.Call, Callee: w, Pos: pos})
	if len(f.ends) == 0 {
		return false
	}
	a, b := f.ends[0], f.ends[len(f.ends)-1]
	for class := range a.slots {
		a.slots[class], a.bottoms[class] = r.mergeStacks(a, b, class, f.why)
	}
	for _, cell := range slices.Concat(slices.Collect(maps.Keys(a.system)), slices.Collect(maps.Keys(b.system))) {
		if a.system[cell] != b.system[cell] {
			a.system[cell] = unknownCell
		}
	}
	r.restore(a)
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
