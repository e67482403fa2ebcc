package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// routine is a finished piece of machine code: a word, or an adapter through
// which a token or the runtime calls one. A kernel counts as an adapter, since
// neither has lines of source or shows in a backtrace.
type routine struct {
	source   *ir.Func // a CODE word has no lines: its text is Source.Word.Asm
	symbol   string
	adapter  bool
	forToken bool // it takes and gives all its items in memory

	lines  []line
	pool   []literal // loaded from just after the code
	tables []addressTable
	homes  []home
}

// line is a label, or one real instruction of four bytes.
type line struct {
	isa.Instr

	// What holds just before the instruction runs.
	linkSaved bool // the return address is at [sp], and not only in x30
	frame     int  // the bytes that the routine holds on the locals stack
}

// labelLine returns the line that defines a label.
func labelLine(name string) line { return line{Instr: isa.Instr{Op: isa.Label, Symbol: name}} }

// literal is a float in the literal pool.
type literal struct {
	symbol string
	bits   int64
}

// addressTable is a jump table in read-only memory.
type addressTable struct {
	symbol string
	labels []string
}

// home is a place where a local lives, for all or part of its life.
type home struct {
	local  *ir.Local
	reg    isa.Reg // NoReg if it is in the frame
	offset int     // from x9, once the frame is open
}

// isCode reports whether r is the text of a CODE word.
func (r *routine) isCode() bool { return !r.adapter && r.source.Word.Asm != nil }

// isOwn reports whether r is a word of the program, rather than of the library.
func (r *routine) isOwn() bool { return !r.adapter && !r.source.Word.Library }
