package effect

import (
	"slices"

	"forthc/internal/diag"
	"forthc/internal/graph"
	"forthc/ir"
)

// Fault is a use of the return stack that compiled code cannot follow, because
// return addresses are kept on the machine's stack.
type Fault uint8

// The faults.
const (
	NoFault      Fault = iota
	ReadsAddress       // it takes or copies the return address, or what lies under it
	DropsAddress       // harmless wherever the word can be spliced into its caller
	LeavesItems        // an Exit under items that the word has pushed
	LeavesLoop         // an Exit in a DO loop, with no UNLOOP
	CallsLeaver        // a call of a word that drops its return address, and cannot be spliced
)

// ReturnChange returns what s does to the return stack.
func (s *Step) ReturnChange() Change {
	switch s.Op {
	case ir.ToR:
		return fixed(0, 1)
	case ir.FromR:
		return fixed(1, 0)
	case ir.RPick:
		return fixed(int(s.Arg)+1, int(s.Arg)+1)
	case ir.Loop, ir.PlusLoop:
		return fixed(2, 2)
	case ir.RPFetch:
		return Change{Deep: true}
	case ir.RPStore:
		return unknown
	}
	return Change{Deep: s.Lends}
}

// What is known of the return stack's depth, besides a count.
const (
	unreached = -1
	uncounted = -2
)

// followReturnStack marks the faults that hold on every path to a step,
// and reports whether one is a ReadsAddress.
func (body *Body) followReturnStack() (reads bool) {
	if body.Word.Macro {
		return false
	}
	depths := body.returnDepths()
	for _, b := range body.Blocks {
		depth, at, fault := b.followReturnStack(depths[b.Index])
		body.ReturnStackVaries = body.ReturnStackVaries || depth == uncounted || b.Last().Unwound
		if fault == LeavesItems && body.inLoop(at) {
			fault = LeavesLoop
		}
		if fault != NoFault {
			at.Fault = fault
		}
		body.Leaves = body.Leaves || fault == DropsAddress
		reads = reads || fault == ReadsAddress
	}
	return reads
}

func (body *Body) returnDepths() []int {
	depths := slices.Repeat([]int{unreached}, len(body.Blocks))
	depths[0] = 0
	graph.Flood([]*Block{body.Blocks[0]}, func(b *Block, reach func(*Block)) {
		depth, _, _ := b.followReturnStack(depths[b.Index])
		for _, s := range b.Succs {
			old := depths[s.Index]
			if depth == unreached || depth == old || old == uncounted {
				continue
			}
			depths[s.Index] = depth
			if old != unreached {
				depths[s.Index] = uncounted
				if depth != uncounted && body.ReturnConflict == nil {
					body.ReturnConflict = &Conflict{From: b, To: s, Excess: depth - old}
				}
			}
			reach(s)
		}
	})
	return depths
}

// followReturnStack returns the depth after b, or the fault that ends the path.
func (b *Block) followReturnStack(depth int) (after int, at *Step, fault Fault) {
	if depth < 0 {
		return depth, nil, NoFault
	}
	for i := range b.Steps {
		s := &b.Steps[i]
		switch c := s.ReturnChange(); {
		case c.Unknown:
			return uncounted, nil, NoFault
		case c.In > depth && s.Dropped:
			return unreached, s, DropsAddress
		case c.In > depth:
			return unreached, s, ReadsAddress
		case s.Op == ir.Exit && depth > 0 && !s.Unwound:
			return unreached, s, LeavesItems
		default:
			depth += c.Out - c.In
		}
	}
	return depth, nil, NoFault
}

// inLoop reports whether exit is written inside a DO loop.
func (body *Body) inLoop(exit *Step) bool {
	if body.loops == nil {
		body.loops = loopExits(body.Word)
	}
	return body.loops[exit.Pos.Offset] && exit.Word == body.Word
}

// loopExits returns the offsets of the Exits that lie between a DO and its LOOP.
func loopExits(w *ir.Word) map[int]bool {
	exits, open := map[int]bool{}, map[int64]bool{}
	for _, in := range slices.Backward(w.Code) {
		switch in.Op {
		case ir.Loop, ir.PlusLoop:
			open[in.Arg] = true
		case ir.Label:
			delete(open, in.Arg)
		case ir.Exit:
			exits[in.Pos.Offset] = len(open) > 0
		}
	}
	return exits
}

// markCallsThatLeave marks the calls that splice had to pass over.
func (a *Analyzer) markCallsThatLeave(body *Body) {
	for s := range body.Steps() {
		if s.Op == ir.Call && a.nodes[s.Callee].leaves() {
			s.Fault = CallsLeaver
		}
	}
}

// Message describes s's fault as an error.
func (s *Step) Message() *diag.Message {
	m := diag.Errorf(s.Pos, "")
	name := s.Word.Name
	if s.Word.Startup {
		name = "top-level code"
	}
	switch s.Fault {
	case ReadsAddress:
		m.Text = name + " reaches its return address, which is not on the return stack in compiled code"
		m.Hint = "a word called by name may drop it to leave its caller, or set it aside and put it back, but may not use it"
	case DropsAddress:
		m.Text = name + " drops its return address, but is not called by name from a definition"
		m.Hint = "RDROP cannot leave top-level code, EXECUTE, CATCH or a deferred word; return a flag instead"
	case LeavesItems:
		m.Text = name + " ends with items of its own on the return stack"
		m.Hint = "each >R needs an R> or RDROP before the word ends; compiled code cannot jump by way of >R"
	case LeavesLoop:
		m.Text = name + " exits from inside a DO loop without UNLOOP"
		m.Hint = "write UNLOOP before EXIT, once for each loop that is open"
	case CallsLeaver:
		m.Text = s.Callee.Name + " drops its return address, which a word cannot do if it is recursive, or too large to be copied into its callers"
		if s.Word.Startup {
			m.Text = s.Callee.Name + " drops its return address to leave its caller, but is called from top-level code"
		}
		m.Hint = "return a flag instead"
	}
	if s.Via != nil {
		m.Related = []diag.Related{{Pos: s.Via.Pos, Text: "called from here"}}
	}
	return m
}

// ReachesCaller reports whether a word works on more of the return stack than its own items. b may be nil.
func (b *Body) ReachesCaller() bool {
	if b == nil {
		return false
	}
	for step := range b.Steps() {
		if step.Fault != NoFault {
			return true
		}
	}
	return b.Carries
}
