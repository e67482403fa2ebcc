package maywrite

import (
	"maps"
	"slices"

	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/ir"
)

// Every number in the source is read with BASE, so an unknown BASE would mean the
// last resort. But nearly all code that changes BASE puts it back, and this proves that.

// radix is what is known of a value that may go into BASE. Later ones say less.
type radix uint8

const (
	current radix = iota // it is the BASE that the build has now
	entry                // that, or what BASE was when the word was called
	anyNumber
	baseCell // it is the address of BASE, which is about to be used
)

// baseState is what is known at one place in a word. The stacks hold only their top items.
type baseState struct {
	base          radix
	data, returns []radix
	locals        map[int64]radix
}

type baseProof struct {
	machine *eval.Machine
	effects *effect.Analyzer
	addr    uint64
	value   uint64
	results map[*ir.Word]radix // what BASE is when each word returns
	assumed map[*ir.Word]bool  // those that called themselves before that was known
	open    map[*ir.Word]bool

	throwsKeep bool // CATCH is taken to give BASE back
	caught     bool // and there was one
	changed    bool // BASE is something else at some place
	failed     bool
}

// keepsBase reports whether BASE, which is value, is that again whenever the word of s returns.
func (s *Set) keepsBase(addr, value uint64) bool {
	for _, throwsKeep := range []bool{true, false} {
		p := &baseProof{
			machine: s.analysis.machine, effects: s.analysis.effects,
			addr: addr, value: value, throwsKeep: throwsKeep,
			results: map[*ir.Word]radix{}, assumed: map[*ir.Word]bool{}, open: map[*ir.Word]bool{},
		}
		keeps := p.word(s.reach.Words.Members()[0]) <= entry
		for _, xt := range s.reach.Tokens.Members() {
			if w := s.analysis.machine.TokenWord(xt); s.executes && w != nil {
				keeps = keeps && p.word(w) <= entry
			}
		}
		if !throwsKeep || !p.caught || !p.changed {
			return keeps && !p.failed
		}
	}
	return false
}

func (p *baseProof) word(w *ir.Word) radix {
	if result, done := p.results[w]; done {
		return result
	}
	if p.open[w] {
		p.assumed[w] = true
		return entry
	}
	result := entry
	if body := p.effects.Body(w); p.machine.HookOf(w) == nil && body != nil {
		p.open[w] = true
		result = p.body(body)
		p.open[w], p.failed = false, p.failed || p.assumed[w] && result > entry
	}
	p.results[w] = result
	return result
}

func (p *baseProof) body(body *effect.Body) radix {
	states := make([]*baseState, len(body.Blocks))
	states[0] = &baseState{base: entry}
	result := current
	for changed := true; changed; {
		changed = false
		for _, b := range body.Blocks {
			if states[b.Index] == nil {
				continue
			}
			st := states[b.Index].clone()
			for i := range b.Steps {
				p.step(st, body, &b.Steps[i])
			}
			if b.Last().Op == ir.Exit {
				result = max(result, st.base)
			}
			for _, next := range b.Succs {
				if states[next.Index] == nil {
					states[next.Index] = st.clone()
				} else if states[next.Index].join(st) && next.Index <= b.Index {
					changed = true
				}
			}
		}
	}
	return result
}

func (p *baseProof) step(st *baseState, body *effect.Body, step *effect.Step) {
	atBase := len(st.data) > 0 && st.data[len(st.data)-1] == baseCell
	switch a, _ := accessorOf(step.Instr); {
	case step.Op == ir.Const:
		st.data = append(st.data, p.constant(uint64(step.Arg)))
	case atBase && step.Op == ir.Load64:
		st.data[len(st.data)-1] = st.base
	case atBase && a.writes:
		pop(&st.data)
		if st.base = pop(&st.data); step.Op != ir.Store64 {
			st.base, st.data = anyNumber, nil
		}
		p.changed = p.changed || st.base > entry
	case step.Op == ir.ToR:
		st.returns = append(st.returns, pop(&st.data))
	case step.Op == ir.FromR && !step.Dropped:
		st.data = append(st.data, pop(&st.returns))
	case step.Op == ir.RPick && step.Arg == 0 && len(st.returns) > 0:
		st.data = append(st.data, st.returns[len(st.returns)-1])
	case step.Op == ir.LocalSet && body.Locals[step.Arg].Class == ir.Cell:
		if x := pop(&st.data); x <= entry {
			st.locals[step.Arg] = x
		} else {
			delete(st.locals, step.Arg)
		}
	case step.Op == ir.LocalGet && body.Locals[step.Arg].Class == ir.Cell:
		x, known := st.locals[step.Arg]
		if !known {
			x = anyNumber
		}
		st.data = append(st.data, x)
	default:
		p.other(st, body, step)
	}
}

// other follows a step that does not move BASE itself.
func (p *baseProof) other(st *baseState, body *effect.Body, step *effect.Step) {
	if step.Callee != nil {
		if result := p.word(step.Callee); result != entry && (step.Op == ir.Call || result > entry) {
			st.base = result
		}
	}
	if step.Op == ir.Catch {
		if p.caught = true; !p.throwsKeep {
			st.base = anyNumber
		}
	}
	change := p.effects.Step(body, step).Stacks[ir.Cell]
	if change.Deep || step.Op == ir.Catch || step.Op == ir.Assume {
		st.data, change = nil, effect.Change{}
	}
	operands := apply(&st.data, change)
	if info := step.Op.Info(); info.In != "" && info.In[0] == 'x' {
		for i, from := range info.Shuffle {
			st.data[len(st.data)-len(info.Shuffle)+i] = operands[from]
		}
	}
	if change = step.ReturnChange(); change.Deep {
		st.returns = nil
	} else {
		apply(&st.returns, change)
	}
}

func (p *baseProof) constant(x uint64) radix {
	switch x {
	case p.value:
		return current
	case p.addr:
		return baseCell
	}
	return anyNumber
}

func pop(stack *[]radix) radix {
	n := len(*stack) - 1
	if n < 0 {
		return anyNumber
	}
	x := (*stack)[n]
	*stack = (*stack)[:n]
	return min(x, anyNumber)
}

// apply replaces the items that change touches with unknown ones, and returns what they were.
func apply(stack *[]radix, change effect.Change) []radix {
	operands := make([]radix, change.In)
	for i := range operands {
		operands[len(operands)-1-i] = pop(stack)
	}
	for range change.Out {
		*stack = append(*stack, anyNumber)
	}
	return operands
}

func (st *baseState) clone() *baseState {
	c := &baseState{st.base, slices.Clone(st.data), slices.Clone(st.returns), map[int64]radix{}}
	maps.Copy(c.locals, st.locals)
	return c
}

// join keeps what holds of both states, and reports whether st has changed.
func (st *baseState) join(other *baseState) (changed bool) {
	weaken := func(x *radix, y radix) {
		if y > *x {
			*x, changed = y, true
		}
	}
	weaken(&st.base, other.base)
	for _, pair := range [...][2]*[]radix{{&st.data, &other.data}, {&st.returns, &other.returns}} {
		mine, theirs := pair[0], *pair[1]
		if extra := len(*mine) - len(theirs); extra > 0 {
			*mine, changed = (*mine)[extra:], true
		}
		for i := range *mine {
			weaken(&(*mine)[i], theirs[len(theirs)-len(*mine)+i])
		}
	}
	for local, x := range st.locals {
		if y, known := other.locals[local]; known {
			weaken(&x, y)
			st.locals[local] = x
		} else {
			delete(st.locals, local)
			changed = true
		}
	}
	return changed
}
