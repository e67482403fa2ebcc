package arm64

import (
	"slices"

	"forthc/emit/arm64/gas"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// Library is the finished code of a library part.
type Library = gas.Library

// GenerateLibrary is Generate for a library part. Its code suits any program, so it uses no globals pointer.
func GenerateLibrary(m *ir.Module, opts Options) (*Library, error) {
	p := &mir.Program{Module: m, Optimize: opts.Optimize, Words: map[*ir.Func]*mir.Function{}, HasCodeWords: true}
	funcs := addWords(p, []*ir.Module{m}, gas.LibrarySuffix)
	extra, tokenCode := addTokens(p, m, nil, map[*mir.Function]*mir.Function{})
	funcs = slices.DeleteFunc(append(funcs, extra...), func(f *mir.Function) bool { return f.Source == m.Entry })
	if err := buildGraphs(funcs); err != nil {
		return nil, err
	}
	if err := compileBottomUp(p, funcs, opts.Verify); err != nil {
		return nil, err
	}
	routines, tokens := make([]*mir.Routine, len(funcs)), make([]string, len(m.Program.Tokens))
	for i, f := range funcs {
		routines[i] = &f.Routine
	}
	for i, t := range m.Program.Tokens {
		tokens[i] = tokenCode[t.Addr]
	}
	return gas.NewLibrary(p, routines, tokens, gas.Options{Debug: opts.Debug, Strip: opts.Strip}), nil
}

func isInLibrary(f *ir.Func) bool { return f.Word.Import != nil && f.Word.Import.Word == nil }

// connectLibrary gives the library part's symbols to the general part's tokens and imports. lib may be nil.
func connectLibrary(p *mir.Program, lib *Library, tokenCode map[uint64]string) {
	general := p.Module.Program
	for _, t := range general.Tokens {
		if i, ok := general.Part.InLibrary[t.Word]; ok {
			tokenCode[t.Addr] = lib.Tokens[i]
		}
	}
	for _, f := range p.Module.Funcs {
		if isInLibrary(f) {
			p.Words[f].Symbol = lib.Tokens[general.Part.InLibrary[f.Word]]
		}
	}
	for w := range general.Part.InLibrary {
		p.HasCodeWords = p.HasCodeWords || w.Asm != nil
	}
}
