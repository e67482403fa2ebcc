package regalloc

import (
	"cmp"
	"slices"
	"sort"
)

// candidate is a value that could be in a register at the start of a block.
type candidate struct {
	held            // as the hottest predecessor that has it in a register leaves it
	hottest float64 // that predecessor's frequency
	having  float64 // the frequency of all that would not have to load it
	param   bool
	split   bool // the predecessors do not all have it in the same register
}

// enter decides what the registers hold at the start of the current block.
func (w *walker) enter() {
	block, preds := &w.f.Blocks[w.block], w.preds[w.block]
	if len(preds) == 1 && len(block.Params) == 0 {
		for _, h := range w.exits[preds[0]] {
			if w.liveInto(h.value, w.block) {
				w.hold(h)
			}
		}
		return
	}
	candidates, entering := w.candidates()
	if block.LoopEnd != 0 {
		w.enterLoop(candidates, entering)
	} else {
		w.enterMerge(candidates, entering)
	}
}

// candidates lists the block's parameters and the values that its predecessors
// so far have in registers. It also returns those predecessors' frequency.
func (w *walker) candidates() (list []candidate, entering float64) {
	params := w.f.Blocks[w.block].Params
	for _, p := range params {
		list = append(list, candidate{held: held{p, noReg, true}, param: true})
	}
	index := map[Value]int{}
	for _, p := range w.preds[w.block] {
		if p >= w.block {
			continue
		}
		pred := &w.f.Blocks[p]
		entering += pred.Freq
		w.restore(w.exits[p])
		for i, arg := range pred.Args {
			if w.find(arg) != w.slot(params[i]) {
				list[i].vote(w.where[arg], pred.Freq)
			}
		}
		for _, h := range w.exits[p] {
			if !w.liveInto(h.value, w.block) {
				continue
			}
			if _, seen := index[h.value]; !seen {
				index[h.value] = len(list)
				list = append(list, candidate{held: h})
			}
			c := &list[index[h.value]]
			c.vote(h.reg, pred.Freq)
			c.dirty = c.dirty || h.dirty
		}
	}
	w.restore(nil)
	return slices.DeleteFunc(list, func(c candidate) bool { return len(w.uses[c.value]) == 0 }), entering
}

func (c *candidate) vote(r Reg, freq float64) {
	c.split = c.split || c.having > 0 && r != c.reg
	c.having += freq
	if freq > c.hottest && r != noReg {
		c.reg, c.hottest = r, freq
	}
}

// enterMerge keeps in registers what enough of the predecessors have there.
func (w *walker) enterMerge(candidates []candidate, entering float64) {
	var displaced []held
	for _, c := range candidates {
		home := w.home[c.value]
		if home != noReg && (c.reg == noReg || c.split && c.hottest <= entering*3/4) {
			c.reg = home
		}
		switch {
		case !w.pays(c, entering), c.reg != noReg && w.leaving(c.value, c.reg) && (home != noReg || !c.param):
		case c.reg == noReg || w.used.Has(c.reg):
			displaced = append(displaced, c.held)
		default:
			w.hold(c.held)
		}
	}
	for _, h := range displaced {
		if h.reg = w.pickFree(h.value, 0); h.reg != noReg {
			w.hold(h)
		}
	}
}

// pays reports whether loading a value on the edges that lack it costs less
// than leaving it in memory, to be loaded where it is next read.
func (w *walker) pays(c candidate, entering float64) bool {
	const usesAhead = 4
	missing := entering - c.having
	if missing <= entering/100 {
		return true
	}
	uses, reads := w.uses[c.value], 0.0
	first := sort.Search(len(uses), func(i int) bool { return uses[i].pos >= w.pos })
	for i := first; i < first+min(usesAhead, len(uses)); i++ {
		use := uses[i%len(uses)]
		if i >= len(uses) && (w.block >= w.loopEnd || int(use.block) >= w.loopEnd) {
			break
		}
		reads += w.f.Blocks[use.block].Freq
	}
	gain := min(reads, entering) * 3 / 4
	if c.dirty {
		gain += c.having / 2
	}
	return missing < gain
}

// loopSummary is what a loop does with registers and with the values from before it.
type loopSummary struct {
	homes     RegSet           // of the values that it reads or writes
	clobbered [MaxRegs]float64 // how often calls clobber each register
	reads     map[Value]float64
	invariant []Value // the keys of reads, most read first
}

// summarize looks at the loop that the current block heads. It reads only the
// start of a huge one, so that deep nests take linear time.
func (w *walker) summarize() *loopSummary {
	const budget = 3000
	header := &w.f.Blocks[w.block]
	s := &loopSummary{reads: map[Value]float64{}}
	var gone RegSet // clobbered on every turn, so later reads gain nothing from the header
	for b := w.block; b < header.LoopEnd && w.starts[b]-w.pos < 2*budget; b++ {
		block := &w.f.Blocks[b]
		for _, p := range block.Params {
			s.homes |= w.home[p].Set()
		}
		for _, in := range block.Instrs[:min(len(block.Instrs), budget)] {
			for _, d := range in.Defs {
				s.homes |= w.home[d.Value].Set()
			}
			for _, u := range in.Uses {
				s.homes |= w.home[u.Value].Set()
				if !gone.Has(w.home[u.Value]) && w.defs[u.Value].pos < w.pos {
					s.read(u.Value, block.Freq)
				}
			}
			for r := range in.Clobbers.All() {
				s.clobbered[r] += block.Freq
			}
			if block.Freq > header.Freq*3/4 {
				gone |= in.Clobbers
			}
		}
	}
	slices.SortStableFunc(s.invariant, func(a, b Value) int { return cmp.Compare(s.reads[b], s.reads[a]) })
	return s
}

func (s *loopSummary) read(v Value, freq float64) {
	if s.reads[v] == 0 {
		s.invariant = append(s.invariant, v)
	}
	s.reads[v] += freq
}

// enterLoop sends the parameters home, loads what the loop reads, and leaves in
// memory what its calls would only make it reload.
func (w *walker) enterLoop(candidates []candidate, entering float64) {
	s := w.summarize()
	before := map[Value]held{}
	for _, c := range candidates {
		if r := w.home[c.value]; c.param && r != noReg {
			w.hold(held{c.value, r, true})
		}
		before[c.value] = c.held
	}
	for _, c := range candidates {
		if r := w.spare(c.value, s).first(); c.param && w.where[c.value] == noReg && r != noReg {
			w.hold(held{c.value, r, true})
		}
	}
	for _, v := range s.invariant {
		if h, ok := before[v]; ok {
			w.keepThrough(h, s, entering)
		} else if s.reads[v] >= entering {
			w.keepThrough(held{v, noReg, false}, s, entering)
		}
	}
	for _, c := range candidates {
		if !c.param && s.reads[c.value] == 0 && c.having > entering/2 {
			w.keepThrough(c.held, s, entering)
		}
	}
}

// spare returns the empty registers that could hold v and that the loop has no plan for.
func (w *walker) spare(v Value, s *loopSummary) RegSet { return w.regsFor(v) &^ w.used &^ s.homes }

// keepThrough holds a value from before the loop in a register, if that pays.
func (w *walker) keepThrough(h held, s *loopSummary, entering float64) {
	spare, home := w.spare(h.value, s), w.home[h.value]
	switch {
	case spare.Has(h.reg) && (home == noReg || s.clobbered[h.reg] <= s.clobbered[home]):
	case home != noReg && !w.used.Has(home):
		h.reg = home
	case s.reads[h.value] > 0 && spare != 0:
		h.reg = cheapest(spare, s.clobbered).first()
	default:
		return
	}
	clobbered := s.clobbered[h.reg]
	if clobbered < s.reads[h.value] || 2*clobbered < entering {
		h.dirty = h.dirty && clobbered < entering // one save before the loop beats many in it
		w.hold(h)
	}
}
