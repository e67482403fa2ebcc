package gas

import (
	"io"
	"math"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
	rt "forthc/runtime/arm64"
)

// Options says which tables a listing has.
type Options struct {
	Debug bool // DWARF lines and locals
	Strip bool // no backtraces, and no call-frame information

	// BulkFile, unless it is "", names the file that Image.WriteBulk writes. The
	// assembler takes most of the image from there, and need not parse it.
	BulkFile string

	Library      *Library // the library part, if the program has one
	LibraryApart bool     // that is assembled by itself, and linked after the rest
}

// sections starts every text.
const sections = "\n\t.section .note.GNU-stack, \"\", %progbits\n\t.cfi_sections .debug_frame\n\t.text\n"

// listing writes routines as text.
type listing struct {
	output
	program  *mir.Program
	cfi      bool // it writes call-frame information
	markCode bool // it says where each line of a CODE word comes from
	quotes   quoter
	debug    *debugInfo // nil without DWARF
}

func newListing(w io.Writer, p *mir.Program, opts Options) *listing {
	return &listing{output: newOutput(w), program: p, cfi: !opts.Strip, markCode: true, quotes: quoter{}}
}

// WriteRoutines writes the routines alone, for a person to read.
func WriteRoutines(w io.Writer, p *mir.Program, routines []*mir.Routine) error {
	l := &listing{output: newOutput(w), program: p, quotes: quoter{}}
	for _, r := range routines {
		l.routine(r)
	}
	return l.Flush()
}

// WriteProgram writes the routines, and all else that an executable needs.
// tokenCode has the symbol that each token runs, closures aside.
func WriteProgram(w io.Writer, p *mir.Program, routines []*mir.Routine, image Image, tokenCode map[uint64]string, opts Options) error {
	l, m := newListing(w, p, opts), p.Module
	l.print("// Written by forthc. This text assembles and links by itself.\n\n", rt.Aliases, sections)
	symbols := runtimeSymbols(routines)
	symbols[mir.ClosureSymbol] = symbols[mir.ClosureSymbol] || slices.ContainsFunc(m.Program.Tokens, func(t *ir.Object) bool { return t.Word == nil })
	var library []byte
	if lib := opts.Library; lib != nil {
		for _, symbol := range lib.Imports {
			symbols[symbol] = true
			l.print("\t.globl\t", symbol, "\n")
		}
		if !opts.LibraryApart {
			library = lib.Text
		}
	}
	runtime := "\n// The runtime\n\n" + rt.Text(rt.Needs{Maps: m.Program.Maps, Symbols: symbols, Strip: opts.Strip, MoveImage: image.IsLarge()})

	// A reader wants the program's own words first. A DWARF line holds until
	// the end of its section, so for a debugger the code without lines is first.
	own := slices.DeleteFunc(slices.Clone(routines), func(r *mir.Routine) bool { return !r.IsOwn() })
	others := slices.DeleteFunc(slices.Clone(routines), (*mir.Routine).IsOwn)
	debug := opts.Debug && !opts.Strip
	if debug {
		l.debug = newDebugInfo(l.output, p.Optimize)
		routines = slices.Concat(others, own)
		l.printf("%s%s", library, runtime)
		l.routines(routines)
		l.debug.sections(m.Program, own)
	} else {
		routines = slices.Concat(own, others)
		l.routines(routines)
		l.printf("%s%s", runtime, library)
	}

	l.printf("\n\t.section .rodata\n")
	image.write(l.output, tokenCode, opts.BulkFile)
	if symbols[mir.BacktraceSymbol] && !opts.Strip {
		writeTraceTables(l.output, routines, opts.Library, debug && library != nil)
	}
	return l.Flush()
}

// runtimeSymbols returns the runtime's symbols that some routines refer to.
func runtimeSymbols(routines []*mir.Routine) map[string]bool {
	symbols := map[string]bool{}
	for _, r := range routines {
		for i := range r.Lines {
			if symbol := r.Lines[i].Symbol; mir.IsRuntimeSymbol(symbol) {
				symbols[symbol] = true
			}
		}
	}
	return symbols
}

// codeEnd labels the end of the last routine.
const codeEnd = ".Lrt.code_end"

func (l *listing) routines(routines []*mir.Routine) {
	for _, r := range routines {
		l.routine(r)
	}
	l.print(codeEnd, ":\n")
}

func (l *listing) routine(r *mir.Routine) {
	l.heading(r)
	l.print("\t.type\t", r.Symbol, ", %function\n", r.Symbol, ":\n")
	if l.cfi {
		l.print("\t.cfi_startproc\n")
	}
	if r.IsCode() {
		l.codeBody(r)
	} else {
		l.instructions(r)
	}
	if l.cfi {
		l.print("\t.cfi_endproc\n")
	}
	l.debug.endRoutine(r)
	l.literalPool(r.Pool)
	l.print("\t.size\t", r.Symbol, ", . - ", r.Symbol, "\n")
	l.jumpTables(r.Tables)
}

func (l *listing) literalPool(pool []mir.Literal) {
	if len(pool) > 0 {
		l.print("\t.p2align 3\n")
	}
	for _, x := range pool {
		l.printf("%s:\n\t.quad\t%#x\t// %v\n", x.Symbol, uint64(x.Bits), math.Float64frombits(uint64(x.Bits)))
	}
}

func (l *listing) jumpTables(tables []mir.AddressTable) {
	if len(tables) == 0 {
		return
	}
	l.print("\t.section .rodata\n")
	for _, t := range tables {
		l.print("\t.p2align 2\n", t.Symbol, ":\n")
		for _, label := range t.Labels {
			l.print("\t.word\t", label, "\n")
		}
	}
	l.print("\t.text\n")
}

func (l *listing) instructions(r *mir.Routine) {
	last := &mir.Line{}
	var shown sourceLine
	l.debug.line(r, r.Source.Word.Pos)
	for i := range r.Lines {
		in := &r.Lines[i]
		if in.Op == isa.Label {
			l.print(in.Symbol, ":\n")
			continue
		}
		if l.cfi {
			l.callFrame(last, in)
		}
		if in.Site != last.Site && !r.Adapter {
			if site := ownSite(in.Site); site != nil {
				l.sourceComment(site, &shown)
				l.debug.line(r, site.Pos)
			}
		}
		l.instruction(&in.Instr)
		last = in
	}
}

func (l *listing) instruction(in *isa.Instr) {
	text := in.Append(append(l.AvailableBuffer(), '\t'))
	if name := globalAt(l.program, in); name != "" {
		text = append(append(text, "\t// "...), excerpt(name)...)
	}
	_, _ = l.Write(append(text, '\n'))
}

// callFrame tells unwinders what differs between two instructions.
func (l *listing) callFrame(last, next *mir.Line) {
	if throwsWithoutFrame(last) {
		l.print("\t.cfi_restore x30\n")
	}
	switch {
	case next.LinkSaved && !last.LinkSaved:
		l.print("\t.cfi_def_cfa_offset 16\n\t.cfi_offset x30, -16\n")
	case last.LinkSaved && !next.LinkSaved:
		l.print("\t.cfi_def_cfa_offset 0\n\t.cfi_restore x30\n")
	}
	if throwsWithoutFrame(next) {
		l.print("\t.cfi_register x30, x1\n")
	}
	if l.debug != nil && next.Frame != last.Frame {
		l.debug.frame(next.Frame)
	}
}

// throwsWithoutFrame reports whether the routine's return address lives on only in x1.
func throwsWithoutFrame(in *mir.Line) bool {
	return !in.LinkSaved && in.Op == isa.Bl && in.Symbol == mir.ThrowSymbol
}

// codeBody copies the text of a CODE word. The marker before each line makes
// the assembler report a fault at the Forth source.
func (l *listing) codeBody(r *mir.Routine) {
	for _, in := range r.Source.Word.Asm {
		l.debug.line(r, in.Pos)
		if in.Pos.IsValid() && l.markCode {
			l.printf("# %d %s\n", in.Pos.Line(), quoted(in.Pos.File.Name))
		}
		l.print("\t", in.Text, "\n")
	}
	l.print("\t.text\n\t.p2align 2\n")
}
