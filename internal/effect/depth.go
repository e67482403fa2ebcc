package effect

import (
	"math"

	"forthc/ir"
)

// maxItems is the depth of the stacks at run time. Larger counts are not kept, so none overflows.
const maxItems = 1 << 20

// Conflict is a place where two paths meet with different depths.
type Conflict struct {
	From, To *Block // the second path's last edge; To is nil where both paths leave the word
	Other    *Block // where the first path came from
	Excess   int    // how many more items the second path has
}

// tracer follows the depth of one stack through a body, counting from the depth at its entry.
type tracer struct {
	Change
	arrivals  []arrival // by block, and last for the word's end
	after     []int     // by block: the depth at its end
	conflicts []Conflict
	opaque    bool // a step's own effect is not known
}

type arrival struct {
	from  *Block
	depth int
}

// measure returns what body does to one stack.
func (a *Analyzer) measure(body *Body, class ir.Class) Change {
	c := a.trace(body, class).Change
	c.Sure = c.In
	if c.Deep || !body.Word.Library { // the library's words are owed all that their comments name
		c.Sure = min(c.In, a.needs(body, class, !c.Deep)[0])
	}
	return c
}

// Conflicts returns the places that make the depth of a stack unknown, if unequal
// paths are the only cause. After each, the count goes on from its first path.
func (a *Analyzer) Conflicts(body *Body, class ir.Class) []Conflict {
	if t := a.trace(body, class); !t.opaque {
		return t.conflicts
	}
	return nil
}

func (a *Analyzer) trace(body *Body, class ir.Class) *tracer {
	t := &tracer{arrivals: make([]arrival, len(body.Blocks)+1), after: make([]int, len(body.Blocks))}
	for _, b := range body.Blocks {
		depth := t.arrivals[b.Index].depth
		for i := range b.Steps {
			c := a.Step(body, &b.Steps[i]).Stacks[class]
			if !t.Unknown {
				t.In, t.Deep = max(t.In, c.In-depth), t.Deep || c.Deep
			}
			depth += c.Out - c.In
			t.opaque = t.opaque || c.Deep && b.Returns
			if c.Unknown || max(depth, t.In) > maxItems {
				t.lose(b)
				depth = 0
			}
		}
		t.after[b.Index] = depth
		for _, s := range b.Succs {
			t.arrive(b, s, s.Index, depth)
		}
		if b.Last().Op == ir.Exit {
			t.arrive(b, nil, len(body.Blocks), depth)
		}
	}
	if end := t.arrivals[len(body.Blocks)]; end.from != nil && !t.Unknown {
		t.Out = t.In + end.depth
	}
	return t
}

// lose notes that the depth in b is not known. That leaves the results known if b never returns.
func (t *tracer) lose(b *Block) {
	t.Deep = true
	t.In = min(t.In, maxItems)
	t.Unknown = t.Unknown || b == nil || b.Returns
}

func (t *tracer) arrive(from, to *Block, index, depth int) {
	first := &t.arrivals[index]
	if first.from == nil {
		*first = arrival{from, depth}
	}
	if first.depth == depth {
		return
	}
	if t.lose(to); to == nil || to.Returns {
		t.conflicts = append(t.conflicts, Conflict{From: from, To: to, Other: first.from, Excess: depth - first.depth})
	}
}

// Needs returns, for each block, how many of the items that it finds on a stack
// are touched on every path from there. They can be loaded early without a false underflow.
func (a *Analyzer) Needs(body *Body, class ir.Class) []int { return a.needs(body, class, false) }

// needs makes one pass backwards. Where loops are balanced, going round again
// cannot lessen what the way out touches, so back edges are left out.
func (a *Analyzer) needs(body *Body, class ir.Class, balanced bool) []int {
	needs := make([]int, len(body.Blocks))
	for i := len(body.Blocks) - 1; i >= 0; i-- {
		b, need := body.Blocks[i], 0
		if len(b.Succs) > 0 {
			need = math.MaxInt32
		}
		for _, s := range b.Succs {
			if s.Index > i || !balanced || !s.Returns {
				need = min(need, needs[s.Index])
			}
		}
		for j := len(b.Steps) - 1; j >= 0; j-- {
			c := a.Step(body, &b.Steps[j]).Stacks[class]
			if c.Deep || need <= c.Out {
				need = c.Sure
			} else {
				need += c.In - c.Out
			}
		}
		needs[i] = need
	}
	return needs
}
