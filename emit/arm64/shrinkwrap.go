package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
)

const (
	// maxCutBlocks bounds the words whose frames are placed by a minimum cut.
	maxCutBlocks = 500
	// sizeCost is added to the frequency of each place where a frame opens or closes.
	sizeCost = 0.02
)

// has returns a test for the blocks that have an instruction of some kind.
func has(kind func(*isa.Instr) bool) func(*block) bool {
	return func(b *block) bool {
		for i := range b.code {
			if kind(&b.code[i]) {
				return true
			}
		}
		return false
	}
}

// between marks the blocks on any path from one that is wanted to another, both included.
func between(g *cfg, wanted func(*block) bool) []bool {
	inside := g.reach(wanted, succsOf)
	for i, before := range g.reach(wanted, predsOf) {
		inside[i] = inside[i] && before
	}
	return inside
}

// shrinkWrap returns the part of a region that has all its needy blocks, and that
// is entered and left least often. So a word whose calls are all on rare paths
// opens a frame around each. That part is one side of a minimum cut.
func shrinkWrap(g *cfg, region []bool, needy func(*block) bool) []bool {
	if len(g.blocks) > maxCutBlocks || !slices.Contains(region, true) {
		return region
	}
	outside := len(g.blocks)
	node := func(b *block) int {
		if region[b.index] {
			return b.index
		}
		return outside
	}
	n := network{arcs: make([][]int, outside+1)}
	n.join(node(g.blocks[0]), outside, 1+sizeCost)
	var sources []int
	for _, b := range g.blocks {
		if region[b.index] && needy(b) {
			sources = append(sources, b.index)
		}
		if b.returns && len(b.succs) == 0 {
			n.join(node(b), outside, b.freq+sizeCost)
		}
		for _, s := range b.succs {
			if region[s.index] || !s.isDeadEnd() {
				n.join(node(b), node(s), min(b.freq, s.freq)+sizeCost)
			}
		}
	}
	return n.cut(sources, outside)[:outside]
}
