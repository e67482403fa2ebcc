package cfg

import (
	"container/heap"

	"forthc/ir"
)

// Frontier finds where the values of a variable meet, by the method of Sreedhar
// and Gao. It looks only where the variable is live, and keeps no dominance
// frontiers, which a ladder of branches makes quadratic in size.
type Frontier struct {
	graph *Graph
	roots deepestFirst

	isLive, visited, met []int // by block: the mark of the last variable that it was true of
}

// NewFrontier returns a search that goes by the caller's marks in isLive.
func (g *Graph) NewFrontier(isLive []int) *Frontier {
	return &Frontier{
		graph: g, roots: deepestFirst{graph: g},
		isLive: isLive, visited: make([]int, len(g.nodes)), met: make([]int, len(g.nodes)),
	}
}

// Each calls meet with each block that needs a parameter for the variable that is set in sets.
func (f *Frontier) Each(sets []*ir.Block, mark int, meet func(*ir.Block)) {
	g := f.graph
	f.roots.blocks = sets
	for heap.Init(&f.roots); f.roots.Len() > 0; {
		root := &g.nodes[f.roots.blocks[0].ID]
		heap.Pop(&f.roots)
		for i := root.first; i < root.first+root.size; {
			b := g.Preorder[i]
			if i > root.first && f.isLive[b.ID] != mark || f.visited[b.ID] == mark {
				i += g.nodes[b.ID].size
				continue
			}
			f.visited[b.ID] = mark
			i++
			for _, e := range b.Succs {
				if id := e.To.ID; g.nodes[id].depth <= root.depth && f.isLive[id] == mark && f.met[id] != mark {
					f.met[id] = mark
					meet(e.To)
					heap.Push(&f.roots, e.To)
				}
			}
		}
	}
}

// deepestFirst is a heap of blocks, by their depth in the dominator tree.
type deepestFirst struct {
	graph  *Graph
	blocks []*ir.Block
}

func (h *deepestFirst) Len() int { return len(h.blocks) }

func (h *deepestFirst) Less(i, j int) bool {
	return h.graph.nodes[h.blocks[i].ID].depth > h.graph.nodes[h.blocks[j].ID].depth
}

func (h *deepestFirst) Swap(i, j int) { h.blocks[i], h.blocks[j] = h.blocks[j], h.blocks[i] }

func (h *deepestFirst) Push(b any) { h.blocks = append(h.blocks, b.(*ir.Block)) }

func (h *deepestFirst) Pop() any {
	h.blocks = h.blocks[:len(h.blocks)-1]
	return nil
}
