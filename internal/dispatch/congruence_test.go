package dispatch

import (
	"math/rand/v2"
	"testing"
)

func TestCongruencesHoldTheirResults(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() (congruence, int64) {
		stride, residue := random.Int64N(5)*random.Int64N(13), random.Int64N(1<<random.IntN(44))-50
		return newCongruence(stride, residue), residue + stride*(random.Int64N(21)-10)
	}
	holds := func(l congruence, n int64) bool {
		return n == l.residue || l.stride != 0 && (n-l.residue)%l.stride == 0
	}
	for range 20_000 {
		l, x := draw()
		m, y := draw()
		k := random.Int64N(65) - 32
		if !holds(l.join(m), x) || !holds(l.join(m), y) || !holds(l.plus(m), x+y) || !holds(l.times(k), x*k) || !l.intersects(exactly(x)) {
			t.Fatalf("%d of %v, %d of %v, factor %d", x, l, y, m, k)
		}
	}
}
