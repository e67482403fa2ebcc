package opt

import (
	"slices"

	"forthc/ir"
)

// regroupSums reorders the sums in loops so that what does not change is added up
// first, where it can be hoisted. In an address, a small constant comes last
// and a lone index stays apart, since the access can add those itself.
//
//	((row*200 + i) << 3) + a    becomes    (row*1600 + a) + (i << 3)
func (w *word) regroupSums(objects *objects) (changed bool) {
	g, homes, uses := w.graph(), w.homes(), w.useCounts()
	inner, addresses := make([]bool, len(homes)), make([]int32, len(homes))
	summed := make([]int32, len(homes)) // the uses in sums
	for b, v := range w.values() {
		for _, arg := range v.Args {
			if isLinear(v) {
				summed[arg.ID]++
			}
			inner[arg.ID] = isLinear(v) && uses[arg.ID] == 1 && g.loopOf(homes[arg.ID]) == g.loopOf(b)
		}
		if isAccess(v) {
			addresses[addressOf(v).ID]++
		}
	}
	for _, b := range w.Blocks {
		l := g.loopOf(b)
		changed = w.rewrite(b, func(at builder, v *ir.Value) *ir.Value {
			if !isLinear(v) || inner[v.ID] {
				return nil
			}
			isAddress, saved := addresses[v.ID] == uses[v.ID], 0
			sum := decompose(v, func(x *ir.Value) bool {
				if x == v || inner[x.ID] {
					saved += stepCost(x)
					return true
				}
				// An index that is needed anyway saves a base, unless it is a counter's next value.
				from, _, isOffset := withConstant(x, ir.Add)
				return isOffset && isAddress && (summed[x.ID]+addresses[x.ID] == uses[x.ID] || from.Op == ir.Param)
			})
			varying, fixed := sum.split(func(x *ir.Value) bool { return l == nil || !l.isInvariant(x, homes) })
			if !isAddress {
				return at.regrouped(varying, fixed, saved)
			}
			return at.address(objects, varying, fixed)
		}) || changed
	}
	return changed
}

// stepCost returns the instructions that a linear operation takes within a sum.
func stepCost(v *ir.Value) int {
	if v.Op == ir.Shl || v.Op == ir.Mul {
		return 0
	}
	return 1
}

// regrouped returns a sum if it takes fewer additions than so many, or nil.
func (b builder) regrouped(varying []term, fixed linear, additions int) *ir.Value {
	needed := len(varying)
	if len(fixed.terms) == 0 && fixed.offset == 0 && slices.ContainsFunc(varying, func(t term) bool { return t.scale == 1 }) {
		needed--
	}
	scaled := 0
	for _, t := range varying {
		if _, ok := exponent(max(t.scale, -t.scale)); !ok {
			scaled++
		}
	}
	switch {
	case needed >= additions || scaled > 1:
		return nil
	case len(fixed.terms) > 0:
		return b.addTerms(b.compose(fixed), varying)
	}
	return b.compose(linear{varying, fixed.offset})
}

func (b builder) address(objects *objects, varying []term, fixed linear) *ir.Value {
	start, offset := objects.splitAddress(fixed.offset)
	if len(varying) == 0 {
		return b.with(ir.Add, b.compose(linear{fixed.terms, start}), offset)
	}
	if len(varying) == 1 && len(fixed.terms) == 0 && (varying[0].scale == 1 || fixed.offset < ir.TokenBase) {
		return b.compose(linear{varying, fixed.offset})
	}
	if _, indexes := exponent(varying[0].scale); len(varying) == 1 && indexes && varying[0].scale <= 8 {
		return b.addTerms(b.compose(fixed), varying)
	}
	if len(fixed.terms) == 0 && start == 0 {
		return b.compose(linear{varying, offset})
	}
	return b.with(ir.Add, b.addTerms(b.compose(linear{fixed.terms, start}), varying), offset)
}
