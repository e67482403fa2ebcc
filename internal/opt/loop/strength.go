package loop

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// An address that is linear in a counter can be had in two ways. If the access can
// scale the counter itself, it is a base and an index. Otherwise it gets a
// pointer of its own, which steps along in place of the multiplication.
//
// A counter that serves only such addresses and the loop's test is then shifted
// to end at zero, so that the test needs no comparison.

// maxGroups bounds the registers that addresses may tie up in one loop.
const maxGroups = 8

// addressGroup is the accesses whose addresses differ only by small constants.
type addressGroup struct {
	iv       InductionVar
	scale    int64     // the address is counter*scale*factor + base
	factor   *ir.Value // or nil
	base     edit.Affine
	accesses []*ir.Value
	offsets  []int64 // from the first
}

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
	ahead := n.At(n.loop.Entry().From, n.loop.Latch().From.Site)
	tested, limit := CountedBy(n.Function, n.loop, n.defs)
	var shifted InductionVar
	if limit != nil && !limit.Is(0) && n.servesOnlyGroups(tested) && !n.isPointer(tested) {
		shifted = addInductionVar(n.Function, n.loop, ahead.Make(ir.Sub, tested.Start, limit), tested.Step)
		exitWhenEqual(n.Function, n.loop, shifted.next, n.Constant(0))
		changed = true
	}
	for _, s := range n.groups {
		switch isShifted := shifted.Param != nil && s.iv == tested; {
		case s.isIndexed() && isShifted:
			for i, v := range s.accesses {
				base := ahead.Make(ir.Add, ahead.Compose(edit.Affine{Terms: s.base.Terms, Offset: s.base.Offset + s.offsets[i]}), s.times(ahead, limit))
				n.readdress(v, func(b edit.Builder) *ir.Value { return b.Make(ir.Add, base, s.times(b, shifted.Param)) })
			}
		case isShifted, !s.isIndexed() && !s.isPlain() && n.runsOften(s):
			p := addInductionVar(n.Function, n.loop, ahead.Make(ir.Add, ahead.Compose(s.base), s.times(ahead, s.iv.Start)), s.times(ahead, s.iv.Step))
			for i, v := range s.accesses {
				n.readdress(v, func(b edit.Builder) *ir.Value { return b.With(ir.Add, p.Param, s.offsets[i]) })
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
	index, s := varying[0].Value, addressGroup{scale: varying[0].Scale, base: base}
	if index.Op == ir.Mul && n.varies(index.Args[0]) != n.varies(index.Args[1]) {
		if index, s.factor = index.Args[0], index.Args[1]; n.varies(s.factor) {
			index, s.factor = s.factor, index
		}
		var rounds int64
		index, rounds = index.SplitOffset()
		s.base.Add(s.factor, rounds*s.scale)
	}
	i := slices.IndexFunc(n.ivs, func(c InductionVar) bool { return c.Param == index })
	if i < 0 {
		return
	}
	s.iv = n.ivs[i]
	for _, other := range n.groups {
		offset := s.base.Offset - other.base.Offset
		if s.iv == other.iv && s.scale == other.scale && s.factor == other.factor &&
			slices.Equal(s.base.Terms, other.base.Terms) && fitsOffset(offset, v) {
			other.accesses, other.offsets = append(other.accesses, v), append(other.offsets, offset)
			return
		}
	}
	if len(n.groups) < maxGroups {
		s.accesses, s.offsets = []*ir.Value{v}, []int64{0}
		n.groups = append(n.groups, &s)
	}
}

// fitsOffset reports whether an access can add an offset by itself.
func fitsOffset(offset int64, access *ir.Value) bool {
	return ir.IsOffset(offset, int64(access.Op.Info().Size))
}

// times returns x as s scales its counter.
func (s *addressGroup) times(b edit.Builder, x *ir.Value) *ir.Value {
	if s.factor != nil {
		x = b.Make(ir.Mul, x, s.factor)
	}
	return b.With(ir.Mul, x, s.scale)
}

// isIndexed reports whether s is best left to a few bases and the counter.
func (s *addressGroup) isIndexed() bool {
	const maxBases = 2
	offsets := slices.Compact(slices.Sorted(slices.Values(s.offsets)))
	return s.factor == nil && len(offsets) <= maxBases && !s.isPlain() &&
		!slices.ContainsFunc(s.accesses, func(v *ir.Value) bool { return s.scale != 1 && s.scale != int64(v.Op.Info().Size) })
}

// isPlain reports whether s's counter is its pointer already.
func (s *addressGroup) isPlain() bool {
	return s.factor == nil && s.scale == 1 && len(s.base.Terms) == 0 && ir.IsShortOffset(s.base.Offset)
}

func (n *reducer) isPointer(c InductionVar) bool {
	return slices.ContainsFunc(n.groups, func(s *addressGroup) bool { return s.iv == c && s.isPlain() })
}

// runsOften reports whether s's addresses are computed in about every round.
func (n *reducer) runsOften(s *addressGroup) bool {
	total := 0.0
	for _, v := range s.accesses {
		total += n.freq[n.defs[v.ID].ID]
	}
	return total > n.freq[n.loop.Header.ID]*0.6
}

// servesOnlyGroups reports whether c would be dead without its streams and the loop's test.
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
	for _, s := range n.groups {
		for i := 0; i < len(s.accesses) && s.iv == c; i++ {
			spare(s.accesses[i].Address())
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
