package interval

import "math"

// Interval is the signed numbers from lo to hi. It is empty if hi is the smaller.
type Interval struct{ Lo, Hi int64 }

var (
	Full        = Interval{math.MinInt64, math.MaxInt64}
	Empty       = Interval{math.MaxInt64, math.MinInt64}
	NonNegative = Interval{0, math.MaxInt64}
	Flags       = Interval{-1, 0}
)

// Exactly returns the interval of n alone.
func Exactly(n int64) Interval { return Interval{n, n} }

// IsEmpty reports whether a holds no number.
func (a Interval) IsEmpty() bool { return a.Lo > a.Hi }

// Contains reports whether a holds n.
func (a Interval) Contains(n int64) bool { return a.Lo <= n && n <= a.Hi }

// Union returns the least interval that holds a and b.
func (a Interval) Union(b Interval) Interval { return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)} }

// Intersect returns the numbers that are in both a and b.
func (a Interval) Intersect(b Interval) Interval {
	if c := (Interval{max(a.Lo, b.Lo), min(a.Hi, b.Hi)}); !c.IsEmpty() {
		return c
	}
	return Empty
}

// Relation returns the ways that a number in a may compare with one in b.
func (a Interval) Relation(b Interval) (ways Relation) {
	if a.Lo <= b.Hi && b.Lo <= a.Hi {
		ways |= Equal
	}
	if a.Lo < b.Hi {
		ways |= Less
	}
	if a.Hi > b.Lo {
		ways |= Greater
	}
	// The two orders disagree only where the signs do.
	if a.Lo >= 0 || b.Hi < 0 {
		ways &^= lessAbove
	}
	if a.Hi < 0 || b.Lo >= 0 {
		ways &^= greaterBelow
	}
	if a.Hi < 0 && b.Lo >= 0 {
		ways &^= lessBelow
	}
	if a.Lo >= 0 && b.Hi < 0 {
		ways &^= greaterAbove
	}
	return ways
}

// Where returns the part of a that may compare in one of some ways with a number in b.
func (a Interval) Where(ways Relation, b Interval) Interval {
	ways &= a.Relation(b)
	found := Empty
	if ways&Equal != 0 {
		found = a.Intersect(b)
	}
	if ways&Less != 0 {
		part := Interval{math.MinInt64, b.Hi - 1}
		if ways&lessAbove == 0 && b.Lo >= 0 {
			part.Lo = 0
		}
		found = found.Union(a.Intersect(part))
	}
	if ways&Greater != 0 {
		part := Interval{b.Lo + 1, math.MaxInt64}
		if ways&greaterBelow == 0 && b.Hi < 0 {
			part.Hi = -1
		}
		found = found.Union(a.Intersect(part))
	}
	return found
}

// Distance returns how far apart two signed numbers are.
func Distance(a, b int64) uint64 { return uint64(max(a, b) - min(a, b)) }

// Within reports whether b holds all of a.
func (a Interval) Within(b Interval) bool { return b.Lo <= a.Lo && a.Hi <= b.Hi }
