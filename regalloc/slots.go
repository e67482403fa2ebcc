package regalloc

import (
	"cmp"
	"slices"
)

// assignSlots gives every web a slot, in case it needs one. Webs share a slot
// if one ends before the other starts.
func assignSlots(f *Func, webs []*web) []int32 {
	start := func(w *web) position { return w.spans[0].from }
	end := func(w *web) position { return w.spans[len(w.spans)-1].to }
	starting, ending := slices.Clone(webs), slices.Clone(webs)
	slices.SortStableFunc(starting, func(a, b *web) int { return cmp.Compare(start(a), start(b)) })
	slices.SortStableFunc(ending, func(a, b *web) int { return cmp.Compare(end(a), end(b)) })

	slots := make([]int32, len(f.Values))
	var free []int32
	var count int32
	for _, w := range starting {
		for ; end(ending[0]) <= start(w); ending = ending[1:] {
			free = append(free, slots[ending[0].members[0]])
		}
		if len(free) == 0 {
			free = append(free, count)
			count++
		}
		for _, v := range w.members {
			slots[v] = free[len(free)-1]
		}
		free = free[:len(free)-1]
	}
	return slots
}

// placeSaves replaces the saves of a value, which the walk put where it left its
// register, by a single one after its definition, if that runs less often.
func (w *walker) placeSaves() {
	cost, count := make([]float64, len(w.f.Values)), make([]int, len(w.f.Values))
	w.eachSave(func(v Value, freq float64) bool {
		cost[v] += freq
		count[v]++
		return false
	})
	early := func(v Value) bool {
		once := w.f.Blocks[w.defs[v].block].Freq
		return cost[v] > once*1.01 || count[v] > 1 && cost[v] > once*0.99
	}
	w.eachSave(func(v Value, _ float64) bool { return early(v) })
	for b, block := range w.f.Blocks {
		var defined []Operand
		for _, h := range w.entries[b] {
			if int(w.defs[h.value].block) == b {
				defined = append(defined, Operand{h.value, h.reg})
			}
		}
		for i := range block.Instrs {
			in := &block.Instrs[i]
			for _, d := range slices.Backward(defined) {
				if early(d.Value) {
					in.Before = slices.Insert(in.Before, 0, Move{inReg(d.Reg), w.slot(d.Value), d.Value})
				}
			}
			defined = in.Defs
		}
	}
}

// eachSave calls remove for each move that saves a value, and removes those for
// which it says so. A move that gives a parameter its value is not a save.
func (w *walker) eachSave(remove func(v Value, freq float64) bool) {
	for _, block := range w.f.Blocks {
		for i := range block.Instrs {
			in := &block.Instrs[i]
			jumps := i == len(block.Instrs)-1 && len(block.Succs) == 1
			in.Before = slices.DeleteFunc(in.Before, func(m Move) bool {
				passes := jumps && w.defs[m.Value].pos == w.starts[block.Succs[0]]
				return m.To.Kind == InSlot && !passes && remove(m.Value, block.Freq)
			})
		}
	}
}

// renumberSlots numbers the slots that are in use in the order of their first
// use, so that values that are saved together lie together.
func renumberSlots(f *Func) {
	numbers := map[int32]int32{}
	renumber := func(p *Place) {
		if p.Kind != InSlot {
			return
		}
		if _, ok := numbers[p.Index]; !ok {
			numbers[p.Index] = int32(len(numbers))
		}
		p.Index = numbers[p.Index]
	}
	for _, block := range f.Blocks {
		for _, in := range block.Instrs {
			for i := range in.Before {
				renumber(&in.Before[i].From)
				renumber(&in.Before[i].To)
			}
		}
	}
	f.Slots = len(numbers)
}
