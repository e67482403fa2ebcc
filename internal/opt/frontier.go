package opt

import (
	"container/heap"

	"forthc/ir"
)

// frontier finds where the values of a variable meet, by the method of Sreedhar
// and Gao. It looks only where the variable is live, and keeps no dominance
// frontiers, which a ladder of branches makes quadratic in size.
type frontier struct {
	graph *graph
	roots []*ir.Block // a heap, the deepest in the dominator tree first

	isLive, visited, met []int // by block: the mark of the last variable that it was true of
}

// each calls meet with each block that needs a parameter for the variable that is set in sets.
func (f *frontier) each(sets []*ir.Block, mark int, meet func(*ir.Block)) {
	g := f.graph
	f.roots = sets
	for heap.Init(f); len(f.roots) > 0; {
		root := &g.nodes[f.roots[0].ID]
		heap.Pop(f)
		for i := root.first; i < root.first+root.size; {
			b := g.preorder[i]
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
					heap.Push(f, e.To)
				}
			}
		}
	}
}

func (f *frontier) Len() int { return len(f.roots) }

func (f *frontier) Less(i, j int) bool {
	return f.graph.nodes[f.roots[i].ID].depth > f.graph.nodes[f.roots[j].ID].depth
}

func (f *frontier) Swap(i, j int) { f.roots[i], f.roots[j] = f.roots[j], f.roots[i] }

func (f *frontier) Push(b any) { f.roots = append(f.roots, b.(*ir.Block)) }

func (f *frontier) Pop() any {
	f.roots = f.roots[:len(f.roots)-1]
	return nil
}
