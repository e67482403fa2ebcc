package mir

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// Routine is a finished piece of machine code: a word, or an adapter through
// which a token or the runtime calls one. A kernel counts as an adapter, since
// neither has lines of source or shows in a backtrace.
type Routine struct {
	Source   *ir.Func // a CODE word has no lines: its text is Source.Word.Asm
	Symbol   string
	Adapter  bool
	ForToken bool // it takes and gives all its items in memory

	Lines     []Line
	Pool      []Literal // loaded from just after the code
	Tables    []AddressTable
	Locations []Location
}

// Line is a label, or one real instruction of four bytes.
type Line struct {
	isa.Instr

	// What holds just before the instruction runs.
	LinkSaved bool // the return address is at [sp], and not only in x30
	Frame     int  // the bytes that the routine holds on the locals stack
}

// LabelLine returns the line that defines a label.
func LabelLine(name string) Line { return Line{Instr: isa.Instr{Op: isa.Label, Symbol: name}} }

// Literal is a float in the literal pool.
type Literal struct {
	Symbol string
	Bits   int64
}

// AddressTable is a jump table in read-only memory.
type AddressTable struct {
	Symbol string
	Labels []string
}

// Location is a place where a local lives, for all or part of its life.
type Location struct {
	Local  *ir.Local
	Reg    isa.Reg // NoReg if it is in the frame
	Offset int     // from x9, once the frame is open
}

// IsCode reports whether r is the text of a CODE word.
func (r *Routine) IsCode() bool { return !r.Adapter && r.Source.Word.Asm != nil }

// IsOwn reports whether r is a word of the program, rather than of the library.
func (r *Routine) IsOwn() bool { return !r.Adapter && !r.Source.Word.Library }
