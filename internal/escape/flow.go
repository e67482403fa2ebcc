package escape

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// Analyzer follows addresses through functions, callees first, and remembers what it has found.
// It follows them through values, arguments and results. One that goes into memory escapes.
type Analyzer struct {
	// Opaque reports whether a function only reads through its operands, whatever its code says. It may be nil.
	Opaque func(*ir.Func) bool
	// Target returns the function that a token is sure to run, or nil.
	Target func(token *ir.Object) *ir.Func
	// Loaded returns the object that the cell at an address always points into, or nil. It may be nil.
	Loaded func(addr ir.Item) *ir.Object

	summaries map[*ir.Func]*summary
	flowed    func(*flow)
}

// Of returns the effects of f on the objects that it names.
func (a *Analyzer) Of(f *ir.Func) *Effects { return &a.summary(f).Effects }

// Call returns the effects of a call of f on the objects of its operands and its results.
// Operands that are left out are not followed.
func (a *Analyzer) Call(f *ir.Func, operands []ir.Item) *Effects {
	args := slices.Repeat([]origin{unfollowed}, f.Sig.In)
	caller := &summary{Effects: Effects{Callees: []*ir.Func{f}}}
	for i, x := range operands {
		if args[i] = originOf(x); x.Origin != nil {
			caller.checkBounds(x.Origin, ir.Range{Addr: x.Bits, Size: 1})
		}
	}
	caller.callAndLose(a.summary(f), args)
	return &caller.Effects
}

func (a *Analyzer) summary(root *ir.Func) *summary {
	if a.summaries == nil {
		a.summaries = map[*ir.Func]*summary{}
	}
	if a.summaries[root] == nil {
		graph.SCCs([]*ir.Func{root}, a.newCallees, a.summarize)
	}
	return a.summaries[root]
}

func (a *Analyzer) isOpaque(f *ir.Func) bool { return a.Opaque != nil && a.Opaque(f) }

func (a *Analyzer) newCallees(f *ir.Func) (callees []*ir.Func) {
	if a.isOpaque(f) {
		return nil
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.IsCall() && a.summaries[v.Callee] == nil {
				callees = append(callees, v.Callee)
			}
		}
	}
	return callees
}

// summarize analyzes functions that call each other. Addresses are not followed through those calls.
func (a *Analyzer) summarize(component []*ir.Func) {
	found, recursive := make([]*summary, len(component)), false
	for i, f := range component {
		s := &summary{}
		switch found[i] = s; {
		case a.isOpaque(f):
			for i := range f.Sig.In {
				s.params[i].read = anywhere
			}
		case len(f.Blocks) == 0: // assembly, which has its operands in memory
			s.WritesEscaped, s.Executes = true, true
		default:
			fl := &flow{Analyzer: a, summary: s, f: f, origins: make([]origin, f.NumValues())}
			fl.run()
			recursive = recursive || fl.recursive
		}
	}
	for i, f := range component {
		if s := found[i]; recursive {
			s.callAndLose(s, slices.Repeat([]origin{unfollowed}, f.Sig.In))
		}
		a.summaries[f] = found[i]
	}
}

// flow is the analysis of one function.
type flow struct {
	*Analyzer
	*summary
	f         *ir.Func
	origins   []origin // by ID
	recursive bool
}

func (fl *flow) run() {
	blocks := graph.ReversePostorder(fl.f.Blocks[0],
		func(b *ir.Block) int { return len(b.Succs) }, func(b *ir.Block, i int) *ir.Block { return b.Succs[i].To }, newMarker(fl.f))
	for i, p := range blocks[0].Params {
		if fl.origins[p.ID] = unfollowed; p.Class == ir.Cell {
			fl.origins[p.ID] = origin{params: 1 << i, exact: true}
		}
	}
	for fl.propagate(blocks) {
	}
	used := usedValues(fl.f, blocks)
	for _, b := range blocks {
		for _, v := range b.Values {
			fl.note(v, used[v.ID])
		}
		if b.Kind == ir.Return && fl.results == nil {
			fl.results = make([]origin, len(b.Results))
		}
		for i, v := range b.Results {
			fl.results[i] = fl.join(fl.results[i], fl.of(v))
		}
	}
	if fl.flowed != nil {
		fl.flowed(fl)
	}
}

// newMarker returns a function that reports whether it is given a block for the first time.
func newMarker(f *ir.Func) func(b, from *ir.Block) bool {
	seen := make([]bool, f.NumBlocks())
	return func(b, _ *ir.Block) (first bool) {
		first, seen[b.ID] = !seen[b.ID], true
		return first
	}
}

// usedValues says, by ID, which values are used otherwise than in comparisons.
func usedValues(f *ir.Func, blocks []*ir.Block) []bool {
	used := make([]bool, f.NumValues())
	mark := func(values []*ir.Value) {
		for _, v := range values {
			used[v.ID] = true
		}
	}
	for _, b := range blocks {
		for _, v := range b.Values {
			if UseOf(v.Op) != Compares {
				mark(v.Args)
			}
		}
		for _, e := range b.Succs {
			mark(e.Args)
		}
		mark(b.Results)
	}
	return used
}

func (fl *flow) of(v *ir.Value) origin { return fl.origins[v.ID] }

// propagate gives each value its origin, and reports whether a block that it has passed has been brought more.
func (fl *flow) propagate(blocks []*ir.Block) (again bool) {
	passed := make([]bool, fl.f.NumBlocks())
	for _, b := range blocks {
		passed[b.ID] = true
		for _, v := range b.Values {
			fl.origins[v.ID] = fl.derive(v)
		}
		for _, e := range b.Succs {
			for i, p := range e.To.Params {
				if joined := fl.join(fl.of(p), fl.of(e.Args[i])); !joined.equal(fl.of(p)) {
					fl.origins[p.ID], again = joined, again || passed[e.To.ID]
				}
			}
		}
	}
	return again
}

// operands returns what a pure operation of two cells does with them. A constant comes second if it can.
func operands(v *ir.Value) (use Use, x, y *ir.Value) {
	if len(v.Args) != 2 || !v.IsPure() {
		return AsNumber, nil, nil
	}
	if x, y = v.Args[0], v.Args[1]; x.Op == ir.Const && v.Op.Has(ir.Commutes) {
		x, y = y, x
	}
	if y.Op == ir.Const {
		return UseWith(v.Op, uint64(y.Const)), x, y
	}
	return UseOf(v.Op), x, y
}

func (fl *flow) derive(v *ir.Value) origin {
	switch v.Op {
	case ir.Addr:
		return originOf(v.Item())
	case ir.Load64:
		if addr := v.Args[0]; addr.Op == ir.Addr && fl.Loaded != nil {
			if o := fl.Loaded(addr.Item()); o != nil {
				return origin{objects: []*ir.Object{o}}
			}
		}
	case ir.Select:
		return fl.join(fl.of(v.Args[1]), fl.of(v.Args[2]))
	case ir.Result:
		if callee := fl.summaries[v.Args[0].Callee]; callee != nil && int(v.Const) < len(callee.results) {
			return fl.substitute(callee.results[v.Const], fl.arguments(v.Args[0]))
		}
	}
	switch use, x, y := operands(v); {
	case use == Picks:
		return fl.join(fl.of(x), fl.of(y))
	case v.Op == ir.Add && y.Op == ir.Const:
		return fl.of(x).plus(uint64(y.Const))
	case use == Offsets:
		return fl.sum(fl.of(x), fl.of(y))
	case use == Subtracts && y.Op == ir.Const:
		return fl.of(x).plus(-uint64(y.Const))
	case use == Subtracts:
		rest, less := cancel(fl.of(x), fl.of(y))
		rest.loose = rest.loose || less.isFollowed() // it may be a distance
		return rest.inexact()
	}
	return unfollowed
}

func (fl *flow) arguments(call *ir.Value) []origin {
	args := make([]origin, call.Callee.Sig.In)
	for i := range args {
		args[i] = fl.of(call.Args[i])
	}
	return args
}

// note records the effects of v. If v is only compared, it can be any number.
func (fl *flow) note(v *ir.Value, used bool) {
	if x := fl.of(v); used && x.exact && x.sole() != nil {
		fl.checkBounds(x.sole(), ir.Range{Addr: x.offset, Size: 1})
	}
	switch use, x, y := operands(v); {
	case v.Op == ir.Addr && v.Origin.Mark:
		fl.escape(fl.of(v))
	case v.Op == ir.Select, v.Op == ir.Result:
	case use == Subtracts && used:
		fl.subtract(fl.of(x), fl.of(y))
	case use != AsNumber:
	case v.Op == ir.Call:
		fl.noteCall(v)
	case v.Op == ir.Execute, v.Op == ir.Catch:
		fl.noteExecute(v.Args[0])
	default:
		fl.noteOperation(v)
	}
}

func (fl *flow) noteCall(v *ir.Value) {
	fl.Callees = append(fl.Callees, v.Callee)
	if callee := fl.summaries[v.Callee]; callee != nil {
		fl.call(callee, fl.arguments(v))
		return
	}
	fl.recursive = true
	for _, arg := range fl.arguments(v) {
		fl.lose(arg)
	}
}

// lose notes that x goes to code that may do anything with it.
func (fl *flow) lose(x origin) {
	fl.escape(x)
	fl.access(x, anywhere, Access{Writes: true}, false)
}

func (fl *flow) noteExecute(xt *ir.Value) {
	if token := xt.Item().Token(); token != nil && fl.Target(token) != nil {
		fl.Tokens = append(fl.Tokens, token)
		return
	}
	fl.escape(fl.of(xt))
	fl.Executes = true
}

// noteOperation records the accesses of v. Its other operands escape, but for lengths.
func (fl *flow) noteOperation(v *ir.Value) {
	read := func(addr *ir.Value, at extent) { fl.access(fl.of(addr), at, Access{}, true) }
	write := func(addr *ir.Value, at extent) { fl.access(fl.of(addr), at, Access{Writes: true}, true) }
	sized := extent{to: int64(v.Op.Info().Size)}
	switch args := v.Args; {
	case v.IsLoad():
		read(args[0], sized)
	case v.Op == ir.Store64 && args[0].Op == ir.Const:
		fl.access(fl.of(args[1]), sized, Access{Writes: true, Stores: args[0]}, true)
	case v.IsStore():
		fl.escape(fl.of(args[0]))
		write(args[1], sized)
	case v.Op == ir.Move:
		read(args[0], bytes(args[2]))
		write(args[1], bytes(args[2]))
	case v.Op == ir.Fill:
		write(args[0], bytes(args[1]))
		fl.escape(fl.of(args[2]))
	case v.Op == ir.Mismatch:
		read(args[0], anywhere)
		read(args[1], anywhere)
	case v.Op == ir.FindByte:
		read(args[0], anywhere)
	case v.Op == ir.Syscall:
		for _, arg := range args {
			fl.lose(fl.of(arg))
		}
	default:
		for _, arg := range args {
			fl.escape(fl.of(arg))
		}
	}
}

// bytes returns the extent of a bulk operation of a length.
func bytes(length *ir.Value) extent {
	if length.Op == ir.Const && uint64(length.Const) <= maxExtent {
		return extent{to: length.Const}
	}
	return anywhere
}
