package gas

import (
	"bytes"
	"maps"
	"slices"

	"forthc/emit/arm64/mir"
	rt "forthc/runtime/arm64"
)

// LibrarySuffix ends the symbols of the library part, so that they can be chosen without a look at the program's.
const LibrarySuffix = ".lib"

// libraryEnd labels the end of the library part's last routine.
const libraryEnd = "rt.library_end"

// Library is the finished code of a library part, with all that the rest of a listing must know of it.
type Library struct {
	Text    []byte   // its routines, whose symbols are global
	Tokens  []string // the symbol that each of its tokens runs
	Imports []string // the symbols that it needs of the rest

	// These start the tables for backtraces.
	Index, Trace []byte
}

// NewLibrary writes the routines of a library part.
func NewLibrary(p *mir.Program, routines []*mir.Routine, tokens []string, opts Options) *Library {
	var text bytes.Buffer
	l := newListing(&text, p, opts)
	if opts.Debug && !opts.Strip {
		l.debug = newDebugInfo(l.output, p.Optimize)
	}
	l.print("\n// The library part\n\t.text\n\t.p2align 3\n")
	for _, r := range routines {
		l.routine(r)
		l.print("\t.globl\t", r.Symbol, "\n")
	}
	l.print("\t.globl\t", libraryEnd, "\n", libraryEnd, ":\n")
	_ = l.Flush() // a buffer takes anything

	t := newTraceTable(nil)
	index := t.index(routines, libraryEnd)
	return &Library{text.Bytes(), tokens, slices.Sorted(maps.Keys(runtimeSymbols(routines))), index, t.data}
}

// Listing returns a text of lib that assembles by itself.
func (lib *Library) Listing() []byte { return slices.Concat([]byte(rt.Aliases+sections), lib.Text) }
