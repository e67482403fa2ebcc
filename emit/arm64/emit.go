// Package arm64 is the code generator.
//
// A Module in SSA form goes in, and one GNU-as text comes out, which holds the
// words, the runtime and the data image. Each word goes through these steps,
// which function.compile lists:
//
//	graph.go, loops.go, frequency.go   blocks in loop order, and how often each runs
//	select.go and the files it calls   instructions, with virtual registers
//	constants.go, allocate.go          machine registers, through package regalloc
//	frame.go, region.go                the frames on x9 and sp, opened only where needed
//	flags.go, peephole.go              fewer compares; pairs and stepping addresses
//	layout.go                          the order of the blocks
//	state.go, assemble.go              the proof of the frames; lines of text
//
// Instructions are typed values (instr.go, opcodes.go) until that last step.
// The vector kernels that the optimizer takes out of loops go through kernel.go alone.
// listing.go then writes the routines out, with their comments and tables.
// docs/machine.md has the registers and the calling convention.
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package arm64

import (
	"io"

	"forthc/emit/arm64/isa"
	"forthc/internal/parallel"
	"forthc/ir"
)

// program is what the functions of a module share. It does not change once they start to compile.
type program struct {
	module       *ir.Module
	opts         Options
	functions    []*function // the words, then the extra code of tokens
	words        map[*ir.Func]*function
	tokenCode    map[uint64]string
	globals      [len(isa.GlobalPointers)]int64 // what those hold
	hasCodeWords bool
	shown        map[*ir.Word]bool
}

// Emit writes the assembly text of m. It does not change m.
func Emit(w io.Writer, m *ir.Module, opts Options) error {
	p := &program{module: m, opts: opts, words: map[*ir.Func]*function{}, tokenCode: map[uint64]string{}}
	p.shown = map[*ir.Word]bool{}
	for _, w := range opts.Words {
		p.shown[w] = true
	}
	p.addWords()
	p.addTokens()
	if err := p.buildGraphs(); err != nil {
		return err
	}
	p.placeGlobals()
	if err := compileAll(p.findSCCs()); err != nil {
		return err
	}
	return writeListing(w, p, p.routines(), p.tokenCode, opts)
}

func (p *program) addWords() {
	for _, source := range p.module.Funcs {
		p.words[source] = &function{program: p, source: source}
		p.functions = append(p.functions, p.words[source])
		p.hasCodeWords = p.hasCodeWords || isCodeWord(source)
	}
	// The program's own words choose first, so that a debugger knows them by their names.
	symbols := newSymbolTable(p.module)
	for _, library := range [...]bool{false, true} {
		for _, f := range p.functions {
			if f.source.Word.Library == library {
				f.symbol = symbols.add(f.source.Word)
				if f.source.Kernel != nil {
					f.symbol += ".neon"
				}
			}
		}
	}
}

func (p *program) buildGraphs() error {
	parallel.Each(p.functions, func(f *function) {
		f.err = f.guarded(func() error {
			if len(f.source.Blocks) > 0 {
				f.cfg = newGraph(f.source)
			}
			return nil
		})
	})
	for _, f := range p.functions {
		if f.err != nil {
			return f.err
		}
	}
	return nil
}

// routines returns what the listing is to show.
func (p *program) routines() []*routine {
	var routines []*routine
	for _, f := range p.functions {
		if p.opts.Words == nil || !f.forToken && p.shown[f.source.Word] {
			routines = append(routines, f.routine)
		}
	}
	if p.opts.Words == nil {
		routines = append(routines, p.entryRoutine(mainSymbol, p.module.Entry), p.entryRoutine(uncaughtSymbol, p.module.Uncaught))
	}
	return routines
}
