package mir

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/internal/graph"
	"forthc/ir"
)

// CFG is the blocks of a word that can be reached, in the shape that the
// register allocator asks for.
type CFG struct {
	Blocks      []*Block
	Irreducible bool // some loop can be entered in its middle
}

// NewCFG returns the blocks for those of f, with no code in them yet.
func NewCFG(f *ir.Func) CFG {
	g := CFG{Blocks: splitEdges(f)}
	g.order()
	g.markReturns()
	g.estimateFrequencies()
	return g
}

// splitEdges returns a block for each of f's, and for each edge of a branch
// that passes arguments or joins another.
func splitEdges(f *ir.Func) []*Block {
	blocks, of := []*Block{{Source: f.Blocks[0]}}, make([]*Block, f.NumBlocks())
	entries := make([]int, f.NumBlocks())
	for i := 0; i < len(blocks); i++ {
		for _, e := range blocks[i].Source.Succs {
			if entries[e.To.ID]++; of[e.To.ID] == nil {
				of[e.To.ID] = &Block{Source: e.To}
				blocks = append(blocks, of[e.To.ID])
			}
		}
	}
	for _, b := range blocks {
		for _, e := range b.distinctEdges() {
			from := b
			if b.Source.Kind != ir.Goto && (entries[e.To.ID] > 1 || len(e.Args) > 0) {
				from = &Block{Terminator: isa.Instr{Op: isa.B, Site: b.Source.Site}}
				b.connect(from)
				blocks = append(blocks, from)
			}
			from.Passed = e.Args
			from.connect(of[e.To.ID])
		}
	}
	return blocks
}

// distinctEdges returns the edges of b's source, but those of a Switch that are alike only once.
func (b *Block) distinctEdges() []ir.Edge {
	if b.Source.Kind != ir.Switch {
		return b.Source.Succs
	}
	var edges []ir.Edge
	latest := map[*ir.Block]int{}
	for _, e := range b.Source.Succs {
		if i, ok := latest[e.To]; !ok || !slices.Equal(edges[i].Args, e.Args) {
			latest[e.To] = len(edges)
			edges = append(edges, e)
		}
		b.Cases = append(b.Cases, latest[e.To])
	}
	return edges
}

func (b *Block) connect(to *Block) {
	b.Succs, to.Preds = append(b.Succs, to), append(to.Preds, b)
}

// Reach marks the blocks that start is true of, and all that next leads to from them.
func (g *CFG) Reach(start func(*Block) bool, next func(*Block) []*Block) []bool {
	marked := make([]bool, len(g.Blocks))
	var work []*Block
	for _, b := range g.Blocks {
		if start(b) {
			marked[b.Index], work = true, append(work, b)
		}
	}
	graph.Flood(work, func(b *Block, reach func(*Block)) {
		for _, n := range next(b) {
			if !marked[n.Index] {
				marked[n.Index] = true
				reach(n)
			}
		}
	})
	return marked
}

func (g *CFG) markReturns() {
	isReturn := func(b *Block) bool { return b.Source != nil && b.Source.Kind == ir.Return }
	for i, returns := range g.Reach(isReturn, PredsOf) {
		g.Blocks[i].Returns = returns
	}
}

// Renumber sets the index of each block to its place.
func (g *CFG) Renumber() {
	for i, b := range g.Blocks {
		b.Index = i
	}
}
