package arm64

import "slices"

// loop is a header and the blocks that can jump back to it.
type loop struct {
	header *block
	outer  *loop
	end    int // its blocks are those from the header's index up to this
}

func (l *loop) contains(b *block) bool { return l.header.index <= b.index && b.index < l.end }

func (b *block) isHeader() bool { return b.loop != nil && b.loop.header == b }

// order finds the loops, and puts the blocks in reverse postorder with those of each loop together.
func (g *graph) order() {
	pre, post, last := g.search()
	g.findLoops(pre, last)

	members := map[*loop][]*block{} // an inner loop stands there as its header
	for _, b := range slices.Backward(post) {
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
func (g *graph) search() (pre, post []*block, last []int) {
	for _, b := range g.blocks[1:] {
		b.index = -1
	}
	pre, last = g.blocks[:1:1], make([]int, len(g.blocks))
	followed := make([]int, len(g.blocks))
	for path := []*block{g.blocks[0]}; len(path) > 0; {
		b := path[len(path)-1]
		if followed[b.index] == len(b.succs) {
			path, post, last[b.index] = path[:len(path)-1], append(post, b), len(pre)-1
			continue
		}
		followed[b.index]++
		// Going to the last successor first puts the first one first in reverse postorder.
		if next := b.succs[len(b.succs)-followed[b.index]]; next.index < 0 {
			next.index, pre, path = len(pre), append(pre, next), append(path, next)
		}
	}
	return pre, post, last
}

// findLoops collapses the loops from the inside out, after Tarjan, "Testing
// Flow Graph Reducibility" (1974). It ignores a way into a loop's middle.
func (g *graph) findLoops(pre []*block, last []int) {
	merged := slices.Clone(pre) // a union-find forest whose roots are headers
	find := func(b *block) *block {
		for merged[b.index] != b {
			merged[b.index] = merged[merged[b.index].index]
			b = merged[b.index]
		}
		return b
	}
	for _, header := range slices.Backward(pre) {
		outside := func(b *block) bool { return b.index < header.index || b.index > last[header.index] }
		work := slices.DeleteFunc(slices.Clone(header.preds), outside)
		if len(work) > 0 {
			header.loop = &loop{header: header}
		}
		for len(work) > 0 {
			b := find(work[len(work)-1])
			work = work[:len(work)-1]
			switch {
			case b == header:
				continue
			case outside(b):
				g.irreducible = true
				continue
			case b.isHeader():
				b.loop.outer = header.loop
			default:
				b.loop = header.loop
			}
			merged[b.index], work = header, append(work, b.preds...)
		}
	}
}
