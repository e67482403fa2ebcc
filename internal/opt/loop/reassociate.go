package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

// Reassociate reorders the sums in loops so that what does not change is added up
// first, where it can be hoisted. In an address, a small constant comes last
// and a lone index stays apart, since the access can add those itself.
//
//	((row*200 + i) << 3) + a    becomes    (row*1600 + a) + (i << 3)
func Reassociate(f *edit.Function) (changed bool) {
	g, defs, uses := f.Graph(), f.DefBlocks(), f.UseCounts()
	inner, addresses := make([]bool, len(defs)), make([]int32, len(defs))
	summed := make([]int32, len(defs)) // the uses in sums
	for b, v := range f.Values() {
		for _, arg := range v.Args {
			if edit.IsAffine(v) {
				summed[arg.ID]++
			}
			inner[arg.ID] = edit.IsAffine(v) && uses[arg.ID] == 1 && g.LoopOf(defs[arg.ID]) == g.LoopOf(b)
		}
		if v.IsAccess() {
			addresses[v.Address().ID]++
		}
	}
	for _, b := range f.Blocks {
		l := g.LoopOf(b)
		changed = f.Rewrite(b, func(at edit.Builder, v *ir.Value) *ir.Value {
			if !edit.IsAffine(v) || inner[v.ID] {
				return nil
			}
			isAddress, saved := addresses[v.ID] == uses[v.ID], 0
			sum := edit.Decompose(v, func(x *ir.Value) bool {
				if x == v || inner[x.ID] {
					saved += stepCost(x)
					return true
				}
				// An index that is needed anyway saves a base, unless it is an induction variable's next value.
				from, _, isOffset := x.WithConstant(ir.Add)
				return isOffset && isAddress && (summed[x.ID]+addresses[x.ID] == uses[x.ID] || from.Op == ir.Param)
			})
			varying, fixed := sum.Split(func(x *ir.Value) bool { return l == nil || !l.IsInvariant(x, defs) })
			if !isAddress {
				return reassociated(at, varying, fixed, saved)
			}
			return reassociatedAddress(at, varying, fixed)
		}) || changed
	}
	return changed
}

// stepCost returns the instructions that an affine operation takes within a sum.
func stepCost(v *ir.Value) int {
	if v.Op == ir.Shl || v.Op == ir.Mul {
		return 0
	}
	return 1
}

// reassociated returns a sum if it takes fewer additions than so many, or nil.
func reassociated(b edit.Builder, varying []edit.Term, fixed edit.Affine, additions int) *ir.Value {
	needed := len(varying)
	if len(fixed.Terms) == 0 && fixed.Offset == 0 && slices.ContainsFunc(varying, func(t edit.Term) bool { return t.Scale == 1 }) {
		needed--
	}
	scaled := 0
	for _, t := range varying {
		if _, ok := ir.Log2(max(t.Scale, -t.Scale)); !ok {
			scaled++
		}
	}
	switch {
	case needed >= additions || scaled > 1:
		return nil
	case len(fixed.Terms) > 0:
		return b.AddTerms(b.Compose(fixed), varying)
	}
	return b.Compose(edit.Affine{Terms: varying, Offset: fixed.Offset})
}

func reassociatedAddress(b edit.Builder, varying []edit.Term, fixed edit.Affine) *ir.Value {
	start, offset := splitAddress(b.Module.Program, fixed.Offset)
	if len(varying) == 0 {
		return b.With(ir.Add, b.Compose(edit.Affine{Terms: fixed.Terms, Offset: start}), offset)
	}
	if len(varying) == 1 && len(fixed.Terms) == 0 && (varying[0].Scale == 1 || !b.Module.Program.IsMapped(uint64(fixed.Offset), 1)) {
		return b.Compose(edit.Affine{Terms: varying, Offset: fixed.Offset})
	}
	if _, indexes := ir.Log2(varying[0].Scale); len(varying) == 1 && indexes && varying[0].Scale <= 8 {
		return b.AddTerms(b.Compose(fixed), varying)
	}
	if len(fixed.Terms) == 0 && start == 0 {
		return b.Compose(edit.Affine{Terms: varying, Offset: offset})
	}
	return b.With(ir.Add, b.AddTerms(b.Compose(edit.Affine{Terms: fixed.Terms, Offset: start}), varying), offset)
}

// splitAddress returns the constant part of an address as one that is shared by the fields of a record, and a small rest.
func splitAddress(p *ir.Program, n int64) (start, offset int64) {
	if ir.IsShortOffset(n) {
		return 0, n
	}
	if o := p.ObjectAt(uint64(n)); o != nil && ir.IsShortOffset(n-int64(o.Addr)) {
		return int64(o.Addr), n - int64(o.Addr)
	}
	return n, 0
}
