package opt

import (
	"math"
	"math/rand/v2"
	"testing"

	"forthc/ir"
)

// awkward returns a number that is likely to be at some boundary.
func awkward(r *rand.Rand) int64 {
	near := [...]int64{0, 0, 64, math.MaxInt64, 1 << r.IntN(63), -1 << r.IntN(63), r.Int64() >> r.IntN(63)}
	return near[r.IntN(len(near))] + r.Int64N(7) - 3
}

// around returns an interval that holds n.
func around(r *rand.Rand, n int64) interval {
	found := exactly(n)
	for range r.IntN(3) {
		found = found.union(exactly(awkward(r)))
	}
	return found
}

func TestIntervalsHoldTheResult(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		x, y := awkward(r), awkward(r)
		a, b := around(r, x), around(r, y)
		for _, op := range ir.Ops() {
			info := op.Info()
			if info.Fold == nil || info.Out != "x" {
				continue
			}
			result := int64(info.Fold(uint64(x), uint64(y), 0))
			if found := operate(op, a, b); !found.has(result) {
				t.Fatalf("%d %d %s is %d, but %v %v give %v", x, y, op, result, a, b, found)
			}
			if !isIntComparison(op) || result == 0 {
				continue
			}
			if ways := whenTrue(op); !a.where(ways, b).has(x) || !b.where(ways.mirrored(), a).has(y) || a.relation(b)&ways == 0 {
				t.Fatalf("%d %d %s holds, but not by %v and %v", x, y, op, a, b)
			}
		}
	}
}
