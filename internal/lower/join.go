package lower

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// arrival is a jump to a block of the body.
type arrival struct {
	state
	edge *ir.Edge // of a branch; nil if the state's block is still open
	site *ir.Site
}

// join is the start of a block of the body. Blocks are built in reverse
// postorder, so all edges to it but the back edges are known by then.
type join struct {
	waiting []arrival
	block   *ir.Block
}

func (b *builder) arrive(to *effect.Block, a arrival) {
	j := &b.joins[to.Index]
	if j.block == nil {
		j.waiting = append(j.waiting, a)
		return
	}
	b.conform(&a, to)
	edge := a.close(j.block)
	for _, place := range b.places(&a.state, to) {
		edge.Args = append(edge.Args, *place)
	}
}

// start begins the code of a block. A place gets a parameter only if its value
// differs between the ways in, or may do so once the back edges are known.
func (b *builder) start(block *effect.Block) {
	j := &b.joins[block.Index]
	arrivals := j.waiting
	j.waiting = nil
	if len(block.Preds) == 1 {
		b.resume(arrivals[0])
		return
	}
	incoming := make([][]**ir.Value, len(arrivals))
	for i := range arrivals {
		b.conform(&arrivals[i], block)
		incoming[i] = b.places(&arrivals[i].state, block)
	}
	j.block = b.self.fn.NewBlock()
	edges := make([]*ir.Edge, len(arrivals))
	for i := range arrivals {
		edges[i] = arrivals[i].close(j.block)
	}
	b.locate(&block.Steps[0])
	for k, place := range incoming[0] {
		differs := func(places []**ir.Value) bool { return *places[k] != *place }
		if !block.IsLoopHeader() && !slices.ContainsFunc(incoming, differs) {
			continue
		}
		for i, edge := range edges {
			edge.Args = append(edge.Args, *incoming[i][k])
		}
		param := b.param(j.block, (*place).Class)
		param.Local, *place = (*place).Local, param
	}
	b.state = arrivals[0].state
	b.block = j.block
}

// resume goes on from a, in a new block if a is one way out of a branch.
func (b *builder) resume(a arrival) {
	b.state, b.site = a.state, a.site
	if a.edge != nil {
		b.block = b.self.fn.NewBlock()
		a.edge.To = b.block
	}
}

// conform gives a the caches that its target starts with.
func (b *builder) conform(a *arrival, to *effect.Block) {
	for stack, n := range b.counts[to.Index] {
		if c := a.stacks[stack]; len(c.items) != n || len(c.loaded) > 0 {
			b.resume(*a)
			b.settle(ir.Stack(stack), n)
			a.state, a.edge = b.state, nil
		}
	}
}

// conformBoth does once, ahead of a branch, what both of its edges would do.
func (b *builder) conformBoth(first, second *effect.Block) {
	for stack, n := range b.counts[first.Index] {
		if len(first.Preds) > 1 && len(second.Preds) > 1 && b.counts[second.Index][stack] == n {
			b.settle(ir.Stack(stack), n)
		}
	}
}

// close makes a jump to a block, and returns the edge.
func (a *arrival) close(to *ir.Block) *ir.Edge {
	if a.edge == nil {
		a.block.Kind, a.block.Site, a.block.Succs = ir.Goto, a.site, make([]ir.Edge, 1)
		a.edge = &a.block.Succs[0]
	}
	a.edge.To = to
	return a.edge
}

// places lists where s holds the values that a block needs: the caches, then the live locals.
func (b *builder) places(s *state, to *effect.Block) []**ir.Value {
	var places []**ir.Value
	for _, c := range s.stacks {
		for i := range c.items {
			places = append(places, &c.items[i])
		}
	}
	for i, local := range b.locals.mutable {
		if b.locals.live[to.Index].has(local) {
			places = append(places, &s.mutable[i])
		}
	}
	return places
}
