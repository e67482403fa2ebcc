package arm64

import "forthc/ir"

// The symbols by which the runtime enters the program.
const (
	mainSymbol     = "forthc.main"
	uncaughtSymbol = "forthc.uncaught"
)

// entryRoutine returns the code through which the runtime calls f. It sets the globals pointer.
func (p *program) entryRoutine(symbol string, f *ir.Func) *routine {
	r := &routine{fn: f, symbol: symbol, adapter: true}
	for _, in := range append(appendConstant(nil, gp, p.globals), instr{op: opB, symbol: p.words[f].symbol}) {
		r.lines = append(r.lines, line{text: in.String()})
	}
	return r
}

// needsAdapter reports whether a token, which has all items in memory, cannot run f as it is.
func needsAdapter(f *ir.Func) bool {
	return f.Sig.In+f.Sig.Out+f.Sig.FIn+f.Sig.FOut > 0 || isCodeWord(f)
}

// newAdapter returns a word that calls f with the items that it pops from the
// stacks in memory, and pushes the results.
func newAdapter(f *ir.Func) *ir.Func {
	adapter := &ir.Func{Word: f.Word, Sig: ir.Effect{Varies: true}}
	b, site := adapter.NewBlock(), &ir.Site{Pos: f.Word.Pos, Word: f.Word}
	b.Kind, b.Site = ir.Return, site
	add := func(op ir.Op, class ir.Class, stack ir.Stack, n int, args ...*ir.Value) *ir.Value {
		v := adapter.NewValue(op, class, site, args...)
		v.Stack, v.Const = stack, int64(n)
		b.Values = append(b.Values, v)
		return v
	}
	adjust := func(stack ir.Stack, n int) {
		if n != 0 {
			add(ir.StackAdjust, ir.Void, stack, n)
		}
	}
	stacks := [...]struct {
		ir.Stack
		in, out, unpopped int
	}{{Stack: ir.DataStack, in: f.Sig.In, out: f.Sig.Out}, {Stack: ir.FloatStack, in: f.Sig.FIn, out: f.Sig.FOut}}

	var args []*ir.Value
	for i, s := range stacks {
		for n := s.in - 1; n >= 0; n-- {
			args = append(args, add(ir.StackLoad, s.Class(), s.Stack, n))
		}
		if f.Sig.Varies {
			adjust(s.Stack, s.in)
		} else { // f does not look, so the pointer need move only once
			stacks[i].unpopped = s.in
		}
	}
	call := add(ir.Call, ir.Void, 0, 0, args...)
	call.Callee = f
	var results []*ir.Value
	for _, s := range stacks {
		for range s.out {
			results = append(results, add(ir.Result, s.Class(), 0, len(results), call))
		}
	}
	for _, s := range stacks {
		for n := range s.out {
			add(ir.StackStore, ir.Void, s.Stack, s.unpopped-1-n, results[n])
		}
		results = results[s.out:]
		adjust(s.Stack, s.unpopped-s.out)
	}
	return adapter
}
