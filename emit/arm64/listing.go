package arm64

import (
	"io"
	"math"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
	rt "forthc/runtime/arm64"
)

// listingOptions says which tables a listing has.
type listingOptions struct {
	debug bool // DWARF lines and locals
	strip bool // no backtraces, and no call-frame information
}

// listing writes routines as text.
type listing struct {
	output
	program  *program
	cfi      bool // it writes call-frame information
	markCode bool // it says where each line of a CODE word comes from
	quotes   quoter
	debug    *debugInfo // nil without DWARF
}

// writeRoutines writes the routines alone, for a person to read.
func writeRoutines(w io.Writer, p *program, routines []*routine) error {
	l := &listing{output: newOutput(w), program: p, quotes: quoter{}}
	for _, r := range routines {
		l.routine(r)
	}
	return l.Flush()
}

// writeProgram writes the routines, and all else that an executable needs.
// tokenCode has the symbol that each token runs, closures aside.
func writeProgram(w io.Writer, p *program, routines []*routine, tokenCode map[uint64]string, opts listingOptions) error {
	l := &listing{output: newOutput(w), program: p, cfi: !opts.strip, markCode: true, quotes: quoter{}}
	m := p.module
	l.printf("// Written by forthc. This text assembles and links by itself.\n\n%s\n", rt.Aliases)
	l.printf("\t.section .note.GNU-stack, \"\", %%progbits\n\t.cfi_sections .debug_frame\n\t.text\n")
	symbols := runtimeSymbols(m.Program, routines)
	runtime := "\n// The runtime\n\n" + rt.Text(rt.Needs{Maps: m.Program.Maps, Symbols: symbols, Strip: opts.strip})

	// A reader wants the program's own words first. A DWARF line holds until
	// the end of its section, so for a debugger the code without lines is first.
	own := slices.DeleteFunc(slices.Clone(routines), func(r *routine) bool { return !r.isOwn() })
	others := slices.DeleteFunc(slices.Clone(routines), (*routine).isOwn)
	if opts.debug && !opts.strip {
		l.debug = newDebugInfo(l.output, p.optimize)
		routines = slices.Concat(others, own)
		l.printf("%s", runtime)
		l.routines(routines)
		l.debug.sections(m.Program, own)
	} else {
		routines = slices.Concat(own, others)
		l.routines(routines)
		l.printf("%s", runtime)
	}

	l.printf("\n\t.section .rodata\n")
	writeImage(l.output, m.Program, tokenCode)
	if symbols[backtraceSymbol] && !opts.strip {
		writeTraceTables(l.output, routines)
	}
	return l.Flush()
}

// runtimeSymbols returns the runtime's symbols that the program refers to.
func runtimeSymbols(p *ir.Program, routines []*routine) map[string]bool {
	symbols := map[string]bool{}
	for _, r := range routines {
		for i := range r.lines {
			if symbol := r.lines[i].Symbol; isRuntimeSymbol(symbol) {
				symbols[symbol] = true
			}
		}
	}
	if slices.ContainsFunc(p.Tokens, func(t ir.Token) bool { return t.Word == nil }) {
		symbols[closureSymbol] = true
	}
	return symbols
}

// codeEnd labels the end of the last routine.
const codeEnd = ".Lrt.code_end"

func (l *listing) routines(routines []*routine) {
	for _, r := range routines {
		l.routine(r)
	}
	l.print(codeEnd, ":\n")
}

func (l *listing) routine(r *routine) {
	l.heading(r)
	l.print("\t.type\t", r.symbol, ", %function\n", r.symbol, ":\n")
	if l.cfi {
		l.print("\t.cfi_startproc\n")
	}
	if r.isCode() {
		l.codeBody(r)
	} else {
		l.instructions(r)
	}
	if l.cfi {
		l.print("\t.cfi_endproc\n")
	}
	l.debug.endRoutine(r)
	l.literalPool(r.pool)
	l.print("\t.size\t", r.symbol, ", . - ", r.symbol, "\n")
	l.jumpTables(r.tables)
}

func (l *listing) literalPool(pool []literal) {
	if len(pool) > 0 {
		l.print("\t.p2align 3\n")
	}
	for _, x := range pool {
		l.printf("%s:\n\t.quad\t%#x\t// %v\n", x.symbol, uint64(x.bits), math.Float64frombits(uint64(x.bits)))
	}
}

func (l *listing) jumpTables(tables []addressTable) {
	if len(tables) == 0 {
		return
	}
	l.print("\t.section .rodata\n")
	for _, t := range tables {
		l.print("\t.p2align 2\n", t.symbol, ":\n")
		for _, label := range t.labels {
			l.print("\t.word\t", label, "\n")
		}
	}
	l.print("\t.text\n")
}

func (l *listing) instructions(r *routine) {
	last := &line{}
	var shown sourceLine
	l.debug.line(r, r.source.Word.Pos)
	for i := range r.lines {
		in := &r.lines[i]
		if in.Op == isa.Label {
			l.print(in.Symbol, ":\n")
			continue
		}
		if l.cfi {
			l.callFrame(last, in)
		}
		if in.Site != last.Site && !r.adapter {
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
func (l *listing) callFrame(last, next *line) {
	if throwsWithoutFrame(last) {
		l.print("\t.cfi_restore x30\n")
	}
	switch {
	case next.linkSaved && !last.linkSaved:
		l.print("\t.cfi_def_cfa_offset 16\n\t.cfi_offset x30, -16\n")
	case last.linkSaved && !next.linkSaved:
		l.print("\t.cfi_def_cfa_offset 0\n\t.cfi_restore x30\n")
	}
	if throwsWithoutFrame(next) {
		l.print("\t.cfi_register x30, x1\n")
	}
	if l.debug != nil && next.frame != last.frame {
		l.debug.frame(next.frame)
	}
}

// throwsWithoutFrame reports whether the routine's return address lives on only in x1.
func throwsWithoutFrame(in *line) bool {
	return !in.linkSaved && in.Op == isa.Bl && in.Symbol == throwSymbol
}

// codeBody copies the text of a CODE word. The marker before each line makes
// the assembler report a fault at the Forth source.
func (l *listing) codeBody(r *routine) {
	for _, in := range r.source.Word.Asm {
		l.debug.line(r, in.Pos)
		if in.Pos.IsValid() && l.markCode {
			l.printf("# %d %s\n", in.Pos.Line(), quoted(in.Pos.File.Name))
		}
		l.print("\t", in.Text, "\n")
	}
	l.print("\t.text\n\t.p2align 2\n")
}
