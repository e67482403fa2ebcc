package regalloc

import (
	"cmp"
	"slices"
)

// reconcile adds the moves that turn the state at the end of block b into the
// one that its only successor starts with.
func (w *walker) reconcile(b int) {
	block := &w.f.Blocks[b]
	if len(block.Succs) != 1 {
		return
	}
	succ := block.Succs[0]
	var moves []Move
	from := make([]Place, len(block.Args))
	w.restore(w.exits[b])
	for i, arg := range block.Args {
		from[i] = w.find(arg)
	}
	for _, h := range w.entries[succ] {
		if w.liveInto(h.value, succ) {
			moves = append(moves, Move{w.find(h.value), inReg(h.reg), h.value})
		}
	}
	w.restore(w.entries[succ])
	for i, p := range w.f.Blocks[succ].Params {
		if len(w.uses[p]) > 0 {
			moves = append(moves, Move{from[i], w.find(p), p})
		}
	}
	for _, h := range w.exits[b] {
		if h.dirty && w.liveInto(h.value, succ) && !w.dirty.Has(w.where[h.value]) {
			moves = append(moves, Move{inReg(h.reg), w.slot(h.value), h.value})
		}
	}
	w.restore(nil)
	block.Instrs[len(block.Instrs)-1].Before = w.sequence(moves)
}

// sequence orders moves that are meant to happen at once. No two have the same target.
func (w *walker) sequence(moves []Move) []Move {
	moves = slices.DeleteFunc(moves, func(m Move) bool { return m.From == m.To })
	if len(moves) == 0 {
		return nil
	}
	// Saves first and reloads last, side by side, where the target can pair them.
	slices.SortStableFunc(moves, func(a, b Move) int {
		return cmp.Or(cmp.Compare(a.From.Kind, b.From.Kind), cmp.Compare(b.To.Kind, a.To.Kind))
	})
	s := sequencer{walker: w, moves: moves, done: make([]bool, len(moves)), readers: map[Place]int{}, writer: map[Place]int{}}
	for i, m := range moves {
		s.readers[m.From]++
		s.writer[m.To] = i
	}
	for i := range moves {
		s.drain(i)
	}
	for i := range moves {
		if !s.done[i] {
			s.breakCycle(i)
		}
	}
	return s.out
}

type sequencer struct {
	*walker
	moves   []Move
	done    []bool
	readers map[Place]int // how many moves have yet to read each place
	writer  map[Place]int
	out     []Move
}

// drain runs move i if nothing needs its target any more, and then the moves that waited for it.
func (s *sequencer) drain(i int) {
	for ok := true; ok && !s.done[i] && s.readers[s.moves[i].To] == 0; {
		m := s.moves[i]
		s.emit(m)
		s.done[i] = true
		s.readers[m.From]--
		i, ok = s.writer[m.From]
	}
}

// breakCycle runs the cycle that move i is in, by setting its source aside.
func (s *sequencer) breakCycle(i int) {
	m := &s.moves[i]
	source, scratch := m.From, inReg(s.t.Scratch[s.f.Values[m.Value].Class])
	s.emit(Move{source, scratch, m.Value})
	m.From = scratch
	s.readers[source]--
	s.drain(s.writer[source])
}

func (s *sequencer) emit(m Move) {
	if m.From.Kind != InReg && m.To.Kind != InReg {
		s.out = append(s.out, Move{m.From, inReg(s.t.Transit), m.Value})
		m.From = inReg(s.t.Transit)
	}
	s.out = append(s.out, m)
}
