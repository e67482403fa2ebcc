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

// baseVerdict is what a word does to BASE, with all that it calls.
type baseVerdict struct {
	result  radix // what BASE is when it returns
	catches bool
	changes bool // BASE is something else at some place
	failed  bool
}

func (v *baseVerdict) note(callee baseVerdict) {
	v.catches, v.changes, v.failed = v.catches || callee.catches, v.changes || callee.changes, v.failed || callee.failed
}

// baseProof remembers the verdicts on words, for one value of BASE.
type baseProof struct {
	effects    *effect.Analyzer
	addr       ir.Item
	value      uint64
	throwsKeep bool // CATCH is taken to give BASE back

	verdicts map[*ir.Word]baseVerdict
	open     map[*ir.Word]bool // whether each has called itself
	verdict  baseVerdict       // so far, on the word that is being followed
	broken   bool              // some verdicts rest on a wrong guess about a recursive word

	tokens baseVerdict // on the first so many of the tokens that have escaped
	proved int
}

// baseProofs has the proof in which CATCH gives BASE back, and the one in which it does not.
type baseProofs [2]baseProof

// keepsBase reports whether BASE is known or assumed, and is that again whenever the word of s returns.
func (s *Set) keepsBase(addr ir.Item) bool {
	a := s.analysis
	value, why := a.in.Machine.Memory.Peek(addr.Bits)
	if why > eval.Assumed {
		return false
	}
	if a.proofs[value.Bits] == nil {
		a.proofs[value.Bits] = &baseProofs{}
		for i := range a.proofs[value.Bits] {
			a.proofs[value.Bits][i] = baseProof{
				effects: a.code.effects, addr: addr, value: value.Bits, throwsKeep: i == 0,
				verdicts: map[*ir.Word]baseVerdict{}, open: map[*ir.Word]bool{},
			}
		}
	}
	proofs := a.proofs[value.Bits]
	v := proofs[0].of(s)
	if v.catches && v.changes {
		v = proofs[1].of(s)
	}
	return v.result <= entry && !v.failed && !s.takes(addr.Origin)
}

// of returns the verdict on all that the word of s may run.
func (p *baseProof) of(s *Set) baseVerdict {
	v := p.word(s.word)
	if tokens := s.analysis.tokens; s.named.has(executes) {
		for ; p.proved < len(tokens); p.proved++ {
			token := p.word(tokens[p.proved])
			p.tokens.note(token)
			p.tokens.failed = p.tokens.failed || token.result > entry
		}
		v.note(p.tokens)
	}
	v.failed = v.failed || p.broken
	return v
}

func (p *baseProof) word(w *ir.Word) baseVerdict {
	if v, done := p.verdicts[w]; done {
		return v
	}
	body := p.effects.Body(w)
	if _, open := p.open[w]; open || w.Hook || body == nil {
		if open {
			p.open[w] = true
		}
		return baseVerdict{result: entry}
	}
	outer := p.verdict
	p.open[w], p.verdict = false, baseVerdict{}
	result := p.body(body)
	v := p.verdict
	v.result = result
	p.broken = p.broken || p.open[w] && (v.result > entry || v.failed || v.catches && v.changes && p.throwsKeep)
	delete(p.open, w)
	p.verdicts[w], p.verdict = v, outer
	return v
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
	switch {
	case step.Op == ir.Const || step.Op == ir.Addr:
		p.verdict.failed = p.verdict.failed || atBase
		st.data = append(st.data, p.constant(step.Item()))
	case atBase && step.Op == ir.Load64:
		st.data[len(st.data)-1] = st.base
	case atBase && (step.Op == ir.Store64 || step.Calls(ir.LibPlusStore)):
		pop(&st.data)
		if st.base = pop(&st.data); step.Op != ir.Store64 {
			st.base = anyNumber
		}
		p.verdict.changes = p.verdict.changes || st.base > entry
	case atBase && !step.Calls(ir.LibQuestion): // the address is not followed
		p.verdict.failed = true
		pop(&st.data)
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
		callee := p.word(step.Callee)
		if p.verdict.note(callee); callee.result != entry && (step.Op == ir.Call || callee.result > entry) {
			st.base = callee.result
		}
	}
	if step.Op == ir.Catch {
		if p.verdict.catches = true; !p.throwsKeep {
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

func (p *baseProof) constant(x ir.Item) radix {
	switch {
	case x == ir.Number(p.value):
		return current
	case x == p.addr:
		return baseCell
	case x.Origin == p.addr.Origin:
		p.verdict.failed = true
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
