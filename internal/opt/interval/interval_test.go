package interval

import (
	"math/rand/v2"
	"testing"

	"forthc/ir"
	"forthc/testsuite/awkward"
)

// around returns an interval that holds n.
func around(r *rand.Rand, n int64) Interval {
	found := Exactly(n)
	for range r.IntN(3) {
		found = found.Union(Exactly(awkward.Number(r)))
	}
	return found
}

func TestIntervalsHoldTheResult(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		x, y := awkward.Number(r), awkward.Number(r)
		a, b := around(r, x), around(r, y)
		for _, op := range ir.Ops() {
			info := op.Info()
			if info.Fold == nil || info.Out != "x" {
				continue
			}
			result := int64(info.Fold(uint64(x), uint64(y), 0))
			if found := Apply(op, a, b); !found.Contains(result) {
				t.Fatalf("%d %d %s is %d, but %v %v give %v", x, y, op, result, a, b, found)
			}
			if !op.IsIntComparison() || result == 0 {
				continue
			}
			if ways := RelationOf(op); !a.Where(ways, b).Contains(x) || !b.Where(ways.Mirrored(), a).Contains(y) || a.Relation(b)&ways == 0 {
				t.Fatalf("%d %d %s holds, but not by %v and %v", x, y, op, a, b)
			}
		}
	}
}
