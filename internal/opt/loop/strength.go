package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// An address that is affine in an induction variable can be had in two ways. If the access can
// scale the induction variable itself, it is a base and an index. Otherwise it gets a
// pointer of its own, which steps along in place of the multiplication.
//
// An induction variable that serves only such addresses and the loop's test is then shifted
// to end at zero, so that the test needs no comparison.

// maxGroups bounds the registers that addresses may tie up in one loop.
const maxGroups = 8

// addressGroup is the accesses whose addresses differ only by small constants.
type addressGroup struct {
	iv       InductionVar
	scale    int64     // the address is iv*scale*factor + base
	factor   *ir.Value // or nil
	base     edit.Affine
	accesses []*ir.Value
	offsets  []int64 // from the first
}

// ReduceStrength rewrites the addresses in the innermost loops.
func ReduceStrength(f *edit.Function) (changed bool) {
	if len(f.Graph().Loops()) == 0 {
		return false
	}
	loops, defs, uses := f.SimplifyLoops(), f.DefBlocks(), f.UseCounts()
	freq := f.Graph().Frequencies()
	for _, l := range loops {
		if l.Height == 1 {
			n := reducer{Function: f, loop: l, defs: defs, uses: uses, freq: freq, ivs: InductionVars(l, defs)}
			n.addresses = map[*ir.Value][]*ir.Value{}
			changed = n.reduce() || changed
		}
	}
	return changed
}

// reducer does strength reduction in one loop.
type reducer struct {
	*edit.Function
	loop   *cfg.Loop
	defs   []*ir.Block
	uses   []int32
	freq   []float64
	ivs    []InductionVar
	groups []*addressGroup

	addresses map[*ir.Value][]*ir.Value // the values to put ahead of an access
}

func (n *reducer) varies(v *ir.Value) bool { return !n.loop.IsInvariant(v, n.defs) }

func (n *reducer) reduce() (changed bool) {
	for _, b := range n.loop.Blocks {
		for _, v := range b.Values {
			if v.IsAccess() {
				n.addAccess(v)
			}
		}
	}
	pre := n.At(n.loop.Preheader(), n.loop.Latch().From.Site)
	tested, limit := CountedBy(n.Function, n.loop, n.defs)
	var shifted InductionVar
	if limit != nil && !limit.Is(0) && n.servesOnlyGroups(tested) && !n.isPointer(tested) {
		shifted = addInductionVar(n.Function, n.loop, pre.Make(ir.Sub, tested.Start, limit), tested.Step)
		exitWhenEqual(n.Function, n.loop, shifted.next, n.Constant(0))
		changed = true
	}
	for _, g := range n.groups {
		switch isShifted := shifted.Param != nil && g.iv == tested; {
		case g.isIndexed() && isShifted:
			for i, v := range g.accesses {
				base := pre.Make(ir.Add, pre.Compose(edit.Affine{Terms: g.base.Terms, Offset: g.base.Offset + g.offsets[i]}), g.times(pre, limit))
				n.readdress(v, func(b edit.Builder) *ir.Value { return b.Make(ir.Add, base, g.times(b, shifted.Param)) })
			}
		case isShifted, !g.isIndexed() && !g.isPlain() && n.runsOften(g):
			p := addInductionVar(n.Function, n.loop, pre.Make(ir.Add, pre.Compose(g.base), g.times(pre, g.iv.Start)), g.times(pre, g.iv.Step))
			for i, v := range g.accesses {
				n.readdress(v, func(b edit.Builder) *ir.Value { return b.With(ir.Add, p.Param, g.offsets[i]) })
			}
			changed = true
		}
	}
	for _, b := range n.loop.Blocks {
		n.Rewrite(b, func(_ edit.Builder, v *ir.Value) *ir.Value {
			b.Values = append(b.Values, n.addresses[v]...)
			return nil
		})
	}
	return changed
}

func (n *reducer) addAccess(v *ir.Value) {
	varying, base := edit.Decompose(v.Address(), n.varies).Split(n.varies)
	if len(varying) != 1 {
		return
	}
	index, g := varying[0].Value, addressGroup{scale: varying[0].Scale, base: base}
	if index.Op == ir.Mul && n.varies(index.Args[0]) != n.varies(index.Args[1]) {
		if index, g.factor = index.Args[0], index.Args[1]; n.varies(g.factor) {
			index, g.factor = g.factor, index
		}
		var offset int64
		index, offset = index.SplitOffset()
		g.base.Add(g.factor, offset*g.scale)
	}
	i := slices.IndexFunc(n.ivs, func(c InductionVar) bool { return c.Param == index })
	if i < 0 {
		return
	}
	g.iv = n.ivs[i]
	for _, other := range n.groups {
		offset := g.base.Offset - other.base.Offset
		if g.iv == other.iv && g.scale == other.scale && g.factor == other.factor &&
			slices.Equal(g.base.Terms, other.base.Terms) && fitsOffset(offset, v) {
			other.accesses, other.offsets = append(other.accesses, v), append(other.offsets, offset)
			return
		}
	}
	if len(n.groups) < maxGroups {
		g.accesses, g.offsets = []*ir.Value{v}, []int64{0}
		n.groups = append(n.groups, &g)
	}
}

// fitsOffset reports whether an access can add an offset by itself.
func fitsOffset(offset int64, access *ir.Value) bool {
	return ir.IsOffset(offset, int64(access.Op.Info().Size))
}

// times returns x as g scales its induction variable.
func (g *addressGroup) times(b edit.Builder, x *ir.Value) *ir.Value {
	if g.factor != nil {
		x = b.Make(ir.Mul, x, g.factor)
	}
	return b.With(ir.Mul, x, g.scale)
}

// isIndexed reports whether g is best left to a few bases and the induction variable.
func (g *addressGroup) isIndexed() bool {
	const maxBases = 2
	offsets := slices.Compact(slices.Sorted(slices.Values(g.offsets)))
	return g.factor == nil && len(offsets) <= maxBases && !g.isPlain() &&
		!slices.ContainsFunc(g.accesses, func(v *ir.Value) bool { return g.scale != 1 && g.scale != int64(v.Op.Info().Size) })
}

// isPlain reports whether g's induction variable is its pointer already.
func (g *addressGroup) isPlain() bool {
	return g.factor == nil && g.scale == 1 && len(g.base.Terms) == 0 && ir.IsShortOffset(g.base.Offset)
}

func (n *reducer) isPointer(c InductionVar) bool {
	return slices.ContainsFunc(n.groups, func(g *addressGroup) bool { return g.iv == c && g.isPlain() })
}

// runsOften reports whether g's addresses are computed in about every iteration.
func (n *reducer) runsOften(g *addressGroup) bool {
	total := 0.0
	for _, v := range g.accesses {
		total += n.freq[n.defs[v.ID].ID]
	}
	return total > n.freq[n.loop.Header.ID]*0.6
}

// servesOnlyGroups reports whether c would be dead without its address groups and the loop's test.
func (n *reducer) servesOnlyGroups(c InductionVar) bool {
	spared := map[*ir.Value]int32{} // the uses that would go
	var spare func(v *ir.Value)
	spare = func(v *ir.Value) {
		if spared[v]++; n.varies(v) && v.ID < len(n.uses) && spared[v] == n.uses[v.ID] && v.IsPure() {
			for _, arg := range v.Args {
				spare(arg)
			}
		}
	}
	spare(c.next)
	spare(n.loop.Latch().From.Control)
	for _, g := range n.groups {
		for i := 0; i < len(g.accesses) && g.iv == c; i++ {
			spare(g.accesses[i].Address())
		}
	}
	return spared[c.Param] == n.uses[c.Param.ID]
}

// readdress gives an access the address that build makes just ahead of it.
func (n *reducer) readdress(v *ir.Value, build func(edit.Builder) *ir.Value) {
	made := &ir.Block{}
	v.Args[len(v.Args)-1] = build(n.At(made, v.Site))
	n.addresses[v] = made.Values
}
