package mir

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
func (g *CFG) estimateFrequencies() {
	exits := map[*Loop]float64{}
	for _, b := range g.Blocks {
		b.Cold = b.Index > 0 && !slices.ContainsFunc(b.Preds, func(p *Block) bool {
			return p.Index < b.Index && !p.Cold && !p.seldomGoesTo(b)
		})
		for _, s := range b.Succs {
			if l := b.loopLeftFor(s); l != nil {
				exits[l] += b.likelihood(s)
			}
		}
	}
	g.Blocks[0].Freq = 1
	for _, b := range g.Blocks {
		if b.IsHeader() {
			b.Freq *= guessedTripCount
		}
		b.Freq = min(max(b.Freq, minFreq), maxFreq)
		total := 0.0
		for _, s := range b.Succs {
			total += b.weight(s)
		}
		for _, s := range b.Succs {
			switch l := b.loopLeftFor(s); {
			case s.Index <= b.Index:
			case l != nil:
				s.Freq += l.Header.Freq / guessedTripCount * b.likelihood(s) / exits[l]
			default:
				s.Freq += b.Freq * b.weight(s) / total
			}
		}
	}
}

// loopLeftFor returns the outermost loop that the edge to s leaves, or nil.
func (b *Block) loopLeftFor(s *Block) (left *Loop) {
	for l := b.Loop; l != nil && !l.Contains(s); l = l.Outer {
		left = l
	}
	return left
}

func (b *Block) weight(s *Block) float64 {
	if b.Loop != nil && !b.Loop.Contains(s) {
		return b.likelihood(s) * exitWeight
	}
	return b.likelihood(s)
}

// likelihood weighs the edge to s against b's others, loops aside.
func (b *Block) likelihood(s *Block) float64 {
	if b.seldomGoesTo(s) {
		return coldWeight
	}
	if b.Source == nil || b.Source.Kind != ir.If {
		return 1
	}
	weight, v := 1.0, b.Source.Control
	whenEqual := v.Op == ir.Eq && s == b.Succs[0] || v.Op == ir.Ne && s == b.Succs[1]
	if whenEqual && (v.Args[0].Op == ir.Const || v.Args[1].Op == ir.Const) {
		weight *= equalWeight
	}
	if s.Source != nil && slices.ContainsFunc(s.Source.Values, isAnyCall) {
		weight *= callWeight
	}
	return weight
}

// isAnyCall reports whether v calls a word, a token or the operating system.
func isAnyCall(v *ir.Value) bool { return v.Op == ir.Call || v.Op == ir.Execute || v.Op == ir.Syscall }

// seldomGoesTo reports whether the edge to s is marked cold, or gives up on returning.
func (b *Block) seldomGoesTo(s *Block) bool {
	if s.Source == nil {
		s = s.Succs[0]
	}
	return len(b.Succs) > 1 && (s.Source.Cold || b.Returns && !s.Returns || s.Source.Kind == ir.Stop && s.throws())
}

// throws reports whether b's source ends in a THROW.
func (b *Block) throws() bool {
	values := b.Source.Values
	return len(values) > 0 && values[len(values)-1].Op == ir.Throw
}
