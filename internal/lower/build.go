package lower

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// returnImbalance is the THROW code of a word that ends with the return stack at another depth.
const returnImbalance = -25

// builder makes the code of one unit.
type builder struct {
	*lowerer
	state
	self   *unit
	counts []counts
	locals *locals
	joins  []join // by block of the body

	site       *ir.Site
	returnBase *ir.Value // the return stack's pointer on entry, if exits must check it
}

// state is a point in the code being made, and where the items and locals are there.
type state struct {
	block   *ir.Block
	stacks  [3]cache
	mutable []*ir.Value
}

func (s state) clone() state {
	for i, c := range s.stacks {
		s.stacks[i] = c.clone()
	}
	s.mutable = slices.Clone(s.mutable)
	return s
}

func (l *lowerer) build(u *unit) {
	b := &builder{lowerer: l, self: u, counts: l.plan(u), joins: make([]join, len(u.body.Blocks))}
	b.enter()
	for _, block := range u.body.Blocks {
		if block.Index > 0 {
			b.start(block)
		}
		var control *ir.Value
		for i := range block.Steps {
			control = b.step(&block.Steps[i])
		}
		b.finish(block, control)
	}
}

func (b *builder) enter() {
	w := b.self.fn.Word
	b.site = &ir.Site{Pos: w.Pos, Word: w}
	b.block = b.self.fn.NewBlock()
	for class, p := range b.self.passes {
		for range p.in {
			b.push(stackOf(ir.Class(class)), b.param(b.block, ir.Class(class)))
		}
	}
	b.openLocals()
	if b.self.body.ReturnStackVaries && !w.Library {
		b.returnBase = b.cell(ir.RPFetch)
	}
}

// finish ends a block of the body. A branch falls through if control is not zero.
func (b *builder) finish(block *effect.Block, control *ir.Value) {
	switch {
	case block.Last().Op == ir.Exit:
		b.exit()
	case len(block.Succs) == 0:
		b.stop()
	case len(block.Succs) == 1:
		b.arrive(block.Succs[0], arrival{state: b.state, site: b.site})
	default:
		b.conformBoth(block.Succs[0], block.Succs[1])
		from := b.block
		from.Kind, from.Control, from.Site, from.Succs = ir.If, control, b.site, make([]ir.Edge, 2)
		edges := [2]*ir.Edge{&from.Succs[0], &from.Succs[1]}
		if block.Last().Op != ir.JumpZero { // a loop jumps if it is to go on
			edges[0], edges[1] = edges[1], edges[0]
		}
		first, second := arrival{b.clone(), edges[0], b.site}, arrival{b.state, edges[1], b.site}
		b.arrive(block.Succs[0], first)
		b.arrive(block.Succs[1], second)
	}
}

func (b *builder) exit() {
	b.settle(ir.ReturnStack, 0)
	if b.returnBase != nil {
		b.throwIf(b.cell(ir.Ne, b.cell(ir.RPFetch), b.returnBase), returnImbalance)
	}
	var results []*ir.Value
	for class, p := range b.self.passes {
		stack := stackOf(ir.Class(class))
		b.settle(stack, p.out)
		results = append(results, b.top(stack, p.out)...)
	}
	b.block.Kind, b.block.Results, b.block.Site = ir.Return, results, b.site
}

func (b *builder) stop() { b.block.Kind, b.block.Site = ir.Stop, b.site }

func (b *builder) throwIf(condition *ir.Value, code int64) {
	b.stopIf(condition, func() { b.value(ir.Throw, ir.Void, b.constant(code)) })
}

// stopIf branches to cold code that does not return, which last makes.
func (b *builder) stopIf(condition *ir.Value, last func()) {
	before := b.clone()
	from, thrown, next := b.block, b.self.fn.NewBlock(), b.self.fn.NewBlock()
	from.Kind, from.Control, from.Site, from.Succs = ir.If, condition, b.site, []ir.Edge{{To: thrown}, {To: next}}
	b.block, thrown.Cold = thrown, true
	last()
	b.stop()
	b.state = before
	b.block = next
}

// locate makes s the source of the values that follow.
func (b *builder) locate(s *effect.Step) {
	w := s.Word
	if w == b.self.body.Word {
		w = b.self.fn.Word
	}
	if site := (ir.Site{Pos: s.Pos, Word: w, Caller: s.Via}); site != *b.site {
		b.site = &ir.Site{Pos: site.Pos, Word: site.Word, Caller: site.Caller}
	}
}

func (b *builder) value(op ir.Op, class ir.Class, args ...*ir.Value) *ir.Value {
	v := b.self.fn.NewValue(op, class, b.site, args...)
	b.block.Values = append(b.block.Values, v)
	return v
}

func (b *builder) cell(op ir.Op, args ...*ir.Value) *ir.Value { return b.value(op, ir.Cell, args...) }

func (b *builder) constant(n int64) *ir.Value {
	v := b.cell(ir.Const)
	v.Const = n
	return v
}

func (b *builder) param(block *ir.Block, class ir.Class) *ir.Value {
	v := b.self.fn.NewValue(ir.Param, class, b.site)
	block.Params = append(block.Params, v)
	return v
}
