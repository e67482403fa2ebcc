package effect

import "forthc/ir"

// A word may set its return address aside to reach its caller's items, and put it back:
//
//	: save  r> swap >r >r ;        : outer-index  r> r@ swap >r ;
//
// If the address is only moved about, and is on top at every exit, any cell
// serves as well. The word is then spliced into its callers, above such a cell.

// places says where copies of the return address are. Bit 0 is the top of a stack, or the first local.
type places struct{ data, returns, locals uint64 }

const (
	// maxCarried is the deepest that the address is followed, well short of a mask's end.
	maxCarried = 16
	// maxShuffleDepth is how deep calls of words such as -ROT are followed.
	maxShuffleDepth = 4
)

// carries reports whether body only sets its return address aside.
func (a *Analyzer) carries(body *Body) bool {
	starts := map[*Block]places{body.Blocks[0]: {returns: 1}}
	for _, b := range body.Blocks {
		p := starts[b]
		if !a.carry(&p, body, b, 0) || b.Last().Op == ir.Exit && p != (places{returns: 1, locals: p.locals}) {
			return false
		}
		for _, s := range b.Succs {
			if old, seen := starts[s]; seen && old != p {
				return false
			}
			starts[s] = p
		}
	}
	return true
}

// carry moves p through a block, and reports whether the address is never used as a value.
func (a *Analyzer) carry(p *places, body *Body, b *Block, depth int) bool {
	for i := range b.Steps {
		s := &b.Steps[i]
		c := a.Step(body, s).Stacks[ir.Cell]
		if c.Deep && p.data != 0 || s.ReturnChange().Deep {
			return false
		}
		if s.Op == ir.Call && p.data&(1<<c.In-1) != 0 {
			callee, inner := a.nodes[s.Callee].body, places{data: p.data}
			if callee == nil || len(callee.Blocks) > 1 || depth == maxShuffleDepth || !a.carry(&inner, callee, callee.Blocks[0], depth+1) {
				return false
			}
			p.data = inner.data
		} else if !p.move(s, c) {
			return false
		}
		if p.data|p.returns >= 1<<maxCarried {
			return false
		}
	}
	return true
}

// move follows one step that does c to the data stack.
func (p *places) move(s *Step, c Change) bool {
	taken, given := p.data&(1<<c.In-1), uint64(0)
	switch shuffle := s.Op.Info().Shuffle; {
	case c.In+c.Out == 0 && s.ReturnChange().In == 0:
	case shuffle != nil:
		for _, i := range shuffle {
			given = given<<1 | taken>>(c.In-1-i)&1
		}
	case s.Literal:
		given = (taken<<1 | taken>>s.Arg) & (1<<c.Out - 1)
	case s.Op == ir.ToR:
		p.returns = p.returns<<1 | taken
	case s.Op == ir.FromR:
		given, p.returns = p.returns&uint64(c.Out), p.returns>>1
	case s.Op == ir.RPick:
		given = p.returns >> s.Arg & 1
	case s.Op == ir.LocalSet && s.Arg < 64:
		p.locals = p.locals&^(1<<s.Arg) | taken<<s.Arg
	case s.Op == ir.LocalGet:
		given = p.locals >> s.Arg & 1
	case taken != 0, p.returns&(1<<s.ReturnChange().In-1) != 0:
		return false
	}
	rest := p.data >> c.In
	p.data = rest<<c.Out | given
	return p.data>>c.Out == rest
}
