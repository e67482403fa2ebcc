package ir

import (
	"slices"

	"forthc/internal/source"
)

// StartupName is what backtraces and listings call start-up code.
const StartupName = "top level"

// Word is a definition in stack code.
//
// Its code ends in an Exit, and every label that it jumps to is in it. Each
// DOES> part and each quotation is a word of its own. Constants, variables,
// values and CREATEd words do not appear as calls: a use of one compiles to a
// Const or an Addr, followed by its load or by a call of its DOES> part.
type Word struct {
	ID     int // unique, and larger in later definitions
	Name   string
	Pos    source.Pos
	Code   []Instr
	Labels int // labels are numbered from 0 up to this
	Locals []Local

	// Epilogue is how many instructions before each Exit push the declared results.
	// They must also run when another word makes this one exit, as by RDROP.
	Epilogue int

	// Asm is the body of a CODE word or a ;CODE part, which has no Code.
	Asm []AsmLine

	// Import is set if another Part runs the word. Its Code then counts for nothing.
	Import *Import

	// Comment is the text of the stack comment that follows the name, or of
	// a locals block with "--" in its place, delimiters included.
	Comment    string
	CommentPos source.Pos

	Library   bool // it is built in
	Internal  bool // it is built in, and programs cannot name it
	Startup   bool // it is a stretch of top-level code
	Does      bool // it is a DOES> part, so the body's address is one more operand
	Hook      bool // the compiler has a side of its own for it, in Go
	Shapes    bool // it is a hook that shapes the program
	NoInline  bool
	Immediate bool

	Specialized bool // it is the copy in a specialized Part, and has the ID of its original

	// Interprets marks start-up code that may use the run-time interpreter. It can name what its own code
	// leads to, and what that of the earlier such words does. Other start-up code never reaches the
	// interpreter, so it calls no hook that Shapes, and executes no token that only the interpreter has made or let out.
	Interprets bool

	// Macro marks words such as 2>R, I and N>R, which work on their user's
	// return stack. The interpreter copies their code in place of a call. They
	// run as words only through their tokens, and then their return stack is
	// the one in memory.
	Macro bool

	// Transparent marks words such as PERFORM, which execute a token for their
	// caller: it finds the return stack as if they were not there.
	Transparent bool

	// Promised is the effect that the library vouches for, in a word that
	// executes a hook of its own and would otherwise count as varying.
	Promised *Effect
}

// HasReturnAddress reports whether a call of w counts as an item of the return stack.
func (w *Word) HasReturnAddress() bool { return !w.Macro && !w.Transparent }

// MakesTokens reports whether w defines words when the program runs.
func (w *Word) MakesTokens() bool {
	return slices.ContainsFunc(w.Code, func(in Instr) bool { return in.Op == Closure })
}

// Instr is one operation of stack code.
type Instr struct {
	Op     Op
	Arg    int64
	Callee *Word
	Origin *Object // of an Addr
	Pos    source.Pos
}

// Class is a kind of value, and of the registers that hold it.
type Class uint8

// The classes.
const (
	Cell Class = iota
	Float
	Void // what an operation without a result gives
)

// ClassOf returns the class that a letter of OpInfo.In or OpInfo.Out stands for.
func ClassOf(letter byte) Class {
	if letter == 'r' {
		return Float
	}
	return Cell
}

// Class returns the class of s's items.
func (s Stack) Class() Class {
	if s == FloatStack {
		return Float
	}
	return Cell
}

// Local is a cell or a float that belongs to one run of a word, or a buffer.
// A local is set before it is read. A double or a complex value is two locals.
type Local struct {
	Name  string
	Pos   source.Pos
	Class Class
	Size  int // the bytes of an address local, which only LocalAddr reaches; 0 for a value

	Result bool // it is named only after "--", starts as zero, and is pushed at every exit
}

// AsmLine is one line of GNU-as text in a CODE word.
type AsmLine struct {
	Text string
	Pos  source.Pos
}

// Effect is what a word does to the data and float stacks.
type Effect struct {
	In, Out   int
	FIn, FOut int
	Varies    bool // the counts do not tell the whole of it
	NoReturn  bool
}
