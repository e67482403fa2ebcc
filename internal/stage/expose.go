package stage

import (
	"forthc/internal/space"
	"forthc/ir"
)

// An address shows which object it belongs to, and both staging and the optimizer
// rely on that. But build-time code can disguise one: as the base of an array whose
// first index is 1000, say, or as a tagged pointer. The evaluator sees that happen,
// and the object is then taken to be within reach of any computed address.

// nearHere is how far beyond HERE a number is still taken for an address.
const nearHere = 4096

// derive notes that build-time code has made result of a and b.
func (s *stager) derive(op ir.Op, a, b, result uint64) {
	if op >= ir.Eq && op <= ir.UGe {
		return
	}
	x, y := s.owner(a), s.owner(b)
	if op == ir.Sub && (x == y || y != nil && y.Contains(a)) { // a length
		return
	}
	for _, o := range [...]*space.Object{x, y} {
		if o == nil || o.Exposed {
			continue
		}
		// An offset may lead far beyond HERE, as in ALLOT, and still be in the newest object.
		if offset := op == ir.Add || op == ir.Sub; !o.Contains(result) || !offset && s.owner(result) != o {
			o.Exposed, s.exposed = true, append(s.exposed, o)
		}
	}
}

// owner returns the object of data space that x seems to be an address in, or nil.
func (s *stager) owner(x uint64) *space.Object {
	if here := s.in.System.Get(s.in.System.DP); !s.m.Addresses.Contains(x) || x > here+nearHere {
		return nil
	}
	if x-ir.DataBase < 8 { // a power of two, on which doubling and halving land; no body starts so low
		return nil
	}
	if s.recent == nil || !s.recent.Contains(x) {
		s.recent = s.in.Space.ObjectAt(x)
	}
	return s.recent
}
