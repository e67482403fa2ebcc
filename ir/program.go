package ir

import (
	"slices"
	"sort"
	"strings"

	"forthc/internal/source"
)

// Program is what the front end makes of the source: the code that can run,
// and the memory that it starts with.
type Program struct {
	Entry    *Word   // ( -- ) runs the start-up code and leaves the process
	Uncaught *Word   // ( n -- ) reports a THROW that nothing caught and leaves the process
	Words    []*Word // all that Entry, Uncaught and Tokens reach, by ID
	Defined  []*Word // the source's own definitions, reachable or not, by ID
	Files    []*source.File

	Tokens   []Token   // by address
	Objects  []Object  // by address; they do not overlap
	Segments []Segment // by address; all other memory starts as zeros
	Maps     []Range   // to map read-write before Segments are copied in; multiples of 64 KiB
}

// Token is an execution token that the program can reach.
//
// Its record is in Segments, but for the code field, which the code generator
// fills. That code runs Word with all stacks in memory. If Word is nil the
// token is a closure: the code pushes the record's TokenBody field and
// executes its TokenAction field.
type Token struct {
	Addr uint64
	Word *Word
}

// ObjectKind says how a piece of memory came to be.
type ObjectKind uint8

// The kinds of object.
const (
	CreatedObject  ObjectKind = iota // CREATE and what was allotted after it
	VariableObject                   // VARIABLE and its 2- and F- kin
	ValueObject                      // VALUE and its kin, and constants that get their value at start-up
	DeferObject                      // the cell of a DEFER
	TextObject                       // a string literal, a name, a source line or replayed bytes
)

// Object is a piece of memory that a program must not leave by address
// arithmetic. A pointer to it comes from a Const in its range or at its end,
// from such a number in Segments, or, if it is Exposed, from anywhere.
type Object struct {
	Name    string
	Kind    ObjectKind
	Range          // an object that may grow at run time reaches to the end of its region
	Body    uint64 // where its contents start; the Range may have slack on both sides
	Exposed bool
}

// Range is a stretch of addresses.
type Range struct{ Addr, Size uint64 }

// End returns the first address after r.
func (r Range) End() uint64 { return r.Addr + r.Size }

// Contains reports whether addr is in r.
func (r Range) Contains(addr uint64) bool { return addr-r.Addr < r.Size }

// Segment is initialized memory.
type Segment struct {
	Addr uint64
	Data []byte
}

// Definition returns the last of the source's own definitions that has the name, or nil.
func (p *Program) Definition(name string) *Word {
	for _, w := range slices.Backward(p.Defined) {
		if strings.EqualFold(w.Name, name) {
			return w
		}
	}
	return nil
}

// ObjectAt returns the object that holds addr, or nil.
func (p *Program) ObjectAt(addr uint64) *Object {
	i := sort.Search(len(p.Objects), func(i int) bool { return p.Objects[i].End() > addr })
	if i < len(p.Objects) && p.Objects[i].Contains(addr) {
		return &p.Objects[i]
	}
	return nil
}

// IsMapped reports whether size bytes at addr can be read and written from the start.
func (p *Program) IsMapped(addr uint64, size int) bool {
	return slices.ContainsFunc(p.Maps, func(r Range) bool { return r.Contains(addr) && r.Contains(addr+uint64(size)-1) })
}

// TokenAt returns the token whose address is xt, or nil.
func (p *Program) TokenAt(xt uint64) *Token {
	i := sort.Search(len(p.Tokens), func(i int) bool { return p.Tokens[i].Addr >= xt })
	if i < len(p.Tokens) && p.Tokens[i].Addr == xt {
		return &p.Tokens[i]
	}
	return nil
}

// Initial returns the little-endian number in the size bytes at addr when the program starts.
func (p *Program) Initial(addr uint64, size int) uint64 {
	var x uint64
	for n := range uint64(size) {
		i := sort.Search(len(p.Segments), func(i int) bool { return p.Segments[i].Addr > addr+n }) - 1
		if i >= 0 && addr+n-p.Segments[i].Addr < uint64(len(p.Segments[i].Data)) {
			x |= uint64(p.Segments[i].Data[addr+n-p.Segments[i].Addr]) << (8 * n)
		}
	}
	return x
}
