// Package arm64 is the code generator.
//
// A Module in SSA form goes in, and one GNU-as text comes out, which holds the
// words, the runtime and the data image. Emit lists the steps for a program,
// and compile in compile.go those for one word. The work is done below:
//
//	isa    instructions and registers as typed values, and their spelling
//	mir    machine functions: blocks in loop order, and how often each runs
//	isel   SSA to instructions on virtual registers
//	late   registers, frames, peepholes, and the order of the blocks
//	gas    the listing, with its comments and tables
//
// This package itself decides which functions there are (token.go), and in
// what order they are compiled (callgraph.go). Instructions stay typed until
// gas prints them. docs/machine.md has the registers and the calling convention.
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package arm64

import (
	"cmp"
	"io"

	"forthc/emit/arm64/isa"
	"forthc/internal/parallel"
	"forthc/ir"
)

// The symbols by which the runtime enters the program.
const (
	mainSymbol     = "forthc.main"
	uncaughtSymbol = "forthc.uncaught"
)

// Options says what Emit writes.
type Options struct {
	Optimize bool
	Debug    bool       // DWARF lines and locals
	Strip    bool       // no backtraces, and no call-frame information
	Verify   bool       // prove each allocation of registers
	Words    []*ir.Word // only these, with no runtime and no data
}

// Emit writes the assembly text of m. It does not change m.
func Emit(w io.Writer, m *ir.Module, opts Options) error {
	shown := map[*ir.Word]bool{}
	for _, word := range opts.Words {
		shown[word] = true
	}
	p := &program{module: m, optimize: opts.Optimize, words: map[*ir.Func]*function{}}
	funcs := addWords(p)
	extra, tokenCode := addTokens(p, shown)
	funcs = append(funcs, extra...)
	if err := buildGraphs(funcs); err != nil {
		return err
	}
	p.globals = placeGlobals(funcs)
	if err := compileBottomUp(p, funcs, opts.Verify); err != nil {
		return err
	}

	var routines []*routine
	for _, f := range funcs {
		if opts.Words == nil || !f.forToken && shown[f.source.Word] {
			routines = append(routines, &f.routine)
		}
	}
	if opts.Words != nil {
		return writeRoutines(w, p, routines)
	}
	routines = append(routines, entryRoutine(p, mainSymbol, m.Entry), entryRoutine(p, uncaughtSymbol, m.Uncaught))
	return writeProgram(w, p, routines, tokenCode, listingOptions{debug: opts.Debug, strip: opts.Strip})
}

// addWords gives each word of p a function with a symbol, and returns those.
func addWords(p *program) (funcs []*function) {
	for _, source := range p.module.Funcs {
		p.words[source] = newFunction(p, source, "")
		funcs = append(funcs, p.words[source])
		p.hasCodeWords = p.hasCodeWords || isCodeWord(source)
	}
	assignSymbols(funcs)
	return funcs
}

// buildGraphs gives each function its blocks, and returns the first one's error if any has one.
func buildGraphs(funcs []*function) error {
	errs, indexes := make([]error, len(funcs)), make([]int, len(funcs))
	for i := range indexes {
		indexes[i] = i
	}
	parallel.Each(indexes, func(i int) {
		errs[i] = guarded(funcs[i], func() error {
			if f := funcs[i]; len(f.source.Blocks) > 0 {
				f.cfg = newGraph(f.source)
			}
			return nil
		})
	})
	return cmp.Or(errs...)
}

// entryRoutine returns the code through which the runtime calls f. It sets the globals pointers.
func entryRoutine(p *program, symbol string, f *ir.Func) *routine {
	r := &routine{source: f, symbol: symbol, adapter: true}
	for _, in := range append(p.globals.load(), isa.Instr{Op: isa.B, Symbol: p.words[f].symbol}) {
		r.lines = append(r.lines, line{Instr: in})
	}
	return r
}
