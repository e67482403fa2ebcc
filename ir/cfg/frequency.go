package cfg

import (
	"forthc/ir"
)

// Frequencies guesses how often each block runs for one call, by ID: a loop has
// several iterations, and otherwise all ways that are not cold are alike.
func (g *Graph) Frequencies() []float64 {
	const iterations, least = 8, 1e-30
	freq := make([]float64, len(g.nodes))
	freq[g.Order[0].ID] = 1
	for _, b := range g.Order {
		l := g.LoopOf(b)
		if freq[b.ID] = min(max(freq[b.ID], least), 1/least); l != nil && l.Header == b {
			freq[b.ID] *= iterations
		}
		weight := func(e ir.Edge) float64 {
			switch {
			case e.To.Cold:
				return 0.001
			case g.LoopDepth(e.To) < g.LoopDepth(b):
				return 1.0 / (iterations - 1)
			}
			return 1
		}
		total := 0.0
		for _, e := range b.Succs {
			total += weight(e)
		}
		for _, e := range b.Succs {
			if !g.IsBackEdge(b, e.To) {
				freq[e.To.ID] += float64(freq[b.ID] * weight(e) / total)
			}
		}
	}
	return freq
}
