package ir

// ObjectKind says how a piece of memory came to be.
type ObjectKind uint8

// The kinds of object.
const (
	CreatedObject  ObjectKind = iota // CREATE and what was allotted after it; a block of the arena; the heap
	VariableObject                   // VARIABLE and its 2- and F- kin
	ValueObject                      // VALUE, CONSTANT and their kin
	DeferObject                      // the cell of a DEFER
	TextObject                       // a string literal, a name, a source line or replayed bytes
	TokenObject                      // the record of an execution token
)

// Object is a piece of memory that addresses have as their origin. Package escape has the rules.
type Object struct {
	ID    int // its index in the Program's objects, or among the build's until they are linked
	Name  string
	Kind  ObjectKind
	Range        // one that may grow at run time reaches to the end of its region
	Body  uint64 // where its contents start; the Range may have slack on both sides

	// Word is what a token runs. The code generator fills the record's code field with code that calls it with all
	// stacks in memory. With no Word the token is a closure, whose code pushes the record's TokenBody field and
	// executes its TokenAction field.
	Word *Word

	Escaped  bool // the build has used its address as a number
	ReadOnly bool // it is the library's or the compiler's, and no program writes it
	Mark     bool // it has a name and no contents, so it can only mark a place among other objects
}

// At returns the address of the byte at an offset from o's body.
func (o *Object) At(offset uint64) Item { return Item{o.Body + offset, o} }

// Item is a cell that the compiler knows: a plain number, or an address with its origin.
type Item struct {
	Bits   uint64
	Origin *Object
}

// Number returns x as an item with no origin.
func Number(x uint64) Item { return Item{Bits: x} }

// Plus returns x at an offset.
func (x Item) Plus(offset uint64) Item { return Item{x.Bits + offset, x.Origin} }

// Token returns the execution token that x is, or nil.
func (x Item) Token() *Object {
	if o := x.Origin; o != nil && o.Kind == TokenObject && o.Addr == x.Bits {
		return o
	}
	return nil
}

// Op returns the operation that gives x.
func (x Item) Op() Op {
	if x.Origin != nil {
		return Addr
	}
	return Const
}

// Instr returns the instruction that pushes x.
func (x Item) Instr() Instr { return Instr{Op: x.Op(), Arg: int64(x.Bits), Origin: x.Origin} }

// Item returns what a Const or an Addr pushes. Of any other instruction, it has no origin.
func (in Instr) Item() Item { return Item{uint64(in.Arg), in.Origin} }

// Item returns the value of a literal. Of any other value, it has no origin.
func (v *Value) Item() Item { return Item{uint64(v.Const), v.Origin} }

// Range is a stretch of addresses.
type Range struct{ Addr, Size uint64 }

// End returns the first address after r.
func (r Range) End() uint64 { return r.Addr + r.Size }

// Contains reports whether addr is in r.
func (r Range) Contains(addr uint64) bool { return addr-r.Addr < r.Size }

// Covers reports whether all of other is in r.
func (r Range) Covers(other Range) bool {
	return other.Size <= r.Size && other.Addr-r.Addr <= r.Size-other.Size
}

// Overlaps reports whether r and other share an address.
func (r Range) Overlaps(other Range) bool {
	return r.Contains(other.Addr) && other.Size > 0 || other.Contains(r.Addr) && r.Size > 0
}

// Hull returns the least range that covers r and other. An empty one does not count.
func (r Range) Hull(other Range) Range {
	switch {
	case r.Size == 0:
		return other
	case other.Size == 0:
		return r
	}
	from := min(r.Addr, other.Addr)
	return Range{from, max(r.End(), other.End()) - from}
}

// Intersect returns the addresses that are in both r and other.
func (r Range) Intersect(other Range) Range {
	from := max(r.Addr, other.Addr)
	return Range{from, max(min(r.End(), other.End()), from) - from}
}
