package late

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

const (
	// maxCutBlocks bounds the words whose frames are placed by a minimum cut.
	maxCutBlocks = 500
	// sizeCost is added to the frequency of each place where a frame opens or closes.
	sizeCost = 0.02
)

// has returns a test for the blocks that have an instruction of some kind.
func has(kind func(*isa.Instr) bool) func(*mir.Block) bool {
	return func(b *mir.Block) bool {
		for i := range b.Code {
			if kind(&b.Code[i]) {
				return true
			}
		}
		return false
	}
}

// between marks the blocks on any path from one that is wanted to another, both included.
func between(g *mir.CFG, wanted func(*mir.Block) bool) []bool {
	inside := g.Reach(wanted, mir.SuccsOf)
	for i, before := range g.Reach(wanted, mir.PredsOf) {
		inside[i] = inside[i] && before
	}
	return inside
}

// shrinkWrap returns the part of a region that has all its needy blocks, and that
// is entered and left least often. So a word whose calls are all on rare paths
// opens a frame around each. That part is one side of a minimum cut.
func shrinkWrap(g *mir.CFG, region []bool, needy func(*mir.Block) bool) []bool {
	if len(g.Blocks) > maxCutBlocks || !slices.Contains(region, true) {
		return region
	}
	outside := len(g.Blocks)
	node := func(b *mir.Block) int {
		if region[b.Index] {
			return b.Index
		}
		return outside
	}
	n := network{arcs: make([][]int, outside+1)}
	n.join(node(g.Blocks[0]), outside, 1+sizeCost)
	var sources []int
	for _, b := range g.Blocks {
		if region[b.Index] && needy(b) {
			sources = append(sources, b.Index)
		}
		if b.Returns && len(b.Succs) == 0 {
			n.join(node(b), outside, b.Freq+sizeCost)
		}
		for _, s := range b.Succs {
			if region[s.Index] || !s.IsDeadEnd() {
				n.join(node(b), node(s), min(b.Freq, s.Freq)+sizeCost)
			}
		}
	}
	return n.cut(sources, outside)[:outside]
}
