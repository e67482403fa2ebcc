package ir

import "forthc/internal/source"

// Module is a whole program in SSA form.
type Module struct {
	Program  *Program
	Funcs    []*Func // in the order of their words' IDs
	Entry    *Func
	Uncaught *Func
	Exports  []*Func          // those of the Program's Part
	Tokens   map[uint64]*Func // what each token of the Program runs, closures aside
}

// MaxRegisterItems is the most cells, and the most floats, that a Func takes
// or gives in registers. Deeper items pass through the stacks in memory.
const MaxRegisterItems = 8

// Func is a word in SSA form.
//
// Sig counts the items that it takes and gives in registers, which are the top
// ones. Everywhere that they are listed (the entry block's parameters, a call's
// arguments, its results and a return's) cells come first and floats after,
// each deepest first. If Sig.Varies, the Func also uses the stacks in memory,
// where the caller must have put the other items that it can reach. Otherwise
// it touches nothing on them, though it may push items of its own for a while.
type Func struct {
	Word   *Word
	Sig    Effect
	Blocks []*Block // the first is the entry, and has no predecessors; none in a CODE word, an import or a kernel
	Slots  []Slot
	Kernel *Kernel // if it is one; its Word is that of the loop

	values, blocks int
}

// Slot is a piece of a Func's frame on the locals stack.
type Slot struct {
	Local  *Local
	Offset int // from x9, once the frame is open
	Size   int
}

// Stack names one of the stacks in memory.
type Stack uint8

// The stacks.
const (
	DataStack Stack = iota
	FloatStack
	ReturnStack
)

// BlockKind says how a block ends.
type BlockKind uint8

// The kinds of block.
const (
	Goto   BlockKind = iota // to Succs[0]
	If                      // to Succs[0] if Control is not zero, else to Succs[1]
	Switch                  // to Succs[Control] if that is, unsigned, before the last; else to the last
	Return                  // with Results
	Stop                    // its last value does not return
)

// Block is a basic block. Parameters take the place of phi functions.
type Block struct {
	ID      int
	Params  []*Value
	Values  []*Value // in order of execution, which is also the order of their effects
	Kind    BlockKind
	Control *Value
	Succs   []Edge
	Results []*Value
	Site    *Site // of the branch or return
	Cold    bool  // seldom run
}

// Edge is a jump, with a value for each parameter of its target.
type Edge struct {
	To   *Block
	Args []*Value
}

// Value is one operation and its result. A Call gives Void: its results are
// the Result values that directly follow it, of which unused ones may be missing.
type Value struct {
	ID     int
	Op     Op
	Class  Class
	Stack  Stack // of StackLoad, StackStore and StackAdjust
	Args   []*Value
	Const  int64
	Callee *Func
	Origin *Object // of an Addr
	Site   *Site
	Local  *Local // the local that it is the value of, for listings
}

// Site is a source position with the chain of inlined calls that led to it.
type Site struct {
	Pos    source.Pos
	Word   *Word // the definition that Pos is in
	Caller *Site // the call that Word was inlined at, or nil
}

// NewBlock adds an empty block to f.
func (f *Func) NewBlock() *Block {
	b := &Block{ID: f.blocks}
	f.blocks++
	f.Blocks = append(f.Blocks, b)
	return b
}

// NewValue makes a value of f that is in no block yet.
func (f *Func) NewValue(op Op, class Class, site *Site, args ...*Value) *Value {
	f.values++
	return &Value{ID: f.values - 1, Op: op, Class: class, Site: site, Args: args}
}

// NumValues returns a bound on the IDs of f's values.
func (f *Func) NumValues() int { return f.values }

// NumBlocks returns a bound on the IDs of f's blocks.
func (f *Func) NumBlocks() int { return f.blocks }

// DropOrigins makes a Const of each Addr, for the stages that treat addresses as numbers.
func (f *Func) DropOrigins() {
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Op == Addr {
				v.Op, v.Origin = Const, nil
			}
		}
	}
}
