package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// The symbols by which the runtime enters the program.
const (
	mainSymbol     = "forthc.main"
	uncaughtSymbol = "forthc.uncaught"
)

// maxTwinValues is the size up to which a word is compiled once more for its
// token, which is quicker than an adapter's call and not much longer.
const maxTwinValues = 24

// entryRoutine returns the code through which the runtime calls f. It sets the globals pointers.
func (p *program) entryRoutine(symbol string, f *ir.Func) *routine {
	r := &routine{source: f, symbol: symbol, adapter: true}
	for _, in := range append(p.setGlobals(), isa.Instr{Op: isa.B, Symbol: p.words[f].symbol}) {
		r.lines = append(r.lines, line{Instr: in})
	}
	return r
}

// addTokens finds or makes the code of each token, which has all its items in memory.
func (p *program) addTokens() {
	called := map[*ir.Func]bool{p.module.Entry: true, p.module.Uncaught: true}
	for _, f := range p.module.Funcs {
		called[f] = called[f] || p.shown[f.Word]
		for v := range values(f) {
			called[v.Callee] = true
		}
	}
	code := map[*ir.Func]*function{}
	for _, t := range p.module.Program.Tokens {
		if source := p.module.Tokens[t.Addr]; source != nil {
			if code[source] == nil {
				code[source] = p.tokenFunction(p.words[source], called[source])
			}
			p.tokenCode[t.Addr] = code[source].symbol
		}
	}
}

func (p *program) tokenFunction(word *function, called bool) *function {
	source := word.source
	f := &function{program: p, source: source, symbol: word.symbol + ".xt", forToken: true}
	switch sig := source.Sig; {
	case isCodeWord(source):
		f.source, f.adapter = newAdapter(source), true
	case sig.In+sig.Out+sig.FIn+sig.FOut == 0:
		return word
	case p.opts.Optimize && !called:
		word.forToken = true
		return word
	case !p.opts.Optimize || source.NumValues() > maxTwinValues:
		f.source, f.adapter = newAdapter(source), true
	}
	p.functions = append(p.functions, f)
	return f
}

// newAdapter returns a word that only calls f.
func newAdapter(f *ir.Func) *ir.Func {
	adapter := &ir.Func{Word: f.Word, Sig: f.Sig}
	b, site := adapter.NewBlock(), &ir.Site{Pos: f.Word.Pos, Word: f.Word}
	for _, r := range isa.ItemRegs(f.Sig.In, f.Sig.FIn) {
		b.Params = append(b.Params, adapter.NewValue(ir.Param, r.Class(), site))
	}
	call := adapter.NewValue(ir.Call, ir.Void, site, b.Params...)
	call.Callee = f
	for i, r := range isa.ItemRegs(f.Sig.Out, f.Sig.FOut) {
		b.Results = append(b.Results, adapter.NewValue(ir.Result, r.Class(), site, call))
		b.Results[i].Const = int64(i)
	}
	b.Kind, b.Site, b.Values = ir.Return, site, append([]*ir.Value{call}, b.Results...)
	return adapter
}

// traffic is what the code of a token moves on one stack in memory.
type traffic struct {
	pointer isa.Reg
	in, out int64
	// popped is how many of the arguments leave the stack at the start. A word
	// that does not look at the stack moves its pointer only once, at the end.
	popped int64
}

func (f *function) traffic() [2]traffic {
	sig := f.source.Sig
	t := [...]traffic{{isa.DSP, int64(sig.In), int64(sig.Out), 0}, {isa.FSP, int64(sig.FIn), int64(sig.FOut), 0}}
	if sig.Varies {
		t[0].popped, t[1].popped = t[0].in, t[1].in
	}
	return t
}

// popArguments starts the code of a token.
func (s *selector) popArguments(params []isa.Reg) {
	for _, t := range s.traffic() {
		for i := range t.in {
			s.emit(isa.Instr{Op: isa.Ldr, D: params[i], A: t.pointer, Imm: 8 * (t.in - 1 - i)})
		}
		params = params[t.in:]
		s.adjust(t.pointer, t.popped)
	}
}

// pushResults ends the code of a token.
func (s *selector) pushResults(results []*ir.Value) {
	for _, t := range s.traffic() {
		for i := range t.out {
			s.emit(isa.Instr{Op: isa.Str, C: s.stored(results[i]), A: t.pointer, Imm: 8 * (t.in - t.popped - 1 - i)})
		}
		results = results[t.out:]
		s.adjust(t.pointer, t.in-t.popped-t.out)
	}
}

// hasPushed reports whether the stacks in memory are as the word should leave them, before its return.
func (f *function) hasPushed() bool {
	t := f.traffic()
	return !f.forToken || t[0].out+t[1].out == 0 && t[0].in == t[0].popped && t[1].in == t[1].popped
}
