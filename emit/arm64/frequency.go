package arm64

import (
	"slices"

	"forthc/ir"
)

// The guesses that frequencies come from, after Ball and Larus, "Branch Prediction for Free" (1993).
const (
	guessedTripCount = 8
	exitWeight       = 1.0 / (guessedTripCount - 1) // of an edge that leaves a loop, against one that stays
	equalWeight      = 0.5                          // of the edge on which a cell equals a constant
	callWeight       = 0.25                         // of an edge that leads straight to a call
	coldWeight       = 1.0 / 1024

	minFreq, maxFreq = 1e-12, 1e12
)

// estimateFrequencies guesses how often each block runs. The exits of a loop
// share what entered it, so that what follows a loop runs as often as what precedes it.
func (g *cfg) estimateFrequencies() {
	exits := map[*loop]float64{}
	for _, b := range g.blocks {
		b.cold = b.index > 0 && !slices.ContainsFunc(b.preds, func(p *block) bool {
			return p.index < b.index && !p.cold && !p.seldomGoesTo(b)
		})
		for _, s := range b.succs {
			if l := b.loopLeftFor(s); l != nil {
				exits[l] += b.likelihood(s)
			}
		}
	}
	g.blocks[0].freq = 1
	for _, b := range g.blocks {
		if b.isHeader() {
			b.freq *= guessedTripCount
		}
		b.freq = min(max(b.freq, minFreq), maxFreq)
		total := 0.0
		for _, s := range b.succs {
			total += b.weight(s)
		}
		for _, s := range b.succs {
			switch l := b.loopLeftFor(s); {
			case s.index <= b.index:
			case l != nil:
				s.freq += l.header.freq / guessedTripCount * b.likelihood(s) / exits[l]
			default:
				s.freq += b.freq * b.weight(s) / total
			}
		}
	}
}

// loopLeftFor returns the outermost loop that the edge to s leaves, or nil.
func (b *block) loopLeftFor(s *block) (left *loop) {
	for l := b.loop; l != nil && !l.contains(s); l = l.outer {
		left = l
	}
	return left
}

func (b *block) weight(s *block) float64 {
	if b.loop != nil && !b.loop.contains(s) {
		return b.likelihood(s) * exitWeight
	}
	return b.likelihood(s)
}

// likelihood weighs the edge to s against b's others, loops aside.
func (b *block) likelihood(s *block) float64 {
	if b.seldomGoesTo(s) {
		return coldWeight
	}
	if b.source == nil || b.source.Kind != ir.If {
		return 1
	}
	weight, v := 1.0, b.source.Control
	whenEqual := v.Op == ir.Eq && s == b.succs[0] || v.Op == ir.Ne && s == b.succs[1]
	if whenEqual && (v.Args[0].Op == ir.Const || v.Args[1].Op == ir.Const) {
		weight *= equalWeight
	}
	if s.source != nil && slices.ContainsFunc(s.source.Values, isAnyCall) {
		weight *= callWeight
	}
	return weight
}

// isAnyCall reports whether v calls a word, a token or the operating system.
func isAnyCall(v *ir.Value) bool { return v.Op == ir.Call || v.Op == ir.Execute || v.Op == ir.Syscall }

// seldomGoesTo reports whether the edge to s is marked cold, or gives up on returning.
func (b *block) seldomGoesTo(s *block) bool {
	if s.source == nil {
		s = s.succs[0]
	}
	return len(b.succs) > 1 && (s.source.Cold || b.returns && !s.returns || s.source.Kind == ir.Stop && s.throws())
}

// throws reports whether b's source ends in a THROW.
func (b *block) throws() bool {
	values := b.source.Values
	return len(values) > 0 && values[len(values)-1].Op == ir.Throw
}
