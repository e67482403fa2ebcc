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
func (g *cfg) between(wanted func(*block) bool) []bool {
	inside := g.reach(wanted, succsOf)
	for i, before := range g.reach(wanted, predsOf) {
		inside[i] = inside[i] && before
	}
	return inside
}

// shrink returns the part of a region that has all its needy blocks, and that
// is entered and left least often. So a word whose calls are all on rare paths
// opens a frame around each. That part is one side of a minimum cut.
func (g *cfg) shrink(region []bool, needy func(*block) bool) []bool {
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

// network is an undirected graph with capacities. Arcs i and i^1 are each other's reverse.
type network struct {
	arcs  [][]int // by node: those that leave it
	heads []int
	room  []float64
}

func (n *network) join(a, b int, capacity float64) {
	if a != b {
		n.arcs[a], n.arcs[b] = append(n.arcs[a], len(n.heads)), append(n.arcs[b], len(n.heads)+1)
		n.heads, n.room = append(n.heads, b, a), append(n.room, capacity, capacity)
	}
}

// cut marks the sources' side of a minimum cut, by the method of Edmonds and Karp.
func (n *network) cut(sources []int, sink int) []bool {
	reached, via := make([]bool, len(n.arcs)), make([]int, len(n.arcs))
	queue := make([]int, 0, len(n.arcs))
	for {
		clear(reached)
		queue = append(queue[:0], sources...)
		for _, s := range sources {
			reached[s], via[s] = true, -1
		}
		for i := 0; i < len(queue) && !reached[sink]; i++ {
			for _, arc := range n.arcs[queue[i]] {
				if to := n.heads[arc]; !reached[to] && n.room[arc] > 0 {
					reached[to], via[to], queue = true, arc, append(queue, to)
				}
			}
		}
		if !reached[sink] {
			return reached
		}
		flow := n.room[via[sink]]
		for arc := via[sink]; arc >= 0; arc = via[n.heads[arc^1]] {
			flow = min(flow, n.room[arc])
		}
		for arc := via[sink]; arc >= 0; arc = via[n.heads[arc^1]] {
			n.room[arc] -= flow
			n.room[arc^1] += flow
		}
	}
}
