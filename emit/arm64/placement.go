package arm64

import (
	"cmp"
	"slices"

	"forthc/emit/arm64/isa"
)

// edge is a jump, with how often it is taken.
type edge struct {
	from, to *block
	freq     float64
}

// skipEmptyBlocks sends jumps past the blocks that only jump on, which leaves
// those unreachable. It returns the edges that remain. From here on, blocks have edgeFreq and no preds.
func skipEmptyBlocks(f *function) []edge {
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

// placeBlocks joins blocks into runs that fall through, the most frequent edge
// first, after Pettis and Hansen, "Profile Guided Code Positioning" (1990).
func placeBlocks(f *function, edges []edge) {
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
func dropUnreachable(f *function) {
	f.renumber()
	reached := f.reach(func(b *block) bool { return b.index == 0 }, succsOf)
	f.blocks = slices.DeleteFunc(f.blocks, func(b *block) bool { return !reached[b.index] })
	f.renumber()
}
