package isa

import "testing"

func TestLogicalImmediates(t *testing.T) {
	want := map[int64]bool{}
	for period := 2; period <= 64; period *= 2 {
		for ones := 1; ones < period; ones++ {
			for rotation := range period {
				var x int64
				for bit := range 64 {
					if (bit+rotation)%period < ones {
						x |= 1 << bit
					}
				}
				want[x] = true
			}
		}
	}
	for x := range want {
		for bit := range 65 {
			if y := x ^ 1<<bit; IsLogicalImmediate(y) != want[y] {
				t.Fatalf("IsLogicalImmediate(%#x) is %v", uint64(y), !want[y])
			}
		}
	}
}
