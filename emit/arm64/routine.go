package arm64

import "forthc/ir"

// routine is a finished piece of machine code: a word, or an adapter through
// which a token or the runtime calls one. A kernel counts as an adapter, since
// neither has lines of source or shows in a backtrace.
type routine struct {
	fn      *ir.Func // a CODE word has no lines: its text is fn.Word.Asm
	symbol  string
	adapter bool
	lines   []line
	data    []string // labels and directives for read-only memory, such as jump tables
	pool    []string // the same for constants that are loaded from near the code

	args, results []string // their registers, deepest first
	homes         []home
}

// line is a label, or one instruction of four bytes.
type line struct {
	label bool
	text  string // with no indentation, and no colon after a label
	site  *ir.Site

	// What holds just before the instruction runs.
	linkSaved bool // the return address is at [sp], and not only in x30
	frame     int  // the bytes that the routine holds on the locals stack
}

// home is a place where a local lives, for all or part of its life.
type home struct {
	local    *ir.Local
	register string // "" if it is in the frame
	offset   int    // from x9, once the frame is open
}

// isCode reports whether r is the text of a CODE word.
func (r *routine) isCode() bool { return !r.adapter && r.fn.Word.Asm != nil }

// isOwn reports whether r is a word of the program, rather than of the library.
func (r *routine) isOwn() bool { return !r.adapter && !r.fn.Word.Library }
