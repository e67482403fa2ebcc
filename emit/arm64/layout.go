package arm64

import (
	"cmp"
	"slices"

	"forthc/emit/arm64/isa"
)

// The most instructions that are copied to save a jump.
const (
	maxCopiedInLoop = 10
	maxCopied       = 3
)

// edge is a jump, with how often it is taken.
type edge struct {
	from, to *block
	freq     float64
}

// layOut puts the blocks in the order of their code. From here on, blocks have no preds.
func (f *function) layOut() {
	edges := f.skipEmptyBlocks()
	if f.opts.Optimize {
		f.chain(edges)
		for range 2 { // a copied branch may leave a jump to copy in its turn
			f.dropUnreachable()
			f.separateJumps()
			f.renumber()
			f.copyTails()
		}
	}
	f.dropUnreachable()
}

// skipEmptyBlocks sends jumps past the blocks that only jump on, and returns the edges that remain.
func (f *function) skipEmptyBlocks() []edge {
	final := slices.Clone(f.blocks)
	for _, b := range slices.Backward(f.blocks[1:]) {
		if len(b.code) == 0 && b.end.Op == isa.B {
			final[b.index] = final[b.succs[0].index]
		}
	}
	var edges []edge
	for _, b := range f.blocks {
		for i, s := range b.succs {
			b.succs[i] = final[s.index]
			b.odds = append(b.odds, min(b.freq, s.freq))
			if final[b.index] == b {
				edges = append(edges, edge{b, b.succs[i], b.odds[i]})
			}
		}
		if b.table != nil {
			for i, s := range b.table.targets {
				b.table.targets[i] = final[s.index]
			}
		}
		if b.preds = nil; b.end.Is(isa.Branches) && b.succs[0] == b.succs[1] {
			b.end, b.succs = isa.Instr{Op: isa.B, Site: b.end.Site}, b.succs[:1]
		}
	}
	return edges
}

// chain joins blocks into runs that fall through, the most frequent edge
// first, after Pettis and Hansen, "Profile Guided Code Positioning" (1990).
func (f *function) chain(edges []edge) {
	// A branch costs the same either way, but a jump that falls through costs nothing.
	gain := func(e edge) float64 {
		if e.from.end.Op == isa.B {
			return e.freq * 1.5
		}
		return e.freq
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(gain(b), gain(a)) })
	next, follows := make([]*block, len(f.blocks)), make([]bool, len(f.blocks))
	otherEnd := slices.Clone(f.blocks) // of the run that a block starts or ends
	for _, e := range edges {
		closesLoop := e.from.end.Op != isa.B && e.to.index <= e.from.index
		if next[e.from.index] != nil || follows[e.to.index] || otherEnd[e.from.index] == e.to || closesLoop || e.from.table != nil {
			continue
		}
		next[e.from.index], follows[e.to.index] = e.to, true
		head, tail := otherEnd[e.from.index], otherEnd[e.to.index]
		otherEnd[head.index], otherEnd[tail.index] = tail, head
	}
	var hot, cold []*block
	for _, head := range f.blocks {
		run := &hot
		if head.cold {
			run = &cold
		}
		for b := head; b != nil && !follows[head.index]; b = next[b.index] {
			*run = append(*run, b)
		}
	}
	f.blocks = append(hot, cold...)
}

// dropUnreachable removes the blocks that nothing jumps to, and numbers the rest.
func (f *function) dropUnreachable() {
	f.renumber()
	reached := f.reach(func(b *block) bool { return b.index == 0 }, succsOf)
	f.blocks = slices.DeleteFunc(f.blocks, func(b *block) bool { return !reached[b.index] })
	f.renumber()
}

func (f *function) renumber() {
	for i, b := range f.blocks {
		b.index = i
	}
}

// separateJumps gives a block of its own to the jump after each branch that cannot fall through.
func (f *function) separateJumps() {
	blocks := make([]*block, 0, len(f.blocks))
	for _, b := range f.blocks {
		blocks = append(blocks, b)
		if !b.end.Is(isa.Branches) || b.succs[0].index == b.index+1 || b.succs[1].index == b.index+1 {
			continue
		}
		rarer := 0
		if b.odds[1] < b.odds[0] {
			rarer = 1
		}
		to := b.succs[rarer]
		jump := &block{end: isa.Instr{Op: isa.B, Site: b.end.Site}, succs: []*block{to}, loop: to.loop, cold: b.cold}
		b.succs = slices.Clone(b.succs)
		b.succs[rarer], blocks = jump, append(blocks, jump)
	}
	f.blocks = blocks
}

// copyTails replaces each jump to a short block with a copy of that block. So
// a loop tests at its bottom, and each case of an interpreter has its own dispatch.
func (f *function) copyTails() {
	for _, b := range f.blocks {
		room := maxCopied
		switch {
		case b.end.Op != isa.B:
		case b.cold || b.succs[0].cold:
			room = 0
		case b.succs[0].loop != nil:
			room = maxCopiedInLoop
		}
		for b.end.Op == isa.B && b.succs[0].index != b.index+1 {
			tail := b.succs[0]
			if room -= len(tail.code); room < 0 || tail == b || len(tail.code) == 0 && tail.end.Op == isa.B {
				break
			}
			b.code = append(b.code, tail.code...)
			b.end, b.succs, b.odds, b.table = tail.end, tail.succs, tail.odds, tail.table
		}
	}
}
