package dispatch

// congruence is a congruence class: the numbers residue + k*stride, for every k. It tells
// the fields of an array of records apart. A stride of 0 leaves only residue.
type congruence struct{ stride, residue int64 }

// maxExact keeps the arithmetic on classes from overflowing.
const (
	maxExact  = 1 << 40
	maxFactor = 1 << 20
)

func exactly(n int64) congruence { return newCongruence(0, n) }

func newCongruence(stride, residue int64) congruence {
	if stride > maxExact || residue > maxExact || residue < -maxExact {
		stride = gcd(stride, maxFactor)
	}
	if stride == 0 {
		return congruence{0, residue}
	}
	return congruence{stride, (residue%stride + stride) % stride}
}

func (c congruence) join(d congruence) congruence {
	return newCongruence(gcd(gcd(c.stride, d.stride), c.residue-d.residue), c.residue)
}

func (c congruence) plus(d congruence) congruence {
	return newCongruence(gcd(c.stride, d.stride), c.residue+d.residue)
}

func (c congruence) times(n int64) congruence {
	if n > maxFactor || n < -maxFactor {
		return congruence{stride: 1}
	}
	return newCongruence(c.stride*max(n, -n), c.residue*n)
}

// intersects reports whether some number is in both.
func (c congruence) intersects(d congruence) bool {
	if stride := gcd(c.stride, d.stride); stride != 0 {
		return (c.residue-d.residue)%stride == 0
	}
	return c.residue == d.residue
}

func (c congruence) aligned() bool { return c.stride%8 == 0 && c.residue%8 == 0 }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
