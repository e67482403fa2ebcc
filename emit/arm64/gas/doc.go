// Package gas writes the listing, in the syntax of the GNU assembler.
//
// Finished routines go in, and one text comes out that assembles and links by
// itself. It holds the routines (listing.go) with their comments (annotate.go),
// the parts of the runtime that they use, the data image (image.go), and the
// tables for backtraces (trace.go) and debuggers (dwarf.go). The package also
// spells the words' symbols (symbols.go), before they are compiled.
//
// It changes no instruction, and learns what it needs from their fields, never
// from their text. Each is four bytes, so the tables can count offsets.
package gas
