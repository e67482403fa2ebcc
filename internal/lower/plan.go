package lower

import (
	"slices"
	"strings"

	"forthc/internal/effect"
	"forthc/ir"
)

// counts has a number of items for each ir.Stack.
type counts [3]int

// maxCached is the most items of one stack that cross from block to block as values.
const maxCached = 32

// plan returns how many items each block of u starts with in its caches, and
// last how many every exit has.
//
// A block gets the fewest that any path brings, since loading more could be a
// false underflow. The header of a loop also gets those that it is sure to touch,
// so that they stay in registers from one iteration to the next.
func (l *lowerer) plan(u *unit) []counts {
	if u.plan != nil {
		return u.plan
	}
	blocks := u.body.Blocks
	floors := l.floors(u)
	plan := slices.Repeat([]counts{{maxCached, maxCached, maxCached}}, len(blocks)+1)
	plan[0] = counts{u.passes[ir.Cell].in, u.passes[ir.Float].in}
	stale := slices.Repeat([]bool{true}, len(blocks))
	for first := 0; first < len(blocks); {
		start := first
		first = len(blocks)
		for _, b := range blocks[start:] {
			if !stale[b.Index] {
				continue
			}
			stale[b.Index] = false
			after := l.countsAfter(u, b, plan[b.Index])
			for _, s := range b.Succs {
				if plan[s.Index].limit(after, floors[s.Index]) {
					stale[s.Index] = true
					if s.Index <= b.Index {
						first = min(first, s.Index)
					}
				}
			}
			if b.Last().Op == ir.Exit {
				plan[len(blocks)].limit(after, counts{})
			}
		}
	}
	u.plan = plan
	return plan
}

// limit lowers c to what a path brings, but not under floor, and reports whether c changed.
func (c *counts) limit(brought, floor counts) bool {
	old := *c
	for i := range c {
		c[i] = min(c[i], max(brought[i], floor[i]))
	}
	return *c != old
}

func (l *lowerer) floors(u *unit) []counts {
	floors := make([]counts, len(u.body.Blocks))
	for class, p := range u.passes {
		if !p.memory || l.underflows {
			continue
		}
		for i, need := range l.effects.Needs(u.body, ir.Class(class)) {
			if u.body.Blocks[i].IsLoopHeader() {
				floors[i][class] = min(need, ir.MaxRegisterItems)
			}
		}
	}
	return floors
}

func (l *lowerer) countsAfter(u *unit, b *effect.Block, c counts) counts {
	for i := range b.Steps {
		s := &b.Steps[i]
		if s.Op == ir.Assume {
			continue
		}
		var callee *unit
		if s.Op == ir.Call {
			callee = l.target(u, s, c)
		}
		for class, change := range l.effects.Step(u.body, s).Stacks {
			switch {
			case callee != nil && callee.passes[class].memory:
				c[class] = callee.passes[class].out
			case callee == nil && needsMemory(s, change):
				c[class] = strings.Count(s.Op.Info().Out, classLetters[class])
			default:
				c[class] = max(c[class]-change.In, 0) + change.Out
			}
		}
		if change := s.ReturnChange(); change.Deep {
			c[ir.ReturnStack] = 0
		} else {
			c[ir.ReturnStack] = max(c[ir.ReturnStack]-change.In, 0) + change.Out
		}
	}
	return c
}

// classLetters are the letters of the classes in the table of operations.
var classLetters = [...]string{ir.Cell: "x", ir.Float: "r"}

// needsMemory reports whether an operation that does change to a stack needs that stack in memory.
// The change of a tested CATCH is that of a THROW; a return may leave more items there.
func needsMemory(s *effect.Step, change effect.Change) bool {
	return change.Deep || s.Op == ir.Catch && (change.In > 0 || s.Tested)
}
