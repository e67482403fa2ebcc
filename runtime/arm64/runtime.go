// Package arm64 holds the part of every executable that is written in
// assembly: start-up, the stacks, faults, CATCH and THROW, backtraces, the
// routines that work on blocks of memory, and those that serve machine code
// made at run time.
//
// The symbols that generated code uses go in; GNU-as text that defines them
// comes out. That text expects the code generator to define forthc.main,
// forthc.uncaught (which takes a THROW code in x0) and rt.image, and the tables
// of backtrace.s if it asks for that. The routines on blocks of memory and
// rt.roll take their operands in x0 to x2, and change only x0 to x5, v0 to v3
// and the flags. The runtime leaves x18, x25 and x29 as they are.
//
// It is one of the compiler's insides, and not a library.
package arm64

import (
	"embed"
	"strings"

	"forthc/ir"
)

//go:embed asm/*.s
var files embed.FS

// Aliases names the stack pointers, for the runtime and for CODE words.
const Aliases = `dsp	.req	x28			// the data stack
fsp	.req	x27			// the float stack
rsp	.req	x26			// return-stack items that are not in registers
lsp	.req	x9			// the locals stack
`

// optional lists the routines that are linked only if they are used.
// The routine rt.NAME is in asm/NAME.s.
var optional = []string{"catch", "closure", "roll", "move", "fill", "mismatch", "find_byte", "switch_tokens", "linkage"}

// Needs is what one program asks of the runtime.
type Needs struct {
	Maps    []ir.Range      // to map, beside the stacks
	Symbols map[string]bool // those of the runtime that its code refers to
	Strip   bool            // it has no tables for backtraces

	// MoveImage says that the image is last in .data, on pages of its own up to rt.image_end.
	MoveImage bool
}

// Text returns the runtime for one program. It is to follow Aliases.
func Text(needs Needs) string {
	var b strings.Builder
	writeConstants(&b, needs)
	for _, name := range []string{"macros", "start", "faults", "throw"} {
		writeFile(&b, name)
	}
	for _, name := range optional {
		if needs.Symbols["rt."+name] {
			writeFile(&b, name)
		}
	}
	if needs.Symbols["rt.backtrace"] && !needs.Strip {
		writeFile(&b, "unwind")
		writeFile(&b, "backtrace")
	} else {
		writeFile(&b, "no_backtrace")
	}
	b.WriteByte('\n')
	writeTables(&b, needs.Maps)
	return b.String()
}

func writeFile(b *strings.Builder, name string) {
	text, err := files.ReadFile("asm/" + name + ".s")
	if err != nil {
		panic(err) // the file is embedded, so only a wrong name gets here
	}
	b.WriteByte('\n')
	b.Write(text)
}
