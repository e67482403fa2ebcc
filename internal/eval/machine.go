package eval

import (
	"slices"

	"forthc/internal/escape"
	"forthc/internal/graph"
	"forthc/internal/space"
	"forthc/ir"
)

// The limits of nesting at build time.
const (
	maxFrames = 1 << 19
	maxRuns   = 10000 // of CATCH, and of hooks that run code
)

// Buffers is where address locals live at build time.
var Buffers = ir.Range{Addr: ir.StackBase, Size: 64 << 20}

const (
	unsupported = -21
	slowSteps   = 4
	hookSteps   = 100

	// returnMark, plus the number of frames under a word, stands for its return address.
	returnMark = 0x7e7e_7e7e_0000_0000
)

// Machine is the state of the program at build time.
type Machine struct {
	Data, Floats Stack
	Memory       Memory
	Output       []byte // what was printed

	// Steps is how many more operations may run. When it is spent, Refuel is
	// called, and either adds to it or stops the run.
	Steps  int64
	Refuel func()

	// Shaped is set when code shapes the program.
	Shaped bool

	// Suspended counts the words that are being run by other means than the machine, and have more to do.
	Suspended int

	space   *space.Space
	escaped *escape.Set
	spans   graph.Set[ir.Range] // those whose objects have escaped

	routines map[*ir.Word]*routine
	frames   []frame
	returns  []ir.Item
	locals   []ir.Item
	buffers  uint64 // the bytes of Buffers in use
	catches  int
	runs     int
}

// Hook is the build-time side of a word, written in Go.
type Hook struct {
	Run    func()
	Shapes bool
	Kind   HookKind

	// Ready stops the run if Run would lack an operand. Nothing has shaped by then. It may be nil.
	Ready func()
}

// HookKind says how a hook shapes the program.
type HookKind uint8

// The kinds.
const (
	Compiles HookKind = iota // or does anything else that leaves the place in the source alone
	Parses
	Defines // it parses a name, unless one has been given
	Names   // it gives that name
	Searches
	Nests // it interprets a source of its own
)

type frame struct {
	routine *routine
	pc      int
	locals  int
	buffers uint64
}

// New returns a machine with empty stacks, whose memory is laid out by sp.
func New(sp *space.Space) *Machine {
	m := &Machine{space: sp, routines: map[*ir.Word]*routine{}}
	m.Data = Stack{machine: m, underflow: ir.StackUnderflow}
	m.Floats = Stack{machine: m, underflow: ir.FloatUnderflow}
	m.Memory = Memory{machine: m}
	m.escaped = escape.NewSet(&m.Memory)
	m.Refuel = func() { m.Raise(&Stop{Reason: OutOfSteps}) }
	return m
}

// SetHook makes hook run in place of w's code.
func (m *Machine) SetHook(w *ir.Word, hook *Hook) { m.routine(w).hook = hook }

// HookOf returns w's hook, or nil.
func (m *Machine) HookOf(w *ir.Word) *Hook {
	if r := m.routines[w]; r != nil {
		return r.hook
	}
	return nil
}

// Catching reports whether a CATCH is waiting for the code that runs now.
func (m *Machine) Catching() bool { return m.catches > 0 }

// Pinned reports whether the words that are running hold state that only the
// build has: a CATCH that waits, or the memory of address locals.
func (m *Machine) Pinned() bool { return m.catches > 0 || m.buffers > 0 }

// Waiting returns the number of words that are running, and have more to do than to return.
func (m *Machine) Waiting() int {
	n := m.Suspended
	for _, f := range m.frames {
		if f.routine.code[f.pc].op != ir.Exit {
			n++
		}
	}
	return n
}

// Stack returns the stack that holds a class of items.
func (m *Machine) Stack(class ir.Class) *Stack {
	return [...]*Stack{ir.Cell: &m.Data, ir.Float: &m.Floats}[class]
}

// Spend counts n steps.
func (m *Machine) Spend(n int64) {
	for m.Steps -= n; m.Steps < 0; {
		m.Refuel()
	}
}

// Call runs w to its end.
func (m *Machine) Call(w *ir.Word) { m.run(m.routine(w)) }

// Execute runs the word of a token to its end.
func (m *Machine) Execute(xt uint64) { m.run(m.resolve(xt)) }

// resolve finds what xt runs, and pushes the bodies of closures on the way.
func (m *Machine) resolve(xt uint64) *routine {
	for {
		token := m.space.TokenAt(xt)
		if token == nil {
			m.Throw(ir.InvalidAddress)
		}
		if token.Word != nil {
			return m.routine(token.Word)
		}
		m.Data.PushItem(m.Memory.Fetch(xt + ir.TokenBody))
		xt = m.Memory.Fetch(xt + ir.TokenAction).Bits
	}
}

func (m *Machine) run(r *routine) {
	if m.runs++; m.runs > maxRuns {
		m.Exceed("CATCH and the text interpreter nest over %d deep at build time", maxRuns)
	}
	base := len(m.frames)
	m.enter(r)
	for len(m.frames) > base {
		m.step(m.spin(), base)
	}
	m.runs--
}

func (m *Machine) enter(r *routine) {
	if r.hook != nil {
		m.Spend(hookSteps)
		if r.hook.Ready != nil && !m.Shaped {
			r.hook.Ready()
		}
		m.Shaped = m.Shaped || r.hook.Shapes
		r.hook.Run()
		return
	}
	if r.code == nil {
		m.prepare(r)
	}
	if len(m.frames) >= maxFrames || len(m.locals) > 16*MaxStackItems || m.buffers+r.buffers > Buffers.Size {
		m.Exceed("return stack overflow: calls nest too deep at build time")
	}
	if r.pushesReturn {
		m.pushReturn(ir.Number(returnMark + uint64(len(m.frames))))
	}
	m.frames = append(m.frames, frame{routine: r, locals: len(m.locals), buffers: m.buffers})
	if n := len(r.word.Locals); n > 0 {
		m.locals = append(m.locals, make([]ir.Item, n)...)
	}
	if r.buffers > 0 { // what earlier words left there holds no addresses
		m.Memory.dropOrigins(ir.Range{Addr: Buffers.Addr + m.buffers, Size: r.buffers})
	}
	m.buffers += r.buffers
}

// leave returns to where the top of the return stack says, which after RDROP
// is further out than the caller.
func (m *Machine) leave(base int) {
	depth := uint64(len(m.frames) - 1)
	if r := m.frames[depth].routine; r.popsReturn {
		to := m.popReturn().Bits - returnMark
		if to > depth || to < uint64(base) {
			m.Exceed("%s leaves the return stack unbalanced", r.word.Name)
		}
		for depth > to {
			if depth--; m.frames[depth].routine.word.Epilogue > 0 {
				m.runEpilogue(depth, to)
				return
			}
		}
	}
	f := &m.frames[depth]
	m.frames, m.locals, m.buffers = m.frames[:depth], m.locals[:f.locals], f.buffers
}

// runEpilogue has a word that is being left push its results, and then go on leaving.
func (m *Machine) runEpilogue(depth, to uint64) {
	f, inner := &m.frames[depth], &m.frames[depth+1]
	m.frames, m.locals, m.buffers = m.frames[:depth+1], m.locals[:inner.locals], inner.buffers
	w := f.routine.word
	f.pc = slices.IndexFunc(f.routine.code, func(in instr) bool { return int(in.source) >= len(w.Code)-1-w.Epilogue })
	m.pushReturn(ir.Number(returnMark + to))
}

func (m *Machine) pushReturn(x ir.Item) {
	if len(m.returns) >= 2*MaxStackItems {
		m.Exceed("return stack overflow at build time")
	}
	m.returns = append(m.returns, x)
}

func (m *Machine) popReturn() ir.Item {
	x := m.topReturns(1)[0]
	m.returns = m.returns[:len(m.returns)-1]
	return x
}

func (m *Machine) topReturns(n int) []ir.Item {
	if n > len(m.returns) {
		m.Throw(ir.ReturnUnderflow)
	}
	return m.returns[len(m.returns)-n:]
}

func (m *Machine) catch() {
	xt := m.Data.Pop()
	cells, floats := m.Data.depth, m.Floats.depth
	stop := m.Try(func() {
		m.catches++
		m.Execute(xt)
		m.catches--
	})
	if stop == nil {
		m.Data.Push(0)
		return
	}
	if stop.Reason != Thrown {
		panic(stop)
	}
	m.Spend(hookSteps)
	m.Data.resize(cells)
	m.Floats.resize(floats)
	m.Data.Push(uint64(stop.Code))
}
