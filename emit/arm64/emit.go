// Package arm64 is the code generator.
//
// A Module in SSA form goes in, and one GNU-as text comes out, which holds the
// words, the runtime and the data image. Generate lists the steps for a program,
// and compile.go those for one word. The work is done in these packages:
//
//	isa    instructions and registers as typed values, and their spelling
//	mir    machine functions: blocks in loop order, and how often each runs
//	isel   SSA to instructions on virtual registers
//	late   registers, frames, peepholes, and the order of the blocks
//	gas    the listing, with its comments and tables
//
// This package itself decides which functions there are (token.go, parts.go, library.go), and in
// what order they are compiled (callgraph.go). Instructions stay typed until
// gas prints them. docs/machine.md has the registers and the calling convention.
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package arm64

import (
	"cmp"
	"io"
	"slices"

	"forthc/emit/arm64/gas"
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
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

	// These are the other parts of the program, if the module is its general part.
	Specialized []*ir.Module
	Library     *Library
}

// Listing is a program whose code is ready to be written.
type Listing struct {
	Image gas.Image

	opts      Options
	program   *mir.Program
	routines  []*mir.Routine
	tokenCode map[uint64]string
}

// Emit writes the assembly text of m, which it changes as Generate does.
func Emit(w io.Writer, m *ir.Module, opts Options) error {
	l, err := Generate(m, opts)
	if err != nil {
		return err
	}
	return l.Write(w, "")
}

// Write writes a text that assembles by itself. Unless bulkFile is "", it leaves out what Image.WriteBulk is to put in that file.
func (l *Listing) Write(w io.Writer, bulkFile string) error { return l.write(w, bulkFile, false) }

// WriteWithoutLibrary is Write for a text whose object file is to be followed by that of the library part.
func (l *Listing) WriteWithoutLibrary(w io.Writer, bulkFile string) error {
	return l.write(w, bulkFile, true)
}

func (l *Listing) write(w io.Writer, bulkFile string, apart bool) error {
	if l.opts.Words != nil {
		return gas.WriteRoutines(w, l.program, l.routines)
	}
	opts := gas.Options{Debug: l.opts.Debug, Strip: l.opts.Strip, BulkFile: bulkFile, Library: l.opts.Library, LibraryApart: apart}
	return gas.WriteProgram(w, l.program, l.routines, l.Image, l.tokenCode, opts)
}

// Generate makes the code of m. Its one change to m is that the functions lose the origins of their addresses.
func Generate(m *ir.Module, opts Options) (*Listing, error) {
	shown := map[*ir.Word]bool{}
	for _, word := range opts.Words {
		shown[word] = true
	}
	modules := append(slices.Clip(opts.Specialized), m)
	p := &mir.Program{Module: m, Optimize: opts.Optimize, Words: map[*ir.Func]*mir.Function{}}
	funcs := addWords(p, modules, "")
	tokenCode, forToken := map[*ir.Module]map[uint64]string{}, map[*mir.Function]*mir.Function{}
	for _, part := range modules {
		extra, symbols := addTokens(p, part, shown, forToken)
		funcs, tokenCode[part] = append(funcs, extra...), symbols
	}
	connectLibrary(p, opts.Library, tokenCode[m])
	connectParts(p, opts.Specialized, tokenCode)
	if err := buildGraphs(funcs); err != nil {
		return nil, err
	}
	p.Globals = mir.PlaceGlobals(m.Program, funcs)
	if err := compileBottomUp(p, funcs, opts.Verify); err != nil {
		return nil, err
	}

	l := &Listing{opts: opts, program: p, tokenCode: tokenCode[m]}
	for _, f := range funcs {
		if !isInLibrary(f.Source) && (opts.Words == nil || !f.ForToken && shown[f.Source.Word]) {
			l.routines = append(l.routines, &f.Routine)
		}
	}
	if opts.Words != nil {
		return l, nil
	}
	jump := func(f *ir.Func) isa.Instr { return isa.Instr{Op: isa.B, Symbol: p.Words[f].Symbol} }
	l.routines = append(l.routines, globalsRoutine(p, mainSymbol, m.Entry, jump(m.Entry)), globalsRoutine(p, uncaughtSymbol, m.Uncaught, jump(m.Uncaught)))
	if opts.Library != nil {
		l.routines = append(l.routines, globalsRoutine(p, mir.GlobalsSymbol, m.Entry, isa.Instr{Op: isa.Ret}))
	}
	l.Image = gas.NewImage(m.Program)
	return l, nil
}

// addWords gives each word of the modules a function with a symbol, and returns those.
func addWords(p *mir.Program, modules []*ir.Module, suffix string) (funcs []*mir.Function) {
	codeWords := map[int]*mir.Function{} // by ID; the parts share them, since their text may define labels
	for _, m := range modules {
		for _, source := range m.Funcs {
			if shared := codeWords[source.Word.ID]; shared != nil && mir.IsCodeWord(source) {
				p.Words[source] = shared
				continue
			}
			source.DropOrigins()
			p.Words[source] = mir.NewFunction(p, source, "")
			funcs = append(funcs, p.Words[source])
			if mir.IsCodeWord(source) {
				codeWords[source.Word.ID], p.HasCodeWords = p.Words[source], true
			}
		}
	}
	gas.AssignSymbols(funcs, suffix)
	return funcs
}

// buildGraphs gives each function its blocks, and returns the first one's error if any has one.
func buildGraphs(funcs []*mir.Function) error {
	errs, indexes := make([]error, len(funcs)), make([]int, len(funcs))
	for i := range indexes {
		indexes[i] = i
	}
	parallel.Each(indexes, func(i int) {
		errs[i] = guarded(funcs[i], func() error {
			if f := funcs[i]; len(f.Source.Blocks) > 0 {
				f.CFG = mir.NewCFG(f.Source)
			}
			return nil
		})
	})
	return cmp.Or(errs...)
}

// globalsRoutine returns code that sets the globals pointers for f, and has one more instruction.
func globalsRoutine(p *mir.Program, symbol string, f *ir.Func, last isa.Instr) *mir.Routine {
	r := &mir.Routine{Source: f, Symbol: symbol, Adapter: true}
	for _, in := range append(p.Globals.Load(), last) {
		r.Lines = append(r.Lines, mir.Line{Instr: in})
	}
	return r
}
