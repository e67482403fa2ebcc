package mir

import (
	"slices"

	"forthc/internal/graph"
)

// MaxLoopBlocks is the size of the largest loop that constants are hoisted out
// of, or whose steps are moved, since both make values live longer.
const MaxLoopBlocks = 400

// Loop is a header and the blocks that reach one of its back edges.
type Loop struct {
	Header *Block
	Outer  *Loop
	End    int // its blocks are those from the header's index up to this
}

// Contains reports whether b is in l, or in a loop inside it.
func (l *Loop) Contains(b *Block) bool { return l.Header.Index <= b.Index && b.Index < l.End }

// IsHeader reports whether b is the header of a loop.
func (b *Block) IsHeader() bool { return b.Loop != nil && b.Loop.Header == b }

// order finds the loops, and puts the blocks in reverse postorder with those of each loop together.
func (g *CFG) order() {
	preorder, reversePostorder, last := g.search()
	g.findLoops(preorder, last)

	members := map[*Loop][]*Block{} // an inner loop stands there as its header
	for _, b := range reversePostorder {
		l := b.Loop
		if b.IsHeader() {
			l = l.Outer
		}
		members[l] = append(members[l], b)
	}
	g.Blocks = g.Blocks[:0]
	var add func(l *Loop)
	add = func(l *Loop) {
		for _, b := range members[l] {
			b.Index, g.Blocks = len(g.Blocks), append(g.Blocks, b)
			if b.IsHeader() {
				add(b.Loop)
				b.Loop.End = len(g.Blocks)
			}
		}
	}
	add(nil)
}

// search walks the graph depth first, and leaves each block's index at its
// place in preorder. Its descendants are the blocks after it up to last[index].
func (g *CFG) search() (preorder, reversePostorder []*Block, last []int) {
	for _, b := range g.Blocks {
		b.Index = -1
	}
	preorder = make([]*Block, 0, len(g.Blocks))
	parents := make([]*Block, 0, len(g.Blocks))
	reversePostorder = graph.ReversePostorder(g.Blocks[0],
		func(b *Block) int { return len(b.Succs) },
		func(b *Block, i int) *Block { return b.Succs[i] },
		func(b, parent *Block) bool {
			if b.Index >= 0 {
				return false
			}
			b.Index, preorder, parents = len(preorder), append(preorder, b), append(parents, parent)
			return true
		})
	last = make([]int, len(preorder))
	for i, parent := range slices.Backward(parents) {
		if last[i] = max(last[i], i); parent != nil {
			last[parent.Index] = max(last[parent.Index], last[i])
		}
	}
	return preorder, reversePostorder, last
}

// findLoops collapses the loops from the inside out, after Tarjan, "Testing
// Flow Graph Reducibility" (1974). It ignores a way into a loop's middle.
func (g *CFG) findLoops(preorder []*Block, last []int) {
	merged := slices.Clone(preorder) // a union-find forest whose roots are headers
	find := func(b *Block) *Block {
		for merged[b.Index] != b {
			merged[b.Index] = merged[merged[b.Index].Index]
			b = merged[b.Index]
		}
		return b
	}
	for _, header := range slices.Backward(preorder) {
		outside := func(b *Block) bool { return b.Index < header.Index || b.Index > last[header.Index] }
		latches := slices.DeleteFunc(slices.Clone(header.Preds), outside) // the sources of its back edges
		if len(latches) == 0 {
			continue
		}
		header.Loop = &Loop{Header: header}
		graph.Flood(latches, func(b *Block, reach func(*Block)) {
			switch b = find(b); {
			case b == header:
				return
			case outside(b):
				g.Irreducible = true
				return
			case b.IsHeader():
				b.Loop.Outer = header.Loop
			default:
				b.Loop = header.Loop
			}
			merged[b.Index] = header
			for _, pred := range b.Preds {
				reach(pred)
			}
		})
	}
}

// Preheader returns the only block outside l that jumps to its header, or nil.
func (l *Loop) Preheader() (only *Block) {
	for _, p := range l.Header.Preds {
		if l.Contains(p) {
			continue
		}
		if only != nil {
			return nil
		}
		only = p
	}
	return only
}
