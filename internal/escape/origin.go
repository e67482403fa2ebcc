package escape

import (
	"iter"
	"math/bits"
	"slices"

	"forthc/ir"
)

// origin is what a value may be an address in: some objects, or what some of its function's
// parameters point into. A parameter may turn out to be a number. The zero origin is that of a
// value that the analysis has not come to yet.
type origin struct {
	objects []*ir.Object
	params  uint8 // a bit for each

	// What has been added in more than once is still there after a subtraction.
	repeatedParams uint8
	repeatedObject bool

	loose bool // it may also be a number, or an address that is not followed
	exact bool // it is the address offset, in its one object; or its one parameter plus offset

	offset uint64
}

// maxObjects is how many objects one value is followed into.
const maxObjects = 8

var unfollowed = origin{loose: true}

func originOf(x ir.Item) origin {
	if x.Origin == nil {
		return unfollowed
	}
	return origin{objects: []*ir.Object{x.Origin}, exact: true, offset: x.Bits}
}

func (x origin) isFollowed() bool { return len(x.objects) > 0 || x.params != 0 }

func (x origin) isPending() bool { return !x.loose && !x.isFollowed() }

// sole returns the one object that x is sure to have as its origin, or nil.
func (x origin) sole() *ir.Object {
	if x.loose || len(x.objects) != 1 {
		return nil
	}
	return x.objects[0]
}

func (x origin) equal(y origin) bool {
	return x.params == y.params && x.repeatedParams == y.repeatedParams && x.repeatedObject == y.repeatedObject &&
		x.loose == y.loose && x.exact == y.exact && x.offset == y.offset && slices.Equal(x.objects, y.objects)
}

func (x origin) eachParam() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := x.params; rest != 0 && yield(bits.TrailingZeros8(rest)); {
			rest &= rest - 1
		}
	}
}

func (x origin) plus(n uint64) origin {
	if x.exact {
		x.offset += n
	}
	return x
}

func (x origin) inexact() origin {
	x.exact, x.offset = false, 0
	return x
}

// merge returns an origin with all that x and y have. The objects that do not fit escape.
func (s *summary) merge(x, y origin, loose bool) origin {
	both := origin{
		objects: x.objects, params: x.params | y.params, loose: loose,
		repeatedParams: x.repeatedParams | y.repeatedParams, repeatedObject: x.repeatedObject || y.repeatedObject,
	}
	for _, o := range y.objects {
		switch {
		case slices.Contains(both.objects, o):
		case len(both.objects) == maxObjects:
			s.Escaped, both.loose = append(s.Escaped, o), true
		default:
			both.objects = append(slices.Clip(both.objects), o)
		}
	}
	return both
}

// sum returns the origin of x+y.
func (s *summary) sum(x, y origin) origin {
	if x.isPending() || y.isPending() {
		return origin{}
	}
	both := s.merge(x, y, x.loose && y.loose || x.staysLooseWith(y) || y.staysLooseWith(x))
	both.repeatedParams |= x.params & y.params
	both.repeatedObject = both.repeatedObject || len(x.objects) > 0 && len(y.objects) > 0
	return both
}

// staysLooseWith reports whether x is only perhaps a followed address, and y may be a mere offset from whatever it is.
func (x origin) staysLooseWith(y origin) bool {
	return x.loose && x.isFollowed() && len(y.objects) == 0
}

// join returns the origin of a value that is either x or y.
func (s *summary) join(x, y origin) origin {
	switch {
	case x.isPending():
		return y
	case y.isPending(), x.equal(y):
		return x
	}
	bothNamed, neitherNamed := len(x.objects) > 0 && len(y.objects) > 0, len(x.objects)+len(y.objects) == 0
	return s.merge(x, y, x.loose || y.loose || !bothNamed && (!neitherNamed || x.params != y.params))
}

// cancel takes out of the operands of a subtraction what both are sure to be the sum of.
func cancel(x, y origin) (origin, origin) {
	if x.loose || y.loose || x.sole() != y.sole() || max(len(x.objects), len(y.objects)) > 1 {
		return x, y
	}
	common := x.params & y.params
	if common == 0 && x.sole() == nil || x.repeatedObject || y.repeatedObject || common&(x.repeatedParams|y.repeatedParams) != 0 {
		return x, y
	}
	rest := func(z origin) origin {
		return origin{params: z.params &^ common, repeatedParams: z.repeatedParams, loose: z.params == common}
	}
	return rest(x), rest(y)
}

// substitute returns what a callee's origin x comes to in a caller that passes args.
func (s *summary) substitute(x origin, args []origin) origin {
	if x.params == 0 {
		return x
	}
	result := origin{objects: x.objects, repeatedObject: x.repeatedObject, loose: len(x.objects) == 0}
	for i := range x.eachParam() {
		if x.exact {
			return args[i].plus(x.offset)
		}
		if result = s.sum(result, args[i]); x.repeatedParams&(1<<i) != 0 {
			result = s.sum(result, args[i])
		}
	}
	result.loose = result.loose || x.loose
	return result
}
