// Package awkward gives property tests the numbers at which arithmetic goes wrong.
package awkward

import (
	"math"
	"math/rand/v2"
)

// Number returns a number that is likely to be at some boundary.
func Number(r *rand.Rand) int64 {
	near := [...]int64{0, 0, 64, math.MaxInt64, 1 << r.IntN(63), -1 << r.IntN(63), r.Int64() >> r.IntN(63)}
	return near[r.IntN(len(near))] + r.Int64N(7) - 3
}
