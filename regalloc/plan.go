package regalloc

import (
	"cmp"
	"slices"
)

// plan says where each value would best be.
type plan struct {
	home  []Reg // by value; noReg if hotter values took every register
	taken *occupancy
}

// wish is what a web stands to gain from a register.
type wish struct {
	*web
	weight float64 // how often it is read or written
	hints  []hint
	passed []*Block // the jumps that pass it to a parameter in another web
}

// fewParams bounds the jumps that the plan looks at pair by pair.
const fewParams = 16

// hint is a register that a fixed instruction has a value in.
type hint struct {
	reg  Reg
	freq float64
}

func makePlan(f *Func, t *Target, live *liveness, webs []*web) *plan {
	size := live.starts[len(f.Blocks)]
	p := &plan{home: slices.Repeat([]Reg{noReg}, len(f.Values)), taken: newOccupancy(size)}
	wishes := gatherWishes(f, live, webs)
	hinted := newOccupancy(size)
	for _, w := range wishes {
		if len(w.hints) > 0 {
			hinted.add(w.spans, slices.MaxFunc(w.hints, func(a, b hint) int { return cmp.Compare(a.freq, b.freq) }).reg)
		}
	}
	slices.SortStableFunc(wishes, func(a, b *wish) int { return cmp.Compare(b.weight, a.weight) })
	for _, w := range wishes {
		free := t.Regs[f.Values[w.members[0]].Class] &^ p.taken.over(w.spans...)
		best := cheapest(free, w.costs(f, live, p.home))
		if best&^hinted.over(w.spans...) != 0 {
			best &^= hinted.over(w.spans...)
		}
		p.taken.add(w.spans, best.first())
		for _, v := range w.members {
			p.home[v] = best.first()
		}
	}
	return p
}

func gatherWishes(f *Func, live *liveness, webs []*web) []*wish {
	wishes, of := make([]*wish, len(webs)), make([]*wish, len(f.Values))
	for i, web := range webs {
		w := &wish{web: web}
		wishes[i] = w
		for _, v := range web.members {
			of[v] = w
			for _, u := range live.uses[v] {
				w.weight += f.Blocks[u.block].Freq
			}
			if !f.Values[v].Constant {
				w.weight += f.Blocks[live.defs[v].block].Freq
			}
		}
	}
	for i := range f.Blocks {
		b := &f.Blocks[i]
		for j, arg := range b.Args {
			if w := of[arg]; w != of[f.Blocks[b.Succs[0]].Params[j]] && len(b.Args) <= fewParams {
				w.passed = append(w.passed, b)
			}
		}
		for _, in := range b.Instrs {
			if !in.Fixed {
				continue
			}
			for _, o := range slices.Concat(in.Uses, in.Defs) {
				of[o.Value].hints = append(of[o.Value].hints, hint{o.Reg, b.Freq})
			}
		}
	}
	return wishes
}

// costs estimates the extra instructions that w runs if its home is each register.
func (w *wish) costs(f *Func, live *liveness, home []Reg) (costs [MaxRegs]float64) {
	const saveAndReload = 2
	for _, h := range w.hints {
		costs[h.reg] -= h.freq
	}
	// In the home of one parameter, an argument for another may close a cycle of moves.
	for _, b := range w.passed {
		for _, p := range f.Blocks[b.Succs[0]].Params {
			if home[p] != noReg {
				costs[home[p]] += b.Freq / 2
			}
		}
	}
	for _, v := range w.members {
		for _, s := range live.spans[v] {
			for _, c := range live.callsWithin(s) {
				for r := range c.clobbers.All() {
					costs[r] += saveAndReload * f.Blocks[c.block].Freq
				}
			}
		}
	}
	return costs
}

// cheapest returns those of regs that cost least.
func cheapest(regs RegSet, costs [MaxRegs]float64) RegSet {
	var best RegSet
	for r := range regs.All() {
		switch {
		case best == 0 || costs[r] < costs[best.first()]:
			best = r.Set()
		case costs[r] == costs[best.first()]:
			best |= r.Set()
		}
	}
	return best
}

// occupancy is a segment tree that says which registers are in use anywhere in a span.
type occupancy struct {
	leaves int32
	whole  []RegSet // in use over all of a node's positions
	some   []RegSet // in use at some of them
}

func newOccupancy(size position) *occupancy {
	leaves := int32(1)
	for leaves < size {
		leaves *= 2
	}
	return &occupancy{leaves, make([]RegSet, 2*leaves), make([]RegSet, 2*leaves)}
}

func (o *occupancy) add(spans []span, r Reg) {
	for _, s := range spans {
		o.visit(s, func(n int32) { o.whole[n] |= r.Set(); o.some[n] |= r.Set() }, func(n int32) { o.some[n] |= r.Set() })
	}
}

func (o *occupancy) over(spans ...span) (regs RegSet) {
	for _, s := range spans {
		o.visit(s, func(n int32) { regs |= o.some[n] }, func(n int32) { regs |= o.whole[n] })
	}
	return regs
}

// visit calls inside for the nodes that tile s, and above for those over its two ends.
func (o *occupancy) visit(s span, inside, above func(node int32)) {
	for lo, hi := s.from+o.leaves, s.to+o.leaves; lo < hi; lo, hi = (lo+1)/2, hi/2 {
		if lo&1 != 0 {
			inside(lo)
		}
		if hi&1 != 0 {
			inside(hi - 1)
		}
	}
	for lo, hi := (s.from+o.leaves)/2, (s.to-1+o.leaves)/2; lo > 0; lo, hi = lo/2, hi/2 {
		above(lo)
		above(hi)
	}
}
