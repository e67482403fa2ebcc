package late

import (
	"cmp"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// edge is a jump, with how often it is taken.
type edge struct {
	from, to *mir.Block
	freq     float64
}

// skipEmptyBlocks sends jumps past the blocks that only jump on, which leaves
// those unreachable, and returns the edges that remain. From here on, blocks
// have EdgeFreq and no Preds.
func skipEmptyBlocks(f *mir.Function) []edge {
	final := slices.Clone(f.Blocks)
	for _, b := range slices.Backward(f.Blocks[1:]) {
		if len(b.Code) == 0 && b.Terminator.Op == isa.B {
			final[b.Index] = final[b.Succs[0].Index]
		}
	}
	var edges []edge
	for _, b := range f.Blocks {
		for i, s := range b.Succs {
			b.Succs[i] = final[s.Index]
			b.EdgeFreq = append(b.EdgeFreq, min(b.Freq, s.Freq))
			if final[b.Index] == b {
				edges = append(edges, edge{b, b.Succs[i], b.EdgeFreq[i]})
			}
		}
		if b.Table != nil {
			for i, s := range b.Table.Targets {
				b.Table.Targets[i] = final[s.Index]
			}
		}
		if b.Preds = nil; b.Terminator.Is(isa.Branches) && b.Succs[0] == b.Succs[1] {
			b.Terminator, b.Succs = isa.Instr{Op: isa.B, Site: b.Terminator.Site}, b.Succs[:1]
		}
	}
	return edges
}

// placeBlocks joins blocks into runs that fall through, the most frequent edge
// first, after Pettis and Hansen, "Profile Guided Code Positioning" (1990).
func placeBlocks(f *mir.Function, edges []edge) {
	// A branch costs the same either way, but a jump that falls through costs nothing.
	gain := func(e edge) float64 {
		if e.from.Terminator.Op == isa.B {
			return e.freq * 1.5
		}
		return e.freq
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(gain(b), gain(a)) })
	next, follows := make([]*mir.Block, len(f.Blocks)), make([]bool, len(f.Blocks))
	otherEnd := slices.Clone(f.Blocks) // of the run that a block starts or ends
	for _, e := range edges {
		closesLoop := e.from.Terminator.Op != isa.B && e.to.Index <= e.from.Index
		if next[e.from.Index] != nil || follows[e.to.Index] || otherEnd[e.from.Index] == e.to || closesLoop || e.from.Table != nil {
			continue
		}
		next[e.from.Index], follows[e.to.Index] = e.to, true
		head, tail := otherEnd[e.from.Index], otherEnd[e.to.Index]
		otherEnd[head.Index], otherEnd[tail.Index] = tail, head
	}
	var hot, cold []*mir.Block
	for _, head := range f.Blocks {
		run := &hot
		if head.Cold {
			run = &cold
		}
		for b := head; b != nil && !follows[head.Index]; b = next[b.Index] {
			*run = append(*run, b)
		}
	}
	f.Blocks = append(hot, cold...)
}

// dropUnreachable removes the blocks that nothing jumps to, and numbers the rest.
func dropUnreachable(f *mir.Function) {
	f.Renumber()
	reached := f.Reach(func(b *mir.Block) bool { return b.Index == 0 }, mir.SuccsOf)
	f.Blocks = slices.DeleteFunc(f.Blocks, func(b *mir.Block) bool { return !reached[b.Index] })
	f.Renumber()
}
