package ir

import (
	"fmt"
	"slices"
	"strings"
)

// The vector registers that a Kernel may count on.
const (
	VectorBytes        = 16
	MaxKernelRegisters = 22
)

// Kernel is the body of a Func that does iterations of a simple loop in vector
// registers, an iteration in each lane. Only the optimizer makes one.
//
// The Func's first operand is the number of vectors to do, which is not 0. Its
// results are those of the Reduce steps. A lane holds the low bytes of a cell,
// and a step's operation is on numbers of that width.
type Kernel struct {
	Lane    int  // in bytes
	Vectors int  // each step is done on so many before the next step starts
	Down    bool // the iterations go down through memory, and pointers start just above their first element
	Steps   []Step
}

// StepKind says where a step gets its lanes from, or where they go.
type StepKind uint8

// The kinds of step.
const (
	Broadcast StepKind = iota // the operand, in each lane
	Literal                   // Const, in each lane
	Ramp                      // the operand, plus Const for each iteration
	Fetch                     // the elements at the operand, which is a pointer
	Put                       // stores Args[0] there
	Compute                   // Op of Args. A shift's count is Const, and a Select's condition is a flag.

	// Reduce combines Args[0] of all iterations by Op. Narrow lanes count as unsigned
	// unless Signed. Floats start with the operand, and are combined in order.
	Reduce
)

var stepNames = [...]string{"broadcast", "literal", "ramp", "fetch", "put", "compute", "reduce"}

func (k StepKind) String() string { return stepNames[k] }

// Step is one operation of a Kernel.
type Step struct {
	Kind    StepKind
	Op      Op
	Args    []int // earlier steps
	Const   int64
	Class   Class
	Operand int  // among the Func's operands of that class
	Signed  bool // of a Reduce of cells
	Swapped bool // of a Reduce of floats: what it has so far is Op's second operand
}

// IsFixed reports whether s is the same in every iteration.
func (s *Step) IsFixed() bool { return s.Kind == Broadcast || s.Kind == Literal }

// kept returns how many registers s holds from iteration to iteration.
func (k *Kernel) kept(s *Step) int {
	switch {
	case s.IsFixed(), s.Kind == Reduce && s.Class == Float:
		return 1
	case s.Kind == Ramp:
		return 2 // its next lanes, and their stride
	case s.Kind == Reduce:
		return k.Vectors
	}
	return 0
}

// Registers numbers the vector registers. It returns, by step, the first of
// those that it keeps from iteration to iteration and the first of the k.Vectors that
// its lanes go to; and the number in use. A step's lanes may replace its operands'.
func (k *Kernel) Registers() (kept, lanes []int, total int) {
	kept, lanes = make([]int, len(k.Steps)), make([]int, len(k.Steps))
	lastUse := make([]int, len(k.Steps))
	for i := range k.Steps {
		kept[i], total = total, total+k.kept(&k.Steps[i])
		for _, arg := range k.Steps[i].Args {
			lastUse[arg] = i
		}
	}
	var busyUntil []int // by group of registers
	for i, s := range k.Steps {
		if s.IsFixed() || s.Kind == Put || s.Kind == Reduce {
			continue
		}
		group := slices.IndexFunc(busyUntil, func(until int) bool { return until <= i })
		if group < 0 {
			group, busyUntil = len(busyUntil), append(busyUntil, 0)
		}
		lanes[i], busyUntil[group] = total+group*k.Vectors, lastUse[i]
	}
	return kept, lanes, total + len(busyUntil)*k.Vectors
}

func (k *Kernel) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "  %d vectors of %d-byte lanes, down=%v\n", k.Vectors, k.Lane, k.Down)
	for i, s := range k.Steps {
		fmt.Fprintf(&b, "  s%d = %s", i, s.Kind)
		if s.Op != Invalid {
			fmt.Fprint(&b, " ", s.Op)
		}
		for _, arg := range s.Args {
			fmt.Fprintf(&b, " s%d", arg)
		}
		if s.Kind != Literal && s.Kind != Compute && (s.Kind != Reduce || s.Class == Float) {
			fmt.Fprintf(&b, " %c%d", "xr"[s.Class], s.Operand)
		}
		if s.Const != 0 || s.Kind == Literal {
			fmt.Fprint(&b, " ", s.Const)
		}
		if s.Signed {
			b.WriteString(" signed")
		}
		if s.Swapped {
			b.WriteString(" swapped")
		}
		b.WriteByte('\n')
	}
	return b.String()
}
