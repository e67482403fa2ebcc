package edit

import (
	"forthc/ir"
	"forthc/ir/cfg"
)

// Convert returns the bits of v as a value of a class.
func (b Builder) Convert(v *ir.Value, class ir.Class) *ir.Value {
	if v.Class == class {
		return v
	}
	return b.Make([...]ir.Op{ir.FloatToBits, ir.BitsToFloat}[class], v)
}

// Builder appends values to a block. Cleaning simplifies them, so it need not.
type Builder struct {
	*Function
	Block *ir.Block
	Site  *ir.Site
}

// At returns a builder that appends to b, and gives its values a position.
func (f *Function) At(b *ir.Block, site *ir.Site) Builder { return Builder{f, b, site} }

// Make appends an operation.
func (b Builder) Make(op ir.Op, args ...*ir.Value) *ir.Value {
	return b.Append(b.Block, b.Site, op, args...)
}

// With appends "x op n".
func (b Builder) With(op ir.Op, x *ir.Value, n int64) *ir.Value { return b.Make(op, x, b.Constant(n)) }

// OnEdge returns a builder for code that runs as an edge is taken.
func (f *Function) OnEdge(p cfg.Pred) Builder {
	if p.From.Kind == ir.Goto {
		return f.At(p.From, p.From.Site)
	}
	return f.At(f.SplitEdge(p.From, p.Edge()), p.From.Site)
}

// StackOp appends a StackLoad, a StackStore or a StackAdjust.
func (b Builder) StackOp(op ir.Op, stack ir.Stack, n int64, args ...*ir.Value) *ir.Value {
	v := b.Make(op, args...)
	if v.Stack, v.Const = stack, n; op == ir.StackLoad {
		v.Class = stack.Class()
	}
	return v
}
