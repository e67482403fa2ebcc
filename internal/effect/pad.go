package effect

import (
	"forthc/internal/graph"
	"forthc/ir"
)

// padded is the twin of a word such as ( -- x true | false ) that always leaves
// the same number of items, with zeros under the flag in place of missing ones.
type padded struct {
	word *ir.Word // nil if there can be none
	pads [2]int   // how many zeros lie under a flag that is zero, and under one that is not
}

// IsFlagged reports whether the depth that w leaves depends only on a literal flag on top.
func (a *Analyzer) IsFlagged(w *ir.Word) bool { return a.pad(a.node(w)) }

// pad makes n's padded twin, and reports whether it has one.
func (a *Analyzer) pad(n *node) bool {
	if n.padded == nil {
		n.padded = &padded{}
		if n.body != nil && !n.body.Recursive && !n.body.Leaves && !n.body.Carries && !n.word.Macro {
			a.makePadded(n)
		}
	}
	return n.padded.word != nil
}

func (a *Analyzer) makePadded(n *node) {
	flags := finalLiterals(n.body)
	t := a.trace(n.body, ir.Cell)
	var depths [2]int
	var seen [2]bool
	for _, b := range n.body.Blocks {
		if flag := lastWork(b); flags[flag] {
			depths[truth(flag)], seen[truth(flag)] = t.after[b.Index], true
		}
	}
	excess := depths[1] - depths[0]
	if t.opaque || !seen[0] || !seen[1] || excess == 0 || max(excess, -excess) > ir.MaxRegisterItems {
		return
	}
	pads := [2]int{max(excess, 0), max(-excess, 0)}
	twin := &node{word: a.Twin(n.word), code: code{labels: n.code.labels, locals: n.code.locals}}
	for i, s := range n.code.steps {
		if s.Word == n.word {
			s.Word = twin.word
		}
		if flags[&n.code.steps[i]] {
			for range pads[truth(&s)] {
				twin.code.steps = append(twin.code.steps, s.as(ir.Const, 0))
			}
		}
		twin.code.steps = append(twin.code.steps, s)
	}
	a.nodes[twin.word] = twin
	a.settle([]*node{twin}, false)
	if !twin.summary.Stacks[ir.Cell].Unknown {
		n.padded = &padded{twin.word, pads}
	}
}

func truth(flag *Step) int {
	if flag.Arg == 0 {
		return 0
	}
	return 1
}

// finalLiterals returns the literals that body's paths end with, or nil if one ends otherwise.
func finalLiterals(body *Body) map[*Step]bool {
	literals, seen := map[*Step]bool{}, make([]bool, len(body.Blocks))
	graph.Flood(body.exits(), func(b *Block, reach func(*Block)) {
		if literals == nil || seen[b.Index] {
			return
		}
		seen[b.Index] = true
		switch last := lastWork(b); {
		case last == nil && b.Index > 0:
			for _, pred := range b.Preds {
				reach(pred)
			}
		case last != nil && last.Op == ir.Const:
			literals[last] = true
		default:
			literals = nil
		}
	})
	return literals
}

// lastWork returns the last step of b that uses the data stack or makes a choice, or nil.
func lastWork(b *Block) *Step {
	for i := len(b.Steps) - 1; i >= 0; i-- {
		if s := &b.Steps[i]; s.Op != ir.Label && s.Op != ir.Jump && s.Op != ir.Exit && !s.Dropped {
			return s
		}
	}
	return nil
}
