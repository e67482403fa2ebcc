package opt

import (
	"iter"
	"slices"

	"forthc/ir"
)

// word is an ir.Func with what the passes know of it.
type word struct {
	*ir.Func
	module *module
	id     int // in the module; a copy that is not in it has none

	root      bool // code that is not in the module calls it
	onlyShown bool // the program never runs it

	constants map[constantKey]*ir.Value
	variables []ir.Class // see variables.go
	cached    *flowGraph

	size    int // about how many instructions it has, when it is clean
	nesting int // its longest chain of inlined calls
}

type constantKey struct {
	op   ir.Op
	bits int64
}

// detached returns a function like f that has no blocks yet, and is not in the module.
func (w *word) detached() *word {
	return &word{Func: &ir.Func{Word: w.Word, Sig: w.Sig, Slots: slices.Clone(w.Slots)}, module: w.module, id: -1, nesting: w.nesting}
}

// isCode reports whether w is written in assembly.
func (w *word) isCode() bool { return len(w.Blocks) == 0 }

// values yields the values of all blocks, parameters aside.
func (w *word) values() iter.Seq2[*ir.Block, *ir.Value] {
	return func(yield func(*ir.Block, *ir.Value) bool) {
		for _, b := range w.Blocks {
			for _, v := range b.Values {
				if !yield(b, v) {
					return
				}
			}
		}
	}
}

// has reports whether any value of w passes the test.
func (w *word) has(test func(*ir.Value) bool) bool {
	for _, v := range w.values() {
		if test(v) {
			return true
		}
	}
	return false
}

// homes returns the block of each value, by ID.
func (w *word) homes() []*ir.Block {
	homes := make([]*ir.Block, w.NumValues())
	for _, b := range w.Blocks {
		for _, v := range b.Params {
			homes[v.ID] = b
		}
		for _, v := range b.Values {
			homes[v.ID] = b
		}
	}
	return homes
}

// useCounts returns how often each value is used, by ID.
func (w *word) useCounts() []int32 {
	counts := make([]int32, w.NumValues())
	for _, b := range w.Blocks {
		eachUse(b, func(use **ir.Value) { counts[(*use).ID]++ })
	}
	return counts
}

// constant returns w's one value for n. Cleaning puts it in the entry block.
func (w *word) constant(n int64) *ir.Value { return w.literal(ir.Cell, n) }

// literal returns w's one value for a cell, or for the bits of a float.
func (w *word) literal(class ir.Class, bits int64) *ir.Value {
	key := constantKey{[...]ir.Op{ir.Const, ir.FConst}[class], bits}
	v := w.constants[key]
	if v == nil {
		if w.constants == nil {
			w.constants = map[constantKey]*ir.Value{}
		}
		v = w.NewValue(key.op, class, &ir.Site{Pos: w.Word.Pos, Word: w.Word})
		v.Const, w.constants[key] = bits, v
	}
	return v
}

// forgetLiterals lets go of the constants that are in no block and out of use.
func (w *word) forgetLiterals(dead func(*ir.Value) bool) {
	for key, v := range w.constants {
		if dead(v) {
			delete(w.constants, key)
		}
	}
}

// add appends a value to b.
func (w *word) add(b *ir.Block, site *ir.Site, op ir.Op, args ...*ir.Value) *ir.Value {
	v := w.NewValue(op, resultClass(op, args), site, args...)
	b.Values = append(b.Values, v)
	return v
}

// addParam appends a parameter to b.
func (w *word) addParam(b *ir.Block, class ir.Class, site *ir.Site) *ir.Value {
	v := w.NewValue(ir.Param, class, site)
	b.Params = append(b.Params, v)
	return v
}

// meet returns what stands in b for a value from each way in: that value if they are all one, or a new parameter.
func (w *word) meet(b *ir.Block, preds []pred, values []*ir.Value) *ir.Value {
	if !slices.ContainsFunc(values, func(v *ir.Value) bool { return v != values[0] }) {
		return values[0]
	}
	for i, p := range preds {
		p.edge().Args = append(p.edge().Args, values[i])
	}
	return w.addParam(b, values[0].Class, values[0].Site)
}

// copyParams gives b parameters like those listed, and returns them in a new slice.
func (w *word) copyParams(b *ir.Block, like []*ir.Value) []*ir.Value {
	params := make([]*ir.Value, len(like))
	for i, p := range like {
		params[i] = w.addParam(b, p.Class, p.Site)
		params[i].Local = p.Local
	}
	return params
}

// splitEdge puts a new block on a way out of from, and returns it.
func (w *word) splitEdge(from *ir.Block, e *ir.Edge) *ir.Block {
	b := w.NewBlock()
	b.Cold = from.Cold || e.To.Cold
	jump(b, from.Site, *e)
	*e = ir.Edge{To: b}
	return b
}

func resultClass(op ir.Op, args []*ir.Value) ir.Class {
	switch out := op.Info().Out; {
	case op == ir.Select:
		return args[1].Class
	case out == "":
		return ir.Void
	default:
		return ir.ClassOf(out[0])
	}
}

// jump makes b end by following e.
func jump(b *ir.Block, site *ir.Site, e ir.Edge) {
	b.Kind, b.Control, b.Succs, b.Results, b.Site = ir.Goto, nil, []ir.Edge{e}, nil, site
}

// branch makes b end by following one of two edges.
func branch(b *ir.Block, site *ir.Site, condition *ir.Value, yes, no ir.Edge) {
	b.Kind, b.Control, b.Succs, b.Results, b.Site = ir.If, condition, []ir.Edge{yes, no}, nil, site
}

// takeEnding makes b end as from does. The two then share their edges.
func takeEnding(b, from *ir.Block) {
	b.Kind, b.Control, b.Succs, b.Results, b.Site = from.Kind, from.Control, from.Succs, from.Results, from.Site
}

// replace makes every use of v a use of by.
func replace(v, by *ir.Value) {
	if by.Local == nil && !isLiteral(by) {
		by.Local = v.Local
	}
	v.Op, v.Args = ir.Forward, []*ir.Value{by}
}

// resolve returns what v has been replaced by, or v.
func resolve(v *ir.Value) *ir.Value {
	end := v
	for end.Op == ir.Forward {
		end = end.Args[0]
	}
	for v != end {
		v, v.Args[0] = v.Args[0], end
	}
	return end
}

func resolveUse(use **ir.Value) { *use = resolve(*use) }

// eachUse visits every operand of b's values and of its ending.
func eachUse(b *ir.Block, visit func(**ir.Value)) {
	for _, v := range b.Values {
		for i := range v.Args {
			visit(&v.Args[i])
		}
	}
	eachEndingUse(b, visit)
}

func eachEndingUse(b *ir.Block, visit func(**ir.Value)) {
	if b.Control != nil {
		visit(&b.Control)
	}
	for i := range b.Results {
		visit(&b.Results[i])
	}
	for _, e := range b.Succs {
		for i := range e.Args {
			visit(&e.Args[i])
		}
	}
}
