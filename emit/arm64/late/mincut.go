package late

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
