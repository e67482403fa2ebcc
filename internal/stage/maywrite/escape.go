package maywrite

import (
	"forthc/internal/space"
	"forthc/ir"
)

// An address shows which object it belongs to, and both staging and the optimizer
// rely on that. But build-time code can disguise one: as the base of an array whose
// first index is 1000, say, or as a tagged pointer. The evaluator sees that happen,
// and the object has then escaped: it is within reach of any computed address.

// nearHere is how far beyond HERE a number is still taken for an address.
const nearHere = 4096

// derive notes that build-time code has made result of left and right.
func (a *Analysis) derive(op ir.Op, left, right, result uint64) {
	if op >= ir.Eq && op <= ir.UGe {
		return
	}
	x, y := a.owner(left), a.owner(right)
	if op == ir.Sub && (x == y || y != nil && y.Contains(left)) { // a length
		return
	}
	for _, o := range [...]*space.Object{x, y} {
		if o == nil || o.Exposed {
			continue
		}
		// An offset may lead far beyond HERE, as in ALLOT, and still be in the newest object.
		if offset := op == ir.Add || op == ir.Sub; !o.Contains(result) || !offset && a.owner(result) != o {
			o.Exposed, a.disguised = true, append(a.disguised, o)
		}
	}
}

// owner returns the object of data space that x seems to be an address in, or nil.
func (a *Analysis) owner(x uint64) *space.Object {
	if here := a.system.Get(a.system.DP); !a.machine.Addresses.Contains(x) || x > here+nearHere {
		return nil
	}
	if x-ir.DataBase < 8 { // a power of two, on which doubling and halving land; no body starts so low
		return nil
	}
	if a.recent == nil || !a.recent.Contains(x) {
		a.recent = a.space.ObjectAt(x)
	}
	return a.recent
}
