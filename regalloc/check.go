package regalloc

import (
	"fmt"
	"maps"
	"slices"
)

// Check proves that, on every path through the allocated f, each instruction
// finds each of its operands in the register that it names.
//
// It runs the moves and instructions on symbols, to a fixed point, and trusts
// nothing of the allocator's. It uses liveness only to forget facts, which can
// make it refuse a right allocation but never accept a wrong one.
func Check(f *Func, t *Target) error {
	c := checker{f: f, t: t, live: analyze(f), entries: make([]facts, len(f.Blocks))}
	c.entries[0] = facts{}
	stale := make([]bool, len(f.Blocks))
	stale[0] = true
	for again := true; again; {
		again = false
		for b := range f.Blocks {
			if !stale[b] {
				continue
			}
			stale[b] = false
			exit, err := c.run(b)
			if err != nil {
				return fmt.Errorf("register allocation, block %d: %w", b, err)
			}
			for _, s := range f.Blocks[b].Succs {
				if c.meet(s, c.cross(exit, b, s)) {
					stale[s], again = true, again || s <= b
				}
			}
		}
	}
	return nil
}

// facts lists the values that each place is known to hold. The lists are never changed in place.
type facts map[Place][]Value

type checker struct {
	f       *Func
	t       *Target
	live    *liveness
	entries []facts // nil until a block is reached
}

// run returns the facts at the end of block b.
func (c *checker) run(b int) (facts, error) {
	known := maps.Clone(c.entries[b])
	for i, in := range c.f.Blocks[b].Instrs {
		for _, m := range in.Before {
			if err := c.move(known, m); err != nil {
				return nil, fmt.Errorf("before instruction %d: %w", i, err)
			}
		}
		if err := c.execute(known, &in); err != nil {
			return nil, fmt.Errorf("instruction %d: %w", i, err)
		}
	}
	return known, nil
}

func (c *checker) move(known facts, m Move) error {
	for _, p := range []Place{m.From, m.To} {
		if p.Kind == InSlot && int(p.Index) >= c.f.Slots {
			return fmt.Errorf("%v is outside the frame", p)
		}
	}
	class := c.f.Values[m.Value].Class
	switch writable := c.t.Regs[class] | c.t.Scratch[class].Set() | c.t.Transit.Set(); {
	case m.From.Kind != InReg && m.To.Kind != InReg, m.To.Kind == Rebuilt,
		m.To.Kind == InReg && !writable.Has(Reg(m.To.Index)),
		m.From.Kind == Rebuilt && !c.f.Values[m.From.Index].Constant:
		return fmt.Errorf("cannot move from %v to %v", m.From, m.To)
	case m.From.Kind == Rebuilt:
		known[m.To] = []Value{Value(m.From.Index)}
	default:
		known[m.To] = known[m.From]
	}
	return nil
}

func (c *checker) execute(known facts, in *Instr) error {
	for _, u := range in.Uses {
		if !slices.Contains(known[inReg(u.Reg)], u.Value) {
			return fmt.Errorf("v%d is not in r%d, which holds %v", u.Value, u.Reg, known[inReg(u.Reg)])
		}
	}
	for r := range in.Clobbers.All() {
		delete(known, inReg(r))
	}
	for _, d := range in.Defs {
		switch info := c.f.Values[d.Value]; {
		case info.Constant:
		case !c.t.Regs[info.Class].Has(d.Reg):
			return fmt.Errorf("v%d cannot be in r%d", d.Value, d.Reg)
		default:
			known[inReg(d.Reg)] = []Value{d.Value}
		}
	}
	return nil
}

// cross returns the facts after the jump from b to succ. It forgets the values
// that succ defines, since what a place holds of them is from an earlier turn.
func (c *checker) cross(exit facts, b, succ int) facts {
	params := map[Value][]Value{}
	for i, arg := range c.f.Blocks[b].Args {
		params[arg] = append(params[arg], c.f.Blocks[succ].Params[i])
	}
	after := facts{}
	for place, values := range exit {
		for _, v := range values {
			if c.live.liveInto(v, succ) {
				after[place] = append(after[place], v)
			}
			if passed := params[v]; passed != nil {
				after[place] = append(after[place], passed...)
			}
		}
	}
	return after
}

// meet keeps of b's facts those that arriving has too, and reports a change.
func (c *checker) meet(b int, arriving facts) bool {
	if c.entries[b] == nil {
		c.entries[b] = arriving
		return true
	}
	changed := false
	for place, values := range c.entries[b] {
		common := slices.DeleteFunc(slices.Clone(values), func(v Value) bool { return !slices.Contains(arriving[place], v) })
		if len(common) < len(values) {
			c.entries[b][place], changed = common, true
		}
	}
	return changed
}
