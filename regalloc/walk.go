package regalloc

// held is a value in a register. It is dirty unless its slot has it too, or it is a constant.
type held struct {
	value Value
	reg   Reg
	dirty bool
}

// walker decides, instruction by instruction, what each register holds.
// A live value that is in no register is in its slot, or is a constant.
type walker struct {
	*liveness
	*plan
	f     *Func
	t     *Target
	slots []int32 // by value

	entries, exits [][]held // by block
	loopEnd        int      // the end of the outermost loop that the walk is in

	block  int
	pos    position
	used   RegSet
	dirty  RegSet
	holder [MaxRegs]Value
	where  []Reg // by value
}

func newWalker(f *Func, t *Target, live *liveness, p *plan, slots []int32) *walker {
	w := &walker{
		liveness: live, plan: p, f: f, t: t, slots: slots,
		entries: make([][]held, len(f.Blocks)),
		exits:   make([][]held, len(f.Blocks)),
		where:   make([]Reg, len(f.Values)),
	}
	for v := range w.where {
		w.where[v] = noReg
	}
	return w
}

func (w *walker) walk(b int) {
	block := &w.f.Blocks[b]
	w.block, w.pos, w.loopEnd = b, w.starts[b], max(w.loopEnd, block.LoopEnd)
	w.enter()
	w.entries[b] = w.snapshot()
	for i := range block.Instrs {
		w.pos += 2
		if in := &block.Instrs[i]; in.Fixed {
			w.fixedInstr(in)
		} else {
			w.freeInstr(in)
		}
	}
	w.exits[b] = w.snapshot()
	w.restore(nil)
}

func (w *walker) snapshot() []held {
	var state []held
	for r := range w.used.All() {
		state = append(state, held{w.holder[r], r, w.dirty.Has(r)})
	}
	return state
}

func (w *walker) restore(state []held) {
	for r := range w.used.All() {
		w.release(w.holder[r])
	}
	for _, h := range state {
		w.hold(h)
	}
}

func (w *walker) hold(h held) {
	w.holder[h.reg], w.where[h.value] = h.value, h.reg
	w.used |= h.reg.Set()
	if h.dirty {
		w.dirty |= h.reg.Set()
	}
}

func (w *walker) release(v Value) {
	w.used &^= w.where[v].Set()
	w.dirty &^= w.where[v].Set()
	w.where[v] = noReg
}

// releaseDead frees the registers of the operands that are not live at pos.
func (w *walker) releaseDead(operands []Operand, pos position) {
	for _, o := range operands {
		if !w.liveAt(o.Value, pos) {
			w.release(o.Value)
		}
	}
}

// find returns the best place to read v from.
func (w *walker) find(v Value) Place {
	switch {
	case w.where[v] != noReg:
		return inReg(w.where[v])
	case w.f.Values[v].Constant:
		return Place{Rebuilt, int32(v)}
	}
	return w.slot(v)
}

func (w *walker) slot(v Value) Place { return Place{InSlot, w.slots[v]} }

func (w *walker) regsFor(v Value) RegSet { return w.t.Regs[w.f.Values[v].Class] }

// evict empties r, and adds to moves the save that this may take.
func (w *walker) evict(r Reg, moves []Move) []Move {
	v := w.holder[r]
	if w.dirty.Has(r) {
		moves = append(moves, Move{inReg(r), w.slot(v), v})
	}
	w.release(v)
	return moves
}

// fixedInstr puts the operands where in wants them, and all else out of its way.
func (w *walker) fixedInstr(in *Instr) {
	var moves []Move
	for _, u := range in.Uses {
		moves = append(moves, Move{w.find(u.Value), inReg(u.Reg), u.Value})
	}
	w.releaseDead(in.Uses, w.pos+1)
	for r := range (w.used & in.Clobbers).All() {
		v := w.holder[r]
		refuge := noReg
		if !in.Clobbers.Has(w.home[v]) && w.home[v] != noReg && !w.f.Values[v].Constant {
			refuge = w.pickFree(v, in.Clobbers)
		}
		if refuge == noReg {
			moves = w.evict(r, moves)
			continue
		}
		moves = append(moves, Move{inReg(r), inReg(refuge), v})
		moved := held{v, refuge, w.dirty.Has(r)}
		w.release(v)
		w.hold(moved)
	}
	in.Before = w.sequence(moves)
	for _, d := range in.Defs {
		w.hold(held{d.Value, d.Reg, true})
	}
	w.releaseDead(in.Defs, w.pos+2)
}

// freeInstr chooses the registers of in's operands.
func (w *walker) freeInstr(in *Instr) {
	var locked RegSet
	for _, u := range in.Uses {
		locked |= w.where[u.Value].Set()
	}
	for i := range in.Uses {
		v := in.Uses[i].Value
		if w.where[v] == noReg {
			r := w.acquire(v, locked, in)
			in.Before = append(in.Before, Move{w.find(v), inReg(r), v})
			w.hold(held{v, r, false})
			locked |= r.Set()
		}
		in.Uses[i].Reg = w.where[v]
	}
	w.releaseDead(in.Uses, w.pos+1)
	locked = 0
	for i := range in.Defs {
		if d := &in.Defs[i]; !w.f.Values[d.Value].Constant {
			d.Reg = w.acquire(d.Value, locked, in)
			w.hold(held{d.Value, d.Reg, true})
			locked |= d.Reg.Set()
		}
	}
	w.releaseDead(in.Defs, w.pos+2)
}

// acquire returns an empty register for v, outside locked.
func (w *walker) acquire(v Value, locked RegSet, in *Instr) Reg {
	takeable := func(r Reg) bool { return (w.used &^ locked).Has(r) && w.leaving(w.holder[r], r) }
	r, others := w.wanted(v)
	if r == noReg || w.used.Has(r) && !takeable(r) {
		if r = w.home[v]; others.Has(r) || !takeable(r) {
			r = w.pickFree(v, locked|others)
		}
	}
	if r == noReg {
		r = w.pickFree(v, locked)
	}
	if r == noReg {
		r = w.neededLast(w.regsFor(v) &^ locked)
	}
	if w.used.Has(r) {
		in.Before = w.evict(r, in.Before)
	}
	return r
}

// wanted returns the register that the next fixed instruction of the block takes
// v in, if v then dies or is clobbered anyway; and otherwise noReg. It also
// returns the registers of the other operands, where v would be in the way.
func (w *walker) wanted(v Value) (r Reg, others RegSet) {
	calls := w.callsWithin(span{w.pos + 1, w.starts[w.block+1]})
	if len(calls) == 0 {
		return noReg, 0
	}
	next := calls[0]
	if home := w.home[v]; w.liveAt(v, next.pos+1) && home != noReg && !next.clobbers.Has(home) {
		return noReg, 0
	}
	r = noReg
	for _, u := range w.f.Blocks[w.block].Instrs[(next.pos-w.starts[w.block])/2-1].Uses {
		if u.Value == v {
			r = u.Reg
		} else {
			others |= u.Reg.Set()
		}
	}
	if r == noReg {
		return noReg, 0
	}
	return r, others
}

// pickFree returns v's home if that is empty, else an empty register, if there
// is one. It prefers those that the plan leaves empty until v's next use.
func (w *walker) pickFree(v Value, avoid RegSet) Reg {
	free := w.regsFor(v) &^ w.used &^ avoid
	if free.Has(w.home[v]) {
		return w.home[v]
	}
	until := min(w.nextUse(v, w.pos+1), w.starts[w.block+1]-1)
	if spare := free &^ w.taken.over(span{w.pos, until + 1}); spare != 0 {
		return spare.first()
	}
	return free.first()
}

// leaving reports whether v, now in r, will go to memory before its next use anyway.
func (w *walker) leaving(v Value, r Reg) bool {
	end := w.starts[w.block+1]
	use := min(w.nextUse(v, w.pos+1), end)
	homeless := w.home[v] == noReg
	for _, c := range w.callsWithin(span{w.pos + 1, use}) {
		if c.clobbers.Has(r) && (homeless || c.clobbers.Has(w.home[v])) {
			return true
		}
	}
	return homeless && use == end
}

// neededLast returns the one of regs, which are all in use, that is best emptied.
func (w *walker) neededLast(regs RegSet) Reg {
	best, furthest := noReg, int64(-1)
	for r := range regs.All() {
		v := w.holder[r]
		distance := int64(min(w.nextUse(v, w.pos+1), w.starts[len(w.f.Blocks)]) - w.pos)
		if !w.dirty.Has(r) {
			distance *= 2 // it needs no save
		}
		if distance > furthest {
			best, furthest = r, distance
		}
	}
	return best
}
