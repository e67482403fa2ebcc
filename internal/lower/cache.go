package lower

import (
	"slices"

	"forthc/ir"
)

// cache is the top of one stack, as values. The stack is its items, on top of
// what is in memory below the loaded ones.
type cache struct {
	items []*ir.Value // deepest first
	// loaded is the top of the stack in memory, topmost first. These have been
	// taken, but the pointer has not moved yet; if they go back unchanged, it never does.
	loaded []*ir.Value
}

func (c cache) clone() cache { return cache{slices.Clone(c.items), slices.Clone(c.loaded)} }

// stackOf returns the stack that holds values of a class.
func stackOf(class ir.Class) ir.Stack {
	if class == ir.Float {
		return ir.FloatStack
	}
	return ir.DataStack
}

func (b *builder) stackOp(op ir.Op, stack ir.Stack, n int, args ...*ir.Value) *ir.Value {
	class := ir.Void
	if op == ir.StackLoad {
		class = stack.Class()
	}
	v := b.value(op, class, args...)
	v.Stack, v.Const = stack, int64(n)
	return v
}

// top returns the top n items, which it loads if need be. The slice is the cache's own.
func (b *builder) top(stack ir.Stack, n int) []*ir.Value {
	c := &b.stacks[stack]
	for len(c.items) < n {
		v := b.stackOp(ir.StackLoad, stack, len(c.loaded))
		c.items, c.loaded = slices.Insert(c.items, 0, v), append(c.loaded, v)
	}
	return c.items[len(c.items)-n:]
}

// take removes the top n items and returns them, deepest first.
func (b *builder) take(stack ir.Stack, n int) []*ir.Value {
	taken := slices.Clone(b.top(stack, n))
	c := &b.stacks[stack]
	c.items = c.items[:len(c.items)-n]
	return taken
}

func (b *builder) pop(stack ir.Stack) *ir.Value {
	v := b.top(stack, 1)[0]
	c := &b.stacks[stack]
	c.items = c.items[:len(c.items)-1]
	return v
}

func (b *builder) push(stack ir.Stack, values ...*ir.Value) {
	b.stacks[stack].items = append(b.stacks[stack].items, values...)
}

// settle leaves exactly n items in the cache, and the pointer at the top of the rest.
func (b *builder) settle(stack ir.Stack, n int) {
	b.top(stack, n)
	c := &b.stacks[stack]
	stored := len(c.items) - n
	for i, v := range c.items[:stored] {
		if place := len(c.loaded) - 1 - i; place < 0 || c.loaded[place] != v {
			b.stackOp(ir.StackStore, stack, place, v)
		}
	}
	if popped := len(c.loaded) - stored; popped != 0 {
		b.stackOp(ir.StackAdjust, stack, popped)
	}
	c.items, c.loaded = c.items[stored:], nil
}

// trim bounds the caches, so that neither copying them nor allocating their registers gets slow.
func (b *builder) trim() {
	for stack := range b.stacks {
		if c := &b.stacks[stack]; len(c.items) > 2*maxCached || len(c.loaded) > 2*maxCached {
			b.settle(ir.Stack(stack), min(len(c.items), maxCached))
		}
	}
}
