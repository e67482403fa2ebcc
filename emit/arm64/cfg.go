package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/internal/graph"
	"forthc/ir"
)

// cfg is the blocks of a word that can be reached, in the shape that the
// register allocator asks for.
type cfg struct {
	blocks      []*block
	irreducible bool // some loop can be entered in its middle
}

// newGraph returns the blocks for those of f, with no code in them yet.
func newGraph(f *ir.Func) cfg {
	g := cfg{blocks: splitEdges(f)}
	g.order()
	g.markReturns()
	g.estimateFrequencies()
	return g
}

// splitEdges returns a block for each of f's, and for each edge of a branch
// that passes arguments or joins another.
func splitEdges(f *ir.Func) []*block {
	blocks, of := []*block{{source: f.Blocks[0]}}, make([]*block, f.NumBlocks())
	entries := make([]int, f.NumBlocks())
	for i := 0; i < len(blocks); i++ {
		for _, e := range blocks[i].source.Succs {
			if entries[e.To.ID]++; of[e.To.ID] == nil {
				of[e.To.ID] = &block{source: e.To}
				blocks = append(blocks, of[e.To.ID])
			}
		}
	}
	for _, b := range blocks {
		for _, e := range b.distinctEdges() {
			from := b
			if b.source.Kind != ir.Goto && (entries[e.To.ID] > 1 || len(e.Args) > 0) {
				from = &block{end: isa.Instr{Op: isa.B, Site: b.source.Site}}
				b.connect(from)
				blocks = append(blocks, from)
			}
			from.passed = e.Args
			from.connect(of[e.To.ID])
		}
	}
	return blocks
}

// distinctEdges returns the edges of b's source, but those of a Switch that are alike only once.
func (b *block) distinctEdges() []ir.Edge {
	if b.source.Kind != ir.Switch {
		return b.source.Succs
	}
	var edges []ir.Edge
	latest := map[*ir.Block]int{}
	for _, e := range b.source.Succs {
		if i, ok := latest[e.To]; !ok || !slices.Equal(edges[i].Args, e.Args) {
			latest[e.To] = len(edges)
			edges = append(edges, e)
		}
		b.cases = append(b.cases, latest[e.To])
	}
	return edges
}

func (b *block) connect(to *block) {
	b.succs, to.preds = append(b.succs, to), append(to.preds, b)
}

// reach marks the blocks that start is true of, and all that next leads to from them.
func (g *cfg) reach(start func(*block) bool, next func(*block) []*block) []bool {
	marked := make([]bool, len(g.blocks))
	var work []*block
	for _, b := range g.blocks {
		if start(b) {
			marked[b.index], work = true, append(work, b)
		}
	}
	graph.Flood(work, func(b *block, reach func(*block)) {
		for _, n := range next(b) {
			if !marked[n.index] {
				marked[n.index] = true
				reach(n)
			}
		}
	})
	return marked
}

func (g *cfg) markReturns() {
	isReturn := func(b *block) bool { return b.source != nil && b.source.Kind == ir.Return }
	for i, returns := range g.reach(isReturn, predsOf) {
		g.blocks[i].returns = returns
	}
}

// renumber sets the index of each block to its place.
func (g *cfg) renumber() {
	for i, b := range g.blocks {
		b.index = i
	}
}
