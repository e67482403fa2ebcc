package effect

import (
	"iter"

	"forthc/internal/graph"
	"forthc/ir"
)

// Body is the control-flow graph of a word.
type Body struct {
	Word   *ir.Word
	Blocks []*Block    // in reverse postorder; the first is the entry, which nothing jumps to
	Locals []*ir.Local // the word's, then those of the words spliced into it

	Recursive bool
	// Leaves says that it may drop its return address, and so leave its caller too.
	// Callers have a copy of its code in place of the call.
	Leaves bool
	// Carries says that it sets its return address aside and puts it back. It is copied into its callers too.
	Carries bool
	// ReturnStackVaries says that only the running program can tell whether the return stack balances.
	ReturnStackVaries bool
	// ReturnConflict is the first place where paths meet with different depths of the return stack.
	ReturnConflict *Conflict

	loops map[int]bool // the result of loopExits, once it is needed
}

// Steps yields the steps of every block. A nil Body has none.
func (body *Body) Steps() iter.Seq[*Step] {
	return func(yield func(*Step) bool) {
		if body == nil {
			return
		}
		for _, b := range body.Blocks {
			for i := range b.Steps {
				if !yield(&b.Steps[i]) {
					return
				}
			}
		}
	}
}

// Block is a run of steps with one way in. If it ends in a jump, the jump's
// target is the last successor. With no successors, it ends in an Exit or in a
// step that does not return.
type Block struct {
	Index   int
	Steps   []Step
	Succs   []*Block
	Preds   []*Block
	Returns bool // some path from here reaches an Exit
}

// Last returns b's last step, or an Invalid one.
func (b *Block) Last() *Step {
	if len(b.Steps) == 0 {
		return &noStep
	}
	return &b.Steps[len(b.Steps)-1]
}

// IsLoopHeader reports whether a back edge leads to b.
func (b *Block) IsLoopHeader() bool {
	return len(b.Preds) > 0 && b.Preds[len(b.Preds)-1].Index >= b.Index
}

// buildBody returns n's graph under the present summaries, or nil if its code is malformed.
func (a *Analyzer) buildBody(n *node) *Body {
	body := &Body{Word: n.word, Locals: n.code.locals}
	blocks := a.split(body, n.code.steps)
	if n.word.Asm != nil || !a.link(body, blocks) {
		return nil
	}
	// This follows jumps before falling through, which keeps the order of the text where it can.
	const seen = -1
	body.Blocks = graph.ReversePostorder(blocks[0],
		func(b *Block) int { return len(b.Succs) },
		func(b *Block, i int) *Block { return b.Succs[i] },
		func(b, _ *Block) (isNew bool) {
			isNew, b.Index = b.Index != seen, seen
			return isNew
		})
	for i, b := range body.Blocks {
		b.Index = i
		for _, s := range b.Succs {
			s.Preds = append(s.Preds, b)
		}
	}
	body.markReturns()
	return body
}

// split cuts steps into blocks. The first has no label.
func (a *Analyzer) split(body *Body, steps []Step) []*Block {
	var blocks []*Block
	start := 0
	cut := func(end int) {
		blocks, start = append(blocks, &Block{Steps: steps[start:end]}), end
	}
	for i := range steps {
		s := &steps[i]
		if s.Op == ir.Label && (i > start || i == 0) {
			cut(i)
		}
		if s.Op.IsJump() || s.Op == ir.Exit || a.Step(body, s).NoReturn {
			cut(i + 1)
		}
	}
	if start < len(steps) || len(blocks) == 0 {
		cut(len(steps))
	}
	return blocks
}

// link sets each block's successors, and reports whether they all exist.
func (a *Analyzer) link(body *Body, blocks []*Block) bool {
	labelled := map[int64]*Block{}
	for _, b := range blocks {
		if len(b.Steps) > 0 && b.Steps[0].Op == ir.Label {
			labelled[b.Steps[0].Arg] = b
		}
	}
	for i, b := range blocks {
		last := b.Last()
		if last.Op != ir.Jump && last.Op != ir.Exit && !a.Step(body, last).NoReturn {
			if i+1 == len(blocks) {
				return false
			}
			b.Succs = append(b.Succs, blocks[i+1])
		}
		if last.Op.IsJump() {
			if labelled[last.Arg] == nil {
				return false
			}
			b.Succs = append(b.Succs, labelled[last.Arg])
		}
	}
	return true
}

// exits returns the blocks that end in an Exit.
func (body *Body) exits() (exits []*Block) {
	for _, b := range body.Blocks {
		if b.Last().Op == ir.Exit {
			exits = append(exits, b)
		}
	}
	return exits
}

func (body *Body) markReturns() {
	graph.Flood(body.exits(), func(b *Block, reach func(*Block)) {
		if !b.Returns {
			b.Returns = true
			for _, pred := range b.Preds {
				reach(pred)
			}
		}
	})
}
