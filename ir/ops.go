package ir

import (
	"math"
	"math/bits"
)

// Op names a row of the table of operations.
type Op uint8

// The operations. The table below says what each takes and gives.
const (
	Invalid Op = iota

	// Both forms.
	Const  // the number in Arg
	Addr   // the address in Arg, whose origin is Origin
	FConst // the float whose bits are in Arg
	Call
	Add
	Sub
	Mul
	Div // floored; like the other divisions, x/0 is 0 and x mod 0 is x
	Mod
	SDiv // truncated
	UDiv
	SMulHigh
	UMulHigh
	And
	Or
	Xor
	Neg
	Not
	Shl // shifts take their count modulo 64
	Shr
	Sar
	Clz
	PopCount
	Min
	Max
	Eq // comparisons give Forth flags: all bits set, or none
	Ne
	Lt
	Le
	Gt
	Ge
	ULt
	ULe
	UGt
	UGe
	FAdd
	FSub
	FMul
	FDiv
	FMulAdd // a*b+c, rounded once; only ever written by hand
	FNeg
	FAbs
	FSqrt
	FFloor
	FRound
	FTrunc
	FEq
	FNe
	FLt
	FLe
	FGt
	FGe
	IntToFloat
	FloatToInt // truncates and saturates; NaN gives 0
	FloatToBits
	BitsToFloat
	FloatToSingle // the 32 bits of the nearest single
	SingleToFloat
	Load8 // loads extend with zeros, and need no alignment
	Load16
	Load32
	Load64
	FLoad
	Store8
	Store16
	Store32
	Store64
	FStore
	Move     // ( from to u -- ) the ranges may overlap
	Fill     // ( addr u char -- )
	Mismatch // ( a1 a2 u -- n ) the first offset at which they differ, or u
	FindByte // ( addr u char -- n ) the first offset that holds char, or u
	Syscall  // ( x0 x1 x2 x3 x4 x5 number -- result )
	EntrySP  // ( -- addr ) where the kernel left argc, argv and the environment
	Closure  // ( -- addr ) the code field of a closure token
	Linkage  // ( -- addr ) the table of the routines that serve machine code made at run time
	Backtrace
	Throw // ( n -- ) never returns; n is not 0
	Execute
	Catch // ( i*x xt -- j*x 0 | i*x n )
	Depth
	FDepth
	Pick
	FPick
	Roll
	SPFetch
	SPStore
	FPFetch
	FPStore
	RPFetch // the part of the return stack that is in memory holds no return addresses
	RPStore
	LPFetch

	// Stack code only.
	Dup
	Drop
	Swap
	Over
	Rot
	FDup
	FDrop
	FSwap
	FOver
	FRot
	ToR
	FromR
	RPick     // copies item Arg of the return stack: I is 0, J is 2
	LocalGet  // Arg indexes Word.Locals, whose Class gives the stack
	LocalSet  //
	LocalAddr //
	Label     // Arg numbers the label within its word
	Jump
	JumpZero
	Loop     // ( R: limit i -- limit i+1 ) jumps to label Arg unless i+1 is limit
	PlusLoop // ( n -- ) ( R: limit i -- limit i+n ) jumps unless i crossed from limit-1 to limit, either way
	Exit
	Dispatch // ( xt -- xt xt ) starts the code that took the place of the EXECUTE or CATCH with the number Arg
	Assume   // does nothing; effect inference puts it where it knows the depths better than the code shows

	// SSA only.
	Param       // a parameter of a block
	Result      // result Const of the call Args[0]
	Select      // Args[1] if Args[0] is not zero, else Args[2]
	SlotAddr    // x9 plus the offset of Func.Slots[Const]
	StackLoad   // the item Const places below the top of Stack, in memory; may fault
	StackStore  // stores Args[0] there; Const may be negative, ahead of a StackAdjust
	StackAdjust // pops Const items from Stack in memory, or pushes if negative

	// Only while a pass edits SSA. The cleanup after the pass removes them.
	Forward // a value that was replaced: its uses stand for Args[0]
	VarGet  // the value of the SSA updater's variable Const
	VarSet  // assigns Args[0] to it

	opCount
)

// Traits are facts about an operation that passes rely on.
type Traits uint8

// The traits.
const (
	Commutes Traits = 1 << iota
	Reads           // reads memory
	Writes          // writes memory
	External        // depends on the running process, so the evaluator cannot run it
	Varies          // needs the data and float stacks wholly in memory
)

// OpInfo is one row of the table of operations.
type OpInfo struct {
	Name string // in printed IR
	Word string // the Forth word that compiles to it; those in parentheses are private to the library

	// In and Out have a letter for each operand and result, deepest first:
	// x for a cell and r for a float.
	In, Out string
	Traits  Traits

	// Fold computes a pure operation. Floats are passed as their bits.
	Fold func(a, b, c uint64) uint64
	// Shuffle gives, for each result of a stack shuffle, the operand that it copies.
	Shuffle []int
	// Size is the number of bytes that a load or a store moves.
	Size int
}

// Info returns op's row.
func (op Op) Info() *OpInfo { return &ops[op] }

func (op Op) String() string { return ops[op].Name }

// Has reports whether op has any of the traits.
func (op Op) Has(t Traits) bool { return ops[op].Traits&t != 0 }

// InSSA reports whether op may stand in a Func between passes.
func (op Op) InSSA() bool { return op > Invalid && op < Dup || op >= Param && op < Forward }

// Ops returns every operation.
func Ops() []Op {
	all := make([]Op, 0, opCount)
	for op := Invalid + 1; op < opCount; op++ {
		all = append(all, op)
	}
	return all
}

var ops = [opCount]OpInfo{
	Invalid: {Name: "invalid"},
	Const:   {Name: "const", Out: "x"},
	Addr:    {Name: "addr", Out: "x"},
	FConst:  {Name: "fconst", Out: "r"},
	Call:    {Name: "call", Traits: Reads | Writes},

	Add:      pure("add", "+", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return a + b }),
	Sub:      pure("sub", "-", "xx", "x", 0, func(a, b, _ uint64) uint64 { return a - b }),
	Mul:      pure("mul", "*", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return a * b }),
	Div:      pure("div", "(div)", "xx", "x", 0, flooredDiv),
	Mod:      pure("mod", "(mod)", "xx", "x", 0, func(a, b, _ uint64) uint64 { return a - b*flooredDiv(a, b, 0) }),
	SDiv:     pure("sdiv", "(sdiv)", "xx", "x", 0, truncatedDiv),
	UDiv:     pure("udiv", "(udiv)", "xx", "x", 0, unsignedDiv),
	SMulHigh: pure("smulh", "(smulh)", "xx", "x", Commutes, signedMulHigh),
	UMulHigh: pure("umulh", "(umulh)", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { hi, _ := bits.Mul64(a, b); return hi }),
	And:      pure("and", "and", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return a & b }),
	Or:       pure("or", "or", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return a | b }),
	Xor:      pure("xor", "xor", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return a ^ b }),
	Neg:      pure("neg", "negate", "x", "x", 0, func(a, _, _ uint64) uint64 { return -a }),
	Not:      pure("not", "invert", "x", "x", 0, func(a, _, _ uint64) uint64 { return ^a }),
	Shl:      pure("shl", "lshift", "xx", "x", 0, func(a, b, _ uint64) uint64 { return a << (b & 63) }),
	Shr:      pure("shr", "rshift", "xx", "x", 0, func(a, b, _ uint64) uint64 { return a >> (b & 63) }),
	Sar:      pure("sar", "arshift", "xx", "x", 0, func(a, b, _ uint64) uint64 { return uint64(int64(a) >> (b & 63)) }),
	Clz:      pure("clz", "(clz)", "x", "x", 0, func(a, _, _ uint64) uint64 { return uint64(bits.LeadingZeros64(a)) }),
	PopCount: pure("popcount", "(popcount)", "x", "x", 0, func(a, _, _ uint64) uint64 { return uint64(bits.OnesCount64(a)) }),
	Min:      pure("min", "min", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return uint64(min(int64(a), int64(b))) }),
	Max:      pure("max", "max", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return uint64(max(int64(a), int64(b))) }),

	Eq:  pure("eq", "=", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return Flag(a == b) }),
	Ne:  pure("ne", "<>", "xx", "x", Commutes, func(a, b, _ uint64) uint64 { return Flag(a != b) }),
	Lt:  pure("lt", "<", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(int64(a) < int64(b)) }),
	Le:  pure("le", "<=", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(int64(a) <= int64(b)) }),
	Gt:  pure("gt", ">", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(int64(a) > int64(b)) }),
	Ge:  pure("ge", ">=", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(int64(a) >= int64(b)) }),
	ULt: pure("ult", "u<", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(a < b) }),
	ULe: pure("ule", "u<=", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(a <= b) }),
	UGt: pure("ugt", "u>", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(a > b) }),
	UGe: pure("uge", "u>=", "xx", "x", 0, func(a, b, _ uint64) uint64 { return Flag(a >= b) }),

	// Float addition and multiplication do not commute: the first NaN wins.
	FAdd:    floatBinary("fadd", "f+", func(a, b float64) float64 { return a + b }),
	FSub:    floatBinary("fsub", "f-", func(a, b float64) float64 { return a - b }),
	FMul:    floatBinary("fmul", "f*", func(a, b float64) float64 { return a * b }),
	FDiv:    floatBinary("fdiv", "f/", func(a, b float64) float64 { return a / b }),
	FMulAdd: pure("fmadd", "(fma)", "rrr", "r", 0, fusedMulAdd),
	FNeg:    pure("fneg", "fnegate", "r", "r", 0, func(a, _, _ uint64) uint64 { return a ^ signBit }),
	FAbs:    pure("fabs", "fabs", "r", "r", 0, func(a, _, _ uint64) uint64 { return a &^ signBit }),
	FSqrt:   floatUnary("fsqrt", "fsqrt", math.Sqrt),
	FFloor:  floatUnary("ffloor", "floor", math.Floor),
	FRound:  floatUnary("fround", "fround", math.RoundToEven),
	FTrunc:  floatUnary("ftrunc", "ftrunc", math.Trunc),
	FEq:     floatCompare("feq", "f=", func(a, b float64) bool { return a == b }),
	FNe:     floatCompare("fne", "f<>", func(a, b float64) bool { return a != b }),
	FLt:     floatCompare("flt", "f<", func(a, b float64) bool { return a < b }),
	FLe:     floatCompare("fle", "f<=", func(a, b float64) bool { return a <= b }),
	FGt:     floatCompare("fgt", "f>", func(a, b float64) bool { return a > b }),
	FGe:     floatCompare("fge", "f>=", func(a, b float64) bool { return a >= b }),

	IntToFloat:    pure("itof", "s>f", "x", "r", 0, func(a, _, _ uint64) uint64 { return math.Float64bits(float64(int64(a))) }),
	FloatToInt:    pure("ftoi", "f>s", "r", "x", 0, floatToInt),
	FloatToBits:   pure("fbits", "(f>bits)", "r", "x", 0, func(a, _, _ uint64) uint64 { return a }),
	BitsToFloat:   pure("bitsf", "(bits>f)", "x", "r", 0, func(a, _, _ uint64) uint64 { return a }),
	FloatToSingle: pure("fsingle", "(f>single)", "r", "x", 0, floatToSingle),
	SingleToFloat: pure("singlef", "(single>f)", "x", "r", 0, singleToFloat),

	Load8:    {Name: "load8", Word: "c@", In: "x", Out: "x", Traits: Reads, Size: 1},
	Load16:   {Name: "load16", Word: "w@", In: "x", Out: "x", Traits: Reads, Size: 2},
	Load32:   {Name: "load32", Word: "l@", In: "x", Out: "x", Traits: Reads, Size: 4},
	Load64:   {Name: "load", Word: "@", In: "x", Out: "x", Traits: Reads, Size: 8},
	FLoad:    {Name: "fload", Word: "f@", In: "x", Out: "r", Traits: Reads, Size: 8},
	Store8:   {Name: "store8", Word: "c!", In: "xx", Traits: Writes, Size: 1},
	Store16:  {Name: "store16", Word: "w!", In: "xx", Traits: Writes, Size: 2},
	Store32:  {Name: "store32", Word: "l!", In: "xx", Traits: Writes, Size: 4},
	Store64:  {Name: "store", Word: "!", In: "xx", Traits: Writes, Size: 8},
	FStore:   {Name: "fstore", Word: "f!", In: "rx", Traits: Writes, Size: 8},
	Move:     {Name: "move", Word: "move", In: "xxx", Traits: Reads | Writes},
	Fill:     {Name: "fill", Word: "fill", In: "xxx", Traits: Writes},
	Mismatch: {Name: "mismatch", Word: "(mismatch)", In: "xxx", Out: "x", Traits: Reads},
	FindByte: {Name: "findbyte", Word: "(find-byte)", In: "xxx", Out: "x", Traits: Reads},

	Syscall:   {Name: "syscall", Word: "(syscall)", In: "xxxxxxx", Out: "x", Traits: Reads | Writes | External},
	EntrySP:   {Name: "entrysp", Word: "(entry-sp)", Out: "x", Traits: External},
	Closure:   {Name: "closure", Word: "(closure)", Out: "x", Traits: External},
	Linkage:   {Name: "linkage", Word: "(linkage)", Out: "x", Traits: External},
	Backtrace: {Name: "backtrace", Word: "(backtrace)", Traits: Writes | External},
	Throw:     {Name: "throw", Word: "(throw)", In: "x", Traits: Reads},
	Execute:   {Name: "execute", Word: "execute", In: "x", Traits: Reads | Writes | Varies},
	Catch:     {Name: "catch", Word: "catch", In: "x", Out: "x", Traits: Reads | Writes | Varies},
	Depth:     {Name: "depth", Word: "depth", Out: "x", Traits: Varies},
	FDepth:    {Name: "fdepth", Word: "fdepth", Out: "x", Traits: Varies},
	Pick:      {Name: "pick", Word: "pick", In: "x", Out: "x", Traits: Varies},
	FPick:     {Name: "fpick", Word: "fpick", In: "x", Out: "r", Traits: Varies},
	Roll:      {Name: "roll", Word: "roll", In: "x", Traits: Varies},
	SPFetch:   {Name: "spfetch", Word: "sp@", Out: "x", Traits: External | Varies},
	SPStore:   {Name: "spstore", Word: "sp!", In: "x", Traits: External | Varies},
	FPFetch:   {Name: "fpfetch", Word: "fp@", Out: "x", Traits: External | Varies},
	FPStore:   {Name: "fpstore", Word: "fp!", In: "x", Traits: External | Varies},
	RPFetch:   {Name: "rpfetch", Word: "(rp@)", Out: "x", Traits: Reads | External},
	RPStore:   {Name: "rpstore", Word: "(rp!)", In: "x", Traits: Writes | External},
	LPFetch:   {Name: "lpfetch", Word: "lp@", Out: "x", Traits: Reads | External},

	Dup:   {Name: "dup", Word: "dup", In: "x", Out: "xx", Shuffle: []int{0, 0}},
	Drop:  {Name: "drop", Word: "drop", In: "x", Shuffle: []int{}},
	Swap:  {Name: "swap", Word: "swap", In: "xx", Out: "xx", Shuffle: []int{1, 0}},
	Over:  {Name: "over", Word: "over", In: "xx", Out: "xxx", Shuffle: []int{0, 1, 0}},
	Rot:   {Name: "rot", Word: "rot", In: "xxx", Out: "xxx", Shuffle: []int{1, 2, 0}},
	FDup:  {Name: "fdup", Word: "fdup", In: "r", Out: "rr", Shuffle: []int{0, 0}},
	FDrop: {Name: "fdrop", Word: "fdrop", In: "r", Shuffle: []int{}},
	FSwap: {Name: "fswap", Word: "fswap", In: "rr", Out: "rr", Shuffle: []int{1, 0}},
	FOver: {Name: "fover", Word: "fover", In: "rr", Out: "rrr", Shuffle: []int{0, 1, 0}},
	FRot:  {Name: "frot", Word: "frot", In: "rrr", Out: "rrr", Shuffle: []int{1, 2, 0}},

	ToR:       {Name: "tor", Word: ">r", In: "x"},
	FromR:     {Name: "fromr", Word: "r>", Out: "x"},
	RPick:     {Name: "rpick", Word: "r@", Out: "x"},
	LocalGet:  {Name: "get"},
	LocalSet:  {Name: "set"},
	LocalAddr: {Name: "local", Out: "x"},
	Label:     {Name: "label"},
	Jump:      {Name: "jump"},
	JumpZero:  {Name: "jumpzero", In: "x"},
	Loop:      {Name: "loop"},
	PlusLoop:  {Name: "plusloop", In: "x"},
	Exit:      {Name: "exit"},
	Dispatch:  {Name: "dispatch", In: "x", Out: "xx", Shuffle: []int{0, 0}},
	Assume:    {Name: "assume"},

	Param:       {Name: "param"},
	Result:      {Name: "result"},
	Select:      {Name: "select"},
	SlotAddr:    {Name: "slot", Out: "x"},
	StackLoad:   {Name: "stackload"},
	StackStore:  {Name: "stackstore"},
	StackAdjust: {Name: "stackadjust"},

	Forward: {Name: "forward"},
	VarGet:  {Name: "varget"},
	VarSet:  {Name: "varset"},
}

func pure(name, word, in, out string, traits Traits, fold func(a, b, c uint64) uint64) OpInfo {
	return OpInfo{Name: name, Word: word, In: in, Out: out, Traits: traits, Fold: fold}
}

// IsJump reports whether op may go to the label in its Arg.
func (op Op) IsJump() bool { return op == Jump || op == JumpZero || op == Loop || op == PlusLoop }

// HasLabel reports whether the Arg of op is a label.
func (op Op) HasLabel() bool { return op == Label || op.IsJump() }
