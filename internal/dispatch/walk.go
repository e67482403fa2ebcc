package dispatch

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/escape"
	"forthc/ir"
)

// walker makes the constraints of one body.
type walker struct {
	*pointsTo
	stacks
	body   *effect.Body
	locals []*node
}

type stacks struct{ data, returns stack }

// walk adds the constraints of w's code to the graph.
func (pt *pointsTo) walk(w *ir.Word) {
	ends, body := pt.words[w], pt.effects.Body(w)
	if body == nil {
		pt.escapeNodes(ends.params...)
		for _, result := range ends.results {
			pt.include(result, anything)
		}
		return
	}
	k := &walker{pointsTo: pt, body: body, locals: newNodes(len(body.Locals))}
	starts := make([]*stacks, len(body.Blocks))
	starts[0] = &stacks{data: slices.Clone(ends.params)}
	for _, b := range body.Blocks {
		k.stacks = stacks{slices.Clone(starts[b.Index].data), slices.Clone(starts[b.Index].returns)}
		k.steps(b)
		k.trim()
		for _, s := range b.Succs {
			k.arrive(&starts[s.Index], len(s.Preds) > 1)
		}
		if b.Last().Op == ir.Exit {
			k.leave(k.stacks, stacks{data: ends.results})
		}
	}
}

func (k *walker) trim() {
	for _, s := range [...]*stack{&k.data, &k.returns} {
		if extra := len(*s) - maxFollowed; extra > 0 {
			k.lose((*s)[:extra])
			*s = (*s)[extra:]
		}
	}
}

// arrive passes the stacks to a block. The first path to get there says how many items are followed.
func (k *walker) arrive(start **stacks, joins bool) {
	if !joins {
		*start = &stacks{k.data, k.returns}
		return
	}
	if *start == nil {
		*start = &stacks{newNodes(len(k.data)), newNodes(len(k.returns))}
	}
	k.leave(k.stacks, **start)
}

func (k *walker) leave(from, to stacks) {
	k.pour(&from.data, to.data)
	k.pour(&from.returns, to.returns)
	k.lose(from.data)
	k.lose(from.returns)
}

func (k *walker) push(nodes ...*node) { k.data = append(k.data, nodes...) }

func (k *walker) steps(b *effect.Block) {
	for i := range b.Steps {
		switch s := &b.Steps[i]; s.Op {
		case ir.Label, ir.Jump, ir.Exit:
		case ir.JumpZero:
			k.pop(&k.data)
		case ir.Const, ir.Addr:
			k.push(k.item(s.Item()))
		case ir.Call:
			k.call(s)
		case ir.ToR, ir.FromR, ir.RPick, ir.Loop, ir.PlusLoop:
			k.returnStack(s)
		case ir.LocalGet, ir.LocalSet:
			k.local(s)
		case ir.Dispatch: // the code that follows only compares the token
			k.copy(k.pop(&k.data), &k.operands[s.Arg])
			k.push(k.anyEscaped, k.anyEscaped)
		case ir.Dup, ir.Drop, ir.Swap, ir.Over, ir.Rot:
			k.shuffle(s)
		case ir.Load64, ir.Store64, ir.FLoad, ir.FStore:
			k.access(s.Op)
		default:
			k.operation(s)
		}
	}
}

func (k *walker) constant(n uint64) *node { return k.item(ir.Number(n)) }

func (k *walker) item(x ir.Item) *node {
	if k.literals[x] == nil {
		k.literals[x] = &node{value: k.literal(x), fixed: true}
	}
	return k.literals[x]
}

func (k *walker) shuffle(s *effect.Step) {
	items := k.take(&k.data, len(s.Op.Info().In))
	for _, i := range s.Op.Info().Shuffle {
		k.push(items[i])
	}
}

func (k *walker) local(s *effect.Step) {
	switch {
	case k.body.Locals[s.Arg].Class == ir.Float:
	case s.Op == ir.LocalGet:
		k.push(k.locals[s.Arg])
	default:
		k.copy(k.pop(&k.data), k.locals[s.Arg])
	}
}

func (k *walker) returnStack(s *effect.Step) {
	switch {
	case s.Op == ir.ToR:
		k.returns = append(k.returns, k.pop(&k.data))
	case s.Op == ir.RPick && s.Arg < int64(len(k.returns)):
		k.push(k.returns[len(k.returns)-1-int(s.Arg)])
	case s.Op == ir.RPick:
		k.push(k.stray)
	case s.Dropped:
		k.pop(&k.returns)
	case s.Op == ir.FromR:
		k.push(k.pop(&k.returns))
	default:
		step := k.constant(1)
		if s.Op == ir.PlusLoop {
			step = k.pop(&k.data)
		}
		index := k.compute(ir.Add, k.pop(&k.returns), step)
		k.returns = append(k.returns, index)
	}
}

func (k *walker) access(op ir.Op) {
	switch addr := k.pop(&k.data); op {
	case ir.Load64:
		k.push(k.add(&constraint{kind: loads, a: addr, out: &node{}}))
	case ir.FLoad:
		k.escapeNodes(k.add(&constraint{kind: loads, a: addr, out: &node{}}))
	case ir.Store64:
		k.add(&constraint{kind: stores, a: k.pop(&k.data), b: addr})
	default:
		k.add(&constraint{kind: stores, a: k.anyEscaped, b: addr})
	}
}

// maxInPlace is the most steps of a word that is followed anew at each call.
// That keeps apart the items that go through words such as NIP and CELL+.
const maxInPlace = 48

// size returns how many steps w has with its callees in place, or more than maxInPlace.
func (pt *pointsTo) size(w *ir.Word, depth int) int {
	if n, ok := pt.sizes[w]; ok {
		return n
	}
	n, body := 0, pt.effects.Body(w)
	if depth > maxInPlace || body == nil || len(body.Blocks) > 1 || !body.Blocks[0].Returns || body.Recursive || w.Promised != nil {
		return maxInPlace + 1
	}
	for s := range body.Steps() {
		if n++; s.Op == ir.Call {
			n += pt.size(s.Callee, depth+1)
		}
		if n > maxInPlace {
			break
		}
	}
	pt.sizes[w] = n
	return n
}

func (k *walker) call(s *effect.Step) {
	if k.size(s.Callee, 0) <= maxInPlace {
		body := k.effects.Body(s.Callee)
		inner := walker{pointsTo: k.pointsTo, stacks: stacks{data: k.data}, body: body, locals: newNodes(len(body.Locals))}
		inner.steps(body.Blocks[0])
		k.lose(inner.returns)
		k.data = inner.data
		return
	}
	ends, c := k.boundary(s.Callee), k.effects.Summary(s.Callee).Stacks[ir.Cell]
	k.pour(&k.data, ends.params)
	if c.Deep || max(c.In, c.Out) > maxFollowed {
		k.clear(&k.data)
	}
	k.push(ends.results...)
}

func (k *walker) operation(s *effect.Step) {
	c := k.effects.Step(k.body, s).Stacks[ir.Cell]
	if max(c.In, c.Out) > 2*maxFollowed+1 {
		c = effect.Change{In: 1, Deep: true}
	}
	args := k.take(&k.data, c.In)
	if result := k.known(s, args); result != nil {
		k.push(result...)
		return
	}
	k.consume(s, args)
	if c.Deep {
		k.clear(&k.data)
	}
	if s.ReturnChange().Deep {
		k.clear(&k.returns)
	}
	for range c.Out {
		k.push(k.anyEscaped)
	}
}

// known returns the results of an operation that is followed, or nil.
func (k *walker) known(s *effect.Step, args []*node) []*node {
	switch {
	case s.Literal && s.Op == ir.Pick:
		return append(args, args[0])
	case s.Literal && s.Op == ir.Roll:
		return append(args[1:], args[0])
	case s.Op == ir.Add && args[0] == args[1]:
		return []*node{k.compute(ir.Mul, args[0], k.constant(2))}
	case s.Op == ir.Add, s.Op == ir.Sub, s.Op == ir.Mul, s.Op == ir.Shl:
		return []*node{k.compute(s.Op, args[0], args[1])}
	case escape.UseOf(s.Op) == escape.Compares:
		return []*node{k.anyEscaped}
	case s.Op == ir.Fill && args[2] == k.constant(0):
		k.add(&constraint{kind: erases, a: args[0]})
		return []*node{}
	}
	return nil
}

// consume deals with the operands of an operation that is not followed.
func (k *walker) consume(s *effect.Step, args []*node) {
	switch s.Op {
	case ir.Execute, ir.Catch:
		k.copy(args[len(args)-1], &k.operands[s.Arg])
		if !k.sites[s.Arg].open {
			k.lose(args)
			return
		}
	case ir.Closure: // the program has a dictionary
		k.escapeTokens()
	}
	k.escapeNodes(args...)
}
