package arm64

import (
	"slices"

	"forthc/internal/graph"
)

// maxLoopBlocks is the size of the largest loop that constants are hoisted out
// of, or whose steps are moved, since both make values live longer.
const maxLoopBlocks = 400

// loop is a header and the blocks that reach one of its back edges.
type loop struct {
	header *block
	outer  *loop
	end    int // its blocks are those from the header's index up to this
}

func (l *loop) contains(b *block) bool { return l.header.index <= b.index && b.index < l.end }

func (b *block) isHeader() bool { return b.loop != nil && b.loop.header == b }

// order finds the loops, and puts the blocks in reverse postorder with those of each loop together.
func (g *cfg) order() {
	preorder, reversePostorder, last := g.search()
	g.findLoops(preorder, last)

	members := map[*loop][]*block{} // an inner loop stands there as its header
	for _, b := range reversePostorder {
		l := b.loop
		if b.isHeader() {
			l = l.outer
		}
		members[l] = append(members[l], b)
	}
	g.blocks = g.blocks[:0]
	var add func(l *loop)
	add = func(l *loop) {
		for _, b := range members[l] {
			b.index, g.blocks = len(g.blocks), append(g.blocks, b)
			if b.isHeader() {
				add(b.loop)
				b.loop.end = len(g.blocks)
			}
		}
	}
	add(nil)
}

// search walks the graph depth first, and leaves each block's index at its
// place in preorder. Its descendants are the blocks after it up to last[index].
func (g *cfg) search() (preorder, reversePostorder []*block, last []int) {
	for _, b := range g.blocks {
		b.index = -1
	}
	preorder = make([]*block, 0, len(g.blocks))
	parents := make([]*block, 0, len(g.blocks))
	reversePostorder = graph.ReversePostorder(g.blocks[0],
		func(b *block) int { return len(b.succs) },
		func(b *block, i int) *block { return b.succs[i] },
		func(b, parent *block) bool {
			if b.index >= 0 {
				return false
			}
			b.index, preorder, parents = len(preorder), append(preorder, b), append(parents, parent)
			return true
		})
	last = make([]int, len(preorder))
	for i, parent := range slices.Backward(parents) {
		if last[i] = max(last[i], i); parent != nil {
			last[parent.index] = max(last[parent.index], last[i])
		}
	}
	return preorder, reversePostorder, last
}

// findLoops collapses the loops from the inside out, after Tarjan, "Testing
// Flow Graph Reducibility" (1974). It ignores a way into a loop's middle.
func (g *cfg) findLoops(preorder []*block, last []int) {
	merged := slices.Clone(preorder) // a union-find forest whose roots are headers
	find := func(b *block) *block {
		for merged[b.index] != b {
			merged[b.index] = merged[merged[b.index].index]
			b = merged[b.index]
		}
		return b
	}
	for _, header := range slices.Backward(preorder) {
		outside := func(b *block) bool { return b.index < header.index || b.index > last[header.index] }
		latches := slices.DeleteFunc(slices.Clone(header.preds), outside) // the sources of its back edges
		if len(latches) == 0 {
			continue
		}
		header.loop = &loop{header: header}
		graph.Flood(latches, func(b *block, reach func(*block)) {
			switch b = find(b); {
			case b == header:
				return
			case outside(b):
				g.irreducible = true
				return
			case b.isHeader():
				b.loop.outer = header.loop
			default:
				b.loop = header.loop
			}
			merged[b.index] = header
			for _, pred := range b.preds {
				reach(pred)
			}
		})
	}
}

// preheader returns the only block outside l that jumps to its header, or nil.
func (l *loop) preheader() (only *block) {
	for _, p := range l.header.preds {
		if l.contains(p) {
			continue
		}
		if only != nil {
			return nil
		}
		only = p
	}
	return only
}
