package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// maxTwinValues is the size up to which a word is compiled once more for its
// token, which is quicker than an adapter's call and not much longer.
const maxTwinValues = 24

// addTokens finds or makes the code of each token of m, which has all its items in
// memory, and keeps it by word in code. It returns the functions that it makes, and the symbol that each token runs.
func addTokens(p *mir.Program, m *ir.Module, shown map[*ir.Word]bool, code map[*mir.Function]*mir.Function) (extra []*mir.Function, symbols map[uint64]string) {
	called := map[*ir.Func]bool{m.Entry: true, m.Uncaught: true}
	for _, f := range m.Funcs {
		called[f] = called[f] || shown[f.Word]
		for v := range mir.Values(f) {
			called[v.Callee] = true
		}
	}
	symbols = map[uint64]string{}
	for _, t := range m.Program.Tokens {
		source := m.Tokens[t.Addr]
		if source == nil {
			continue
		}
		word := p.Words[source]
		if code[word] == nil {
			if code[word] = tokenFunction(word, called[source]); code[word] != word {
				extra = append(extra, code[word])
			}
		}
		symbols[t.Addr] = code[word].Symbol
	}
	return extra, symbols
}

// tokenFunction returns the code of a word's token: the word itself, a twin of it, or an adapter that calls it.
func tokenFunction(word *mir.Function, called bool) *mir.Function {
	p, source := word.Program, word.Source
	f := mir.NewFunction(p, source, word.Symbol+".xt")
	f.ForToken = true
	switch sig := source.Sig; {
	case mir.IsCodeWord(source):
		f.Source, f.Adapter = newAdapter(source), true
	case sig.In+sig.Out+sig.FIn+sig.FOut == 0:
		return word
	case p.Optimize && !called:
		word.ForToken = true
		return word
	case !p.Optimize || source.NumValues() > maxTwinValues:
		f.Source, f.Adapter = newAdapter(source), true
	}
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
