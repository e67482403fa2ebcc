package edit

import (
	"cmp"
	"iter"
	"slices"

	"forthc/internal/escape"
	"forthc/ir"
	"forthc/ir/cfg"
)

// Function is an ir.Func with what the passes know of it.
type Function struct {
	*ir.Func
	Module *Module
	ID     int // in the module; a copy that is not in it has none

	Root      bool // code that is not in the module calls it
	OnlyShown bool // the program never runs it

	constants map[constantKey]*ir.Value
	variables []ir.Class // see ssaupdate.go
	cached    *cfg.Graph

	Size        int // about how many instructions it has, when it is clean
	InlineDepth int // its longest chain of inlined calls
}

type constantKey struct {
	op ir.Op
	ir.Item
}

// Detached returns a function like f that has no blocks yet, and is not in the module.
func (f *Function) Detached() *Function {
	blank := &ir.Func{Word: f.Word, Sig: f.Sig, Slots: slices.Clone(f.Slots)}
	return &Function{Func: blank, Module: f.Module, ID: -1, InlineDepth: f.InlineDepth}
}

// IsCode reports whether f is written in assembly.
func (f *Function) IsCode() bool { return len(f.Blocks) == 0 }

// Values yields the values of all blocks, parameters aside.
func (f *Function) Values() iter.Seq2[*ir.Block, *ir.Value] {
	return func(yield func(*ir.Block, *ir.Value) bool) {
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				if !yield(b, v) {
					return
				}
			}
		}
	}
}

// Has reports whether any value of f passes the test.
func (f *Function) Has(test func(*ir.Value) bool) bool {
	for _, v := range f.Values() {
		if test(v) {
			return true
		}
	}
	return false
}

// DefBlocks returns the block of each value, by ID.
func (f *Function) DefBlocks() []*ir.Block {
	defs := make([]*ir.Block, f.NumValues())
	for _, b := range f.Blocks {
		for _, v := range b.Params {
			defs[v.ID] = b
		}
		for _, v := range b.Values {
			defs[v.ID] = b
		}
	}
	return defs
}

// UseCounts returns how often each value is used, by ID.
func (f *Function) UseCounts() []int32 {
	counts := make([]int32, f.NumValues())
	for _, b := range f.Blocks {
		b.EachUse(func(use **ir.Value) { counts[(*use).ID]++ })
	}
	return counts
}

// Constant returns f's one value for n. Cleaning puts it in the entry block.
func (f *Function) Constant(n int64) *ir.Value { return f.Literal(ir.Cell, n) }

// Literal returns f's one value for a cell, or for the bits of a float.
func (f *Function) Literal(class ir.Class, bits int64) *ir.Value {
	return f.LiteralOf(class, ir.Number(uint64(bits)))
}

// LiteralOf is Literal for a cell that may be an address.
func (f *Function) LiteralOf(class ir.Class, x ir.Item) *ir.Value {
	key := constantKey{[...]ir.Op{x.Op(), ir.FConst}[class], x}
	v := f.constants[key]
	if v == nil {
		if f.constants == nil {
			f.constants = map[constantKey]*ir.Value{}
		}
		v = f.NewValue(key.op, class, &ir.Site{Pos: f.Word.Pos, Word: f.Word})
		v.Const, v.Origin, f.constants[key] = int64(x.Bits), x.Origin, v
	}
	return v
}

// Fold returns the literal that a pure operation gives for literal operands. It returns nil if that would hide an escape.
func (f *Function) Fold(op ir.Op, class ir.Class, operands [3]ir.Item) *ir.Value {
	x, y := operands[0], operands[1]
	result := op.Info().Fold(x.Bits, y.Bits, operands[2].Bits)
	origin, ok := escape.Derive(op, x, y, result)
	if one := cmp.Or(x.Origin, y.Origin); !ok && (x.Origin != nil && y.Origin != nil || !escape.HasEscapedForGood(one)) {
		return nil
	}
	return f.LiteralOf(class, ir.Item{Bits: result, Origin: origin})
}

// DropOrigins makes plain numbers of f's addresses, and reports whether it has any.
func (f *Function) DropOrigins() bool {
	had := f.Has(func(v *ir.Value) bool { return v.Op == ir.Addr })
	f.Func.DropOrigins()
	f.ForgetLiterals(func(*ir.Value) bool { return had })
	return had
}

// ForgetLiterals lets go of the constants that are in no block and out of use.
func (f *Function) ForgetLiterals(dead func(*ir.Value) bool) {
	for key, v := range f.constants {
		if dead(v) {
			delete(f.constants, key)
		}
	}
}

// Append appends a value to b.
func (f *Function) Append(b *ir.Block, site *ir.Site, op ir.Op, args ...*ir.Value) *ir.Value {
	v := f.NewValue(op, ir.ResultClass(op, args), site, args...)
	b.Values = append(b.Values, v)
	return v
}

// AddParam appends a parameter to b.
func (f *Function) AddParam(b *ir.Block, class ir.Class, site *ir.Site) *ir.Value {
	v := f.NewValue(ir.Param, class, site)
	b.Params = append(b.Params, v)
	return v
}

// Meet returns what stands in b for a value from each way in: that value if they are all one, or a new parameter.
func (f *Function) Meet(b *ir.Block, preds []cfg.Pred, values []*ir.Value) *ir.Value {
	if !slices.ContainsFunc(values, func(v *ir.Value) bool { return v != values[0] }) {
		return values[0]
	}
	for i, p := range preds {
		p.Edge().Args = append(p.Edge().Args, values[i])
	}
	return f.AddParam(b, values[0].Class, values[0].Site)
}

// CopyParams gives b parameters like those listed, and returns them in a new slice.
func (f *Function) CopyParams(b *ir.Block, like []*ir.Value) []*ir.Value {
	params := make([]*ir.Value, len(like))
	for i, p := range like {
		params[i] = f.AddParam(b, p.Class, p.Site)
		params[i].Local = p.Local
	}
	return params
}

// SplitEdge puts a new block on a way out of from, and returns it.
func (f *Function) SplitEdge(from *ir.Block, e *ir.Edge) *ir.Block {
	b := f.NewBlock()
	b.Cold = from.Cold || e.To.Cold
	b.SetGoto(from.Site, *e)
	*e = ir.Edge{To: b}
	return b
}

// Graph returns f's graph, which holds until a block or an edge changes.
func (f *Function) Graph() *cfg.Graph {
	if f.cached == nil {
		f.cached = cfg.New(f.Func)
	}
	return f.cached
}

// Reshaped says that a block or an edge has changed.
func (f *Function) Reshaped() { f.cached = nil }

// LooksAtFrame reports whether v shows the program where its frame is, which must then stay as it is.
func LooksAtFrame(v *ir.Value) bool { return v.Op == ir.LPFetch }

// FrameSize returns the bytes that f's slots take.
func (f *Function) FrameSize() int {
	if n := len(f.Slots); n > 0 {
		return f.Slots[n-1].Offset + f.Slots[n-1].Size
	}
	return 0
}

// CallsItself reports whether v is a call of f.
func (f *Function) CallsItself(v *ir.Value) bool { return v.IsCall() && v.Callee == f.Func }
