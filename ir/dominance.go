package ir

import "slices"

// dominance is the verifier's dominator tree. It shares nothing with the
// optimizer's, so that a fault there cannot hide itself.
type dominance struct {
	order []*Block // those that can be reached, in reverse postorder
	place []int    // by ID: the index in order, or -1

	// By place: a block's descendants in the tree are numbered first up to first+size.
	first, size []int
}

func newDominance(f *Func) *dominance {
	d := &dominance{place: slices.Repeat([]int{-1}, f.blocks)}
	d.sort(f.Blocks[0])
	parents := d.parents()
	d.first, d.size = make([]int, len(parents)), slices.Repeat([]int{1}, len(parents))
	for i := len(parents) - 1; i > 0; i-- {
		d.first[i] = d.size[parents[i]] // counted from its parent's, for now
		d.size[parents[i]] += d.size[i]
	}
	for i := 1; i < len(parents); i++ {
		d.first[i] += d.first[parents[i]]
	}
	return d
}

func (d *dominance) sort(entry *Block) {
	d.place[entry.ID] = 0 // until the end, how many of its edges have been followed
	for path := []*Block{entry}; len(path) > 0; {
		b := path[len(path)-1]
		if d.place[b.ID] == len(b.Succs) {
			d.order, path = append(d.order, b), path[:len(path)-1]
			continue
		}
		next := b.Succs[d.place[b.ID]].To
		d.place[b.ID]++
		if d.place[next.ID] < 0 {
			d.place[next.ID], path = 0, append(path, next)
		}
	}
	slices.Reverse(d.order)
	for i, b := range d.order {
		d.place[b.ID] = i
	}
}

// parents finds immediate dominators by the iteration of Cooper, Harvey and Kennedy.
func (d *dominance) parents() []int {
	parents := slices.Repeat([]int{-1}, len(d.order))
	for changed := true; changed; {
		changed = false
		for from, b := range d.order {
			for _, e := range b.Succs {
				to := d.place[e.To.ID]
				if parent := commonAncestor(parents, from, parents[to]); parent != parents[to] {
					parents[to], changed = parent, true
				}
			}
		}
	}
	return parents
}

func commonAncestor(parents []int, a, b int) int {
	for b >= 0 && a != b {
		if a > b {
			a = parents[a]
		} else {
			b = parents[b]
		}
	}
	return a
}

func (d *dominance) dominates(a, b *Block) bool {
	i, j := d.place[a.ID], d.place[b.ID]
	return i >= 0 && d.first[i] <= d.first[j] && d.first[j] < d.first[i]+d.size[i]
}
