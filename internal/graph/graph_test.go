package graph

import (
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type edges [][]int

func (g edges) succs(n int) []int { return g[n] }

func (g edges) reversePostorder() []int {
	var seen Set[int]
	return ReversePostorder(0, func(n int) int { return len(g[n]) }, func(n, i int) int { return g[n][i] },
		func(n, _ int) bool { return seen.Add(n) })
}

func (g edges) reached(from int) (seen Set[int]) {
	Flood([]int{from}, func(n int, reach func(int)) {
		if seen.Add(n) {
			for _, next := range g[n] {
				reach(next)
			}
		}
	})
	return seen
}

func TestReversePostorderPutsFirstSuccessorsFirst(t *testing.T) {
	loopWithDiamond := edges{{1}, {2, 3}, {4}, {4}, {1, 5}, {}, {5}}
	if diff := cmp.Diff([]int{0, 1, 2, 3, 4, 5}, loopWithDiamond.reversePostorder()); diff != "" {
		t.Error(diff)
	}
}

func TestSCCsAreTheNodesThatReachEachOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		g, all := make(edges, 1+random.IntN(12)), []int{}
		for n := range g {
			all = append(all, n)
			for range random.IntN(3) {
				g[n] = append(g[n], random.IntN(len(g)))
			}
		}
		component, count := make([]int, len(g)), 0
		SCCs(all, g.succs, func(members []int) {
			count++
			for _, n := range members {
				component[n] = count
			}
		})
		for a := range g {
			for b := range g {
				fromA, fromB := g.reached(a), g.reached(b)
				if (component[a] == component[b]) != (fromA.Has(b) && fromB.Has(a)) || fromA.Has(b) && component[a] < component[b] {
					t.Fatalf("%v has the components %v", g, component)
				}
			}
		}
	}
}

func TestLongPath(t *testing.T) {
	g := make(edges, 200_000)
	for n := range g {
		g[n] = []int{(n + 1) % len(g)}
	}
	var sizes []int
	SCCs([]int{0}, g.succs, func(members []int) { sizes = append(sizes, len(members)) })
	if diff := cmp.Diff([]int{len(g), len(g)}, append(sizes, len(g.reversePostorder()))); diff != "" {
		t.Error(diff)
	}
}
