package regalloc

import "fmt"

// Value indexes Func.Values.
type Value int32

// ValueInfo describes a value.
type ValueInfo struct {
	Class Class
	// Constant values can be rebuilt anywhere, so they are never saved. The
	// instruction that defines one only marks where it may start to live, and
	// gets no register: the allocator asks for the constant where it needs it.
	Constant bool
}

// Func is a function in SSA form.
//
// Its blocks are in reverse postorder, with the blocks of each loop together.
// A block with several successors passes no arguments, and is the only
// predecessor of each.
type Func struct {
	Values []ValueInfo
	Blocks []Block
	Slots  int // set by Allocate: how many spill slots the moves use
}

// Block is a basic block. Its last instruction is its jump or return, and
// defines nothing. If that jump has one target, it has no operands either.
type Block struct {
	Params  []Value
	Instrs  []Instr
	Succs   []int
	Args    []Value // for the parameters of its only successor
	Freq    float64 // how often it runs, above zero
	LoopEnd int     // in a loop's header, the index after the loop's last block; else 0
}

// Instr is an instruction. It reads all of its Uses before it writes anything.
type Instr struct {
	Uses, Defs []Operand
	// Fixed says that the registers of the operands are given, as in a call.
	// Only such an instruction has Clobbers, which include those registers.
	Fixed    bool
	Clobbers RegSet
	Before   []Move // set by Allocate: what to run first, in order
}

// Operand is a value and its register, which Allocate sets unless the instruction is Fixed.
type Operand struct {
	Value Value
	Reg   Reg
}

// Move copies a value. From and To are never both outside the registers.
type Move struct {
	From, To Place
	Value    Value // what To then holds
}

// PlaceKind says what a Place's index counts.
type PlaceKind uint8

// The kinds of place.
const (
	InReg PlaceKind = iota
	InSlot
	Rebuilt // the index is a constant Value
)

// Place is where a value is.
type Place struct {
	Kind  PlaceKind
	Index int32
}

func (p Place) String() string { return fmt.Sprint([...]string{"r", "slot", "const"}[p.Kind], p.Index) }

func inReg(r Reg) Place { return Place{InReg, int32(r)} }

// Allocate gives f's operands their registers and its instructions their moves.
func Allocate(f *Func, t *Target) {
	live := analyze(f)
	webs := coalesce(f, live)
	w := newWalker(f, t, live, makePlan(f, t, live, webs), assignSlots(f, webs))
	for b := range f.Blocks {
		w.walk(b)
	}
	for b := range f.Blocks {
		w.reconcile(b)
	}
	w.placeSaves()
	renumberSlots(f)
}
