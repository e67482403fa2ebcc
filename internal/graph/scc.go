package graph

import "slices"

// SCCs finds the strongly connected components that roots reach, by Tarjan's
// algorithm. It calls found with each one after all that it leads to, with the
// members in the order of their discovery. It calls succs once for each node,
// on discovering it.
func SCCs[N comparable](roots []N, succs func(N) []N, found func(members []N)) {
	type frame struct {
		left       []N // successors still to follow
		place, low int // in open, from 1: its own, and the least that it is known to reach
	}
	const closed = -1
	var path []frame
	var open []N
	place := make(map[N]int, len(roots))
	enter := func(n N) {
		open = append(open, n)
		place[n] = len(open)
		path = append(path, frame{succs(n), len(open), len(open)})
	}
	leave := func(f frame) {
		if path = path[:len(path)-1]; f.low < f.place {
			path[len(path)-1].low = min(path[len(path)-1].low, f.low)
			return
		}
		members := slices.Clone(open[f.place-1:])
		open = open[:f.place-1]
		for _, n := range members {
			place[n] = closed
		}
		found(members)
	}
	for _, root := range roots {
		if place[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.left) == 0 {
				leave(*top)
				continue
			}
			next := top.left[0]
			top.left = top.left[1:]
			if at := place[next]; at == 0 {
				enter(next)
			} else if at != closed {
				top.low = min(top.low, at)
			}
		}
	}
}
