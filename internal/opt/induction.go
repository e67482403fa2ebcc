package opt

import (
	"slices"

	"forthc/ir"
)

// An address that is linear in a counter can be had in two ways. If the access can
// scale the counter itself, it is a base and an index. Otherwise it gets a
// pointer of its own, which steps along in place of the multiplication.
//
// A counter that serves only such addresses and the loop's test is then shifted
// to end at zero, so that the test needs no comparison.

// maxStreams bounds the registers that addresses may tie up in one loop.
const maxStreams = 8

// stream is the accesses whose addresses differ only by small constants.
type stream struct {
	counter  counter
	scale    int64     // the address is counter*scale*factor + base
	factor   *ir.Value // or nil
	base     linear
	accesses []*ir.Value
	offsets  []int64 // from the first
}

func (w *word) reduceInductions() (changed bool) {
	if len(w.graph().findLoops()) == 0 {
		return false
	}
	loops, homes, uses := w.tidyLoops(), w.homes(), w.useCounts()
	often := w.graph().frequencies()
	for _, l := range loops {
		if l.height == 1 {
			n := induction{word: w, loop: l, homes: homes, uses: uses, often: often, counters: l.counters(homes)}
			n.addresses = map[*ir.Value][]*ir.Value{}
			changed = n.reduce() || changed
		}
	}
	return changed
}

type induction struct {
	*word
	loop     *loop
	homes    []*ir.Block
	uses     []int32
	often    []float64
	counters []counter
	streams  []*stream

	addresses map[*ir.Value][]*ir.Value // the values to put ahead of an access
}

func (n *induction) varies(v *ir.Value) bool { return !n.loop.isInvariant(v, n.homes) }

func (n *induction) reduce() (changed bool) {
	for _, b := range n.loop.blocks {
		for _, v := range b.Values {
			if isAccess(v) {
				n.addAccess(v)
			}
		}
	}
	ahead := n.at(n.loop.entry().from, n.loop.latch().from.Site)
	tested, limit := n.countedBy(n.loop, n.homes)
	var shifted counter
	if limit != nil && !is(limit, 0) && n.servesOnlyStreams(tested) && !n.isPointer(tested) {
		shifted = n.addCounter(n.loop, ahead.make(ir.Sub, tested.start, limit), tested.step)
		n.goOnUnless(n.loop, shifted.next, n.constant(0))
		changed = true
	}
	for _, s := range n.streams {
		switch isShifted := shifted.param != nil && s.counter == tested; {
		case s.isIndexed() && isShifted:
			for i, v := range s.accesses {
				base := ahead.make(ir.Add, ahead.compose(linear{s.base.terms, s.base.offset + s.offsets[i]}), s.times(ahead, limit))
				n.readdress(v, func(b builder) *ir.Value { return b.make(ir.Add, base, s.times(b, shifted.param)) })
			}
		case isShifted, !s.isIndexed() && !s.isPlain() && n.runsOften(s):
			p := n.addCounter(n.loop, ahead.make(ir.Add, ahead.compose(s.base), s.times(ahead, s.counter.start)), s.times(ahead, s.counter.step))
			for i, v := range s.accesses {
				n.readdress(v, func(b builder) *ir.Value { return b.with(ir.Add, p.param, s.offsets[i]) })
			}
			changed = true
		}
	}
	for _, b := range n.loop.blocks {
		n.rewrite(b, func(_ builder, v *ir.Value) *ir.Value {
			b.Values = append(b.Values, n.addresses[v]...)
			return nil
		})
	}
	return changed
}

func (n *induction) addAccess(v *ir.Value) {
	varying, base := decompose(addressOf(v), n.varies).split(n.varies)
	if len(varying) != 1 {
		return
	}
	index, s := varying[0].value, stream{scale: varying[0].scale, base: base}
	if index.Op == ir.Mul && n.varies(index.Args[0]) != n.varies(index.Args[1]) {
		if index, s.factor = index.Args[0], index.Args[1]; n.varies(s.factor) {
			index, s.factor = s.factor, index
		}
		var rounds int64
		index, rounds = splitOffset(index)
		s.base.add(s.factor, rounds*s.scale)
	}
	i := slices.IndexFunc(n.counters, func(c counter) bool { return c.param == index })
	if i < 0 {
		return
	}
	s.counter = n.counters[i]
	for _, other := range n.streams {
		offset := s.base.offset - other.base.offset
		if s.counter == other.counter && s.scale == other.scale && s.factor == other.factor &&
			slices.Equal(s.base.terms, other.base.terms) && isReachable(offset, v) {
			other.accesses, other.offsets = append(other.accesses, v), append(other.offsets, offset)
			return
		}
	}
	if len(n.streams) < maxStreams {
		s.accesses, s.offsets = []*ir.Value{v}, []int64{0}
		n.streams = append(n.streams, &s)
	}
}

// isReachable reports whether an access can add an offset by itself.
func isReachable(offset int64, access *ir.Value) bool {
	return ir.IsOffset(offset, int64(access.Op.Info().Size))
}

// times returns x as s scales its counter.
func (s *stream) times(b builder, x *ir.Value) *ir.Value {
	if s.factor != nil {
		x = b.make(ir.Mul, x, s.factor)
	}
	return b.with(ir.Mul, x, s.scale)
}

// isIndexed reports whether s is best left to a few bases and the counter.
func (s *stream) isIndexed() bool {
	const maxBases = 2
	offsets := slices.Compact(slices.Sorted(slices.Values(s.offsets)))
	return s.factor == nil && len(offsets) <= maxBases && !s.isPlain() &&
		!slices.ContainsFunc(s.accesses, func(v *ir.Value) bool { return s.scale != 1 && s.scale != int64(v.Op.Info().Size) })
}

// isPlain reports whether s's counter is its pointer already.
func (s *stream) isPlain() bool {
	return s.factor == nil && s.scale == 1 && len(s.base.terms) == 0 && ir.IsShortOffset(s.base.offset)
}

func (n *induction) isPointer(c counter) bool {
	return slices.ContainsFunc(n.streams, func(s *stream) bool { return s.counter == c && s.isPlain() })
}

// runsOften reports whether s's addresses are computed in about every round.
func (n *induction) runsOften(s *stream) bool {
	total := 0.0
	for _, v := range s.accesses {
		total += n.often[n.homes[v.ID].ID]
	}
	return total > n.often[n.loop.head.ID]*0.6
}

// servesOnlyStreams reports whether c would be dead without its streams and the loop's test.
func (n *induction) servesOnlyStreams(c counter) bool {
	spared := map[*ir.Value]int32{} // the uses that would go
	var spare func(v *ir.Value)
	spare = func(v *ir.Value) {
		if spared[v]++; n.varies(v) && v.ID < len(n.uses) && spared[v] == n.uses[v.ID] && isPure(v) {
			for _, arg := range v.Args {
				spare(arg)
			}
		}
	}
	spare(c.next)
	spare(n.loop.latch().from.Control)
	for _, s := range n.streams {
		for i := 0; i < len(s.accesses) && s.counter == c; i++ {
			spare(addressOf(s.accesses[i]))
		}
	}
	return spared[c.param] == n.uses[c.param.ID]
}

// readdress gives an access the address that build makes just ahead of it.
func (n *induction) readdress(v *ir.Value, build func(builder) *ir.Value) {
	made := &ir.Block{}
	v.Args[len(v.Args)-1] = build(n.at(made, v.Site))
	n.addresses[v] = made.Values
}
