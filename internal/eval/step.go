package eval

import "forthc/ir"

// spin runs the current word for as long as its operations are simple ones
// that cannot stop. It returns the first that is not, with the frame past it.
func (m *Machine) spin() *instr {
	f := &m.frames[len(m.frames)-1]
	code, pc, steps := f.routine.code, f.pc, m.Steps
	s, n := m.Data.items, m.Data.depth
	for {
		in := &code[pc]
		pc++
		if steps--; steps < 0 || n-int(in.pops) < m.Data.low || n >= len(s) {
			f.pc, m.Steps, m.Data.depth = pc, steps, n
			m.Spend(0)
			m.Data.require(int(in.pops))
			m.Data.reserve(1)
			s, steps = m.Data.items, m.Steps
		}
		switch in.op {
		case ir.Const, ir.Addr:
			s[n] = ir.Item{Bits: uint64(in.arg), Origin: in.origin}
			n++
		case ir.Dup:
			s[n] = s[n-1]
			n++
		case ir.Over:
			s[n] = s[n-2]
			n++
		case ir.Drop:
			n--
		case ir.Swap:
			s[n-2], s[n-1] = s[n-1], s[n-2]
		case ir.Rot:
			s[n-3], s[n-2], s[n-1] = s[n-2], s[n-1], s[n-3]
		case ir.LocalGet:
			s[n] = m.locals[f.locals+int(in.arg)]
			n++
		case ir.LocalSet:
			n--
			m.locals[f.locals+int(in.arg)] = s[n]
		case ir.Jump:
			pc = int(in.arg)
		case ir.JumpZero:
			if n--; s[n].Bits == 0 {
				pc = int(in.arg)
			}
		case ir.Add:
			n--
			if x, y := &s[n-1], s[n]; y.Origin == nil {
				x.Bits += y.Bits
			} else if x.Origin == nil {
				*x = y.Plus(x.Bits)
			} else {
				*x = m.derive(ir.Add, *x, y, x.Bits+y.Bits)
			}
		case ir.Load64:
			x, ok := m.Memory.quickFetch(s[n-1].Bits)
			if !ok || strays(s[n-1]) {
				return m.pause(f, in, pc, steps, n)
			}
			s[n-1] = x
		case ir.Load8:
			p := m.Memory.quickPage(s[n-1].Bits, 1)
			if p == nil || strays(s[n-1]) {
				return m.pause(f, in, pc, steps, n)
			}
			s[n-1] = ir.Number(uint64(p.data[s[n-1].Bits%PageSize]))
		case ir.RPick:
			at := len(m.returns) - 1 - int(in.arg)
			if at < 0 {
				return m.pause(f, in, pc, steps, n)
			}
			s[n] = m.returns[at]
			n++
		case ir.Loop:
			top := len(m.returns) - 1
			if top < 1 {
				return m.pause(f, in, pc, steps, n)
			}
			if m.returns[top].Bits++; m.returns[top].Bits != m.returns[top-1].Bits {
				pc = int(in.arg)
			}
		default:
			if fold := cellFolds[in.op]; fold != nil && in.pops == 2 {
				n--
				if x, y := &s[n-1], s[n]; x.Origin == nil && y.Origin == nil {
					x.Bits = fold(x.Bits, y.Bits, 0)
				} else {
					*x = m.derive(in.op, *x, y, fold(x.Bits, y.Bits, 0))
				}
				continue
			}
			return m.pause(f, in, pc, steps, n)
		}
	}
}

// pause puts back what spin keeps in variables. An operation that it passes
// over takes several times as long as the others, and counts as much.
func (m *Machine) pause(f *frame, in *instr, pc int, steps int64, depth int) *instr {
	f.pc, m.Steps, m.Data.depth = pc, steps-slowSteps, depth
	return in
}

// cellFolds holds the functions of the pure operations that only involve cells.
var cellFolds = func() (folds [256]func(a, b, c uint64) uint64) {
	for _, op := range ir.Ops() {
		if info := op.Info(); info.In == "xx" && info.Out == "x" {
			folds[op] = info.Fold
		}
	}
	return folds
}()

// step runs an operation that spin has passed over.
func (m *Machine) step(in *instr, base int) {
	f, data := &m.frames[len(m.frames)-1], &m.Data
	switch in.op {
	case ir.Load64:
		data.PushItem(m.Memory.Fetch(m.place(data.PopItem(), 8)))
	case ir.Store8, ir.Store16, ir.Store32, ir.Store64:
		addr, size := data.PopItem(), in.op.Info().Size
		m.Memory.Store(m.place(addr, uint64(size)), size, data.PopItem())
	case ir.Call:
		m.enter(in.callee)
	case ir.Exit:
		m.leave(base)
	case ir.Execute:
		m.enter(m.resolve(data.Pop()))
	case ir.Catch:
		m.catch()
	case ir.Throw:
		m.Throw(int64(m.PopNumber()))
	case ir.ToR:
		m.pushReturn(data.PopItem())
	case ir.FromR:
		data.PushItem(m.popReturn())
	case ir.RPick:
		data.PushItem(m.topReturns(int(in.arg) + 1)[0])
	case ir.Loop:
		m.loop(f, in, 1)
	case ir.PlusLoop:
		m.loop(f, in, m.PopNumber())
	case ir.LocalAddr:
		data.Push(Buffers.Addr + f.buffers + f.routine.offsets[in.arg])
	case floatGet:
		m.Floats.PushItem(m.locals[f.locals+int(in.arg)])
	case floatSet:
		m.locals[f.locals+int(in.arg)] = m.Floats.PopItem()
	case ir.FConst:
		m.Floats.Push(uint64(in.arg))
	case ir.Depth:
		data.Push(data.size())
	case ir.FDepth:
		data.Push(m.Floats.size())
	case ir.Pick:
		data.PushItem(data.top(data.Pop())[0])
	case ir.FPick:
		m.Floats.PushItem(m.Floats.top(data.Pop())[0])
	case ir.Roll:
		items := data.top(data.Pop())
		m.Spend(int64(len(items) / 8))
		deepest := items[0]
		items[copy(items, items[1:])] = deepest
	case ir.Move, ir.Fill, ir.Mismatch, ir.FindByte:
		m.bulk(in.op)
	default:
		m.operate(in.op)
	}
}

// loop steps a DO loop.
func (m *Machine) loop(f *frame, in *instr, by uint64) {
	state := m.topReturns(2)
	if LoopGoesOn(state[0].Bits, state[1].Bits, by) {
		f.pc = int(in.arg)
	}
	state[1].Bits += by
}

// LoopGoesOn reports whether a DO loop goes on after a step. It ends when the distance
// from the limit to the index, offset by half the range, overflows.
func LoopGoesOn(limit, index, by uint64) bool {
	distance := index - limit
	return int64((distance^(distance+by))&(distance^by)) >= 0
}

// operate runs an operation that its row of the table describes in full.
func (m *Machine) operate(op ir.Op) {
	info := op.Info()
	if info.Traits&ir.External != 0 {
		m.Need(Input, "input")
	}
	var args [3]ir.Item
	for i := len(info.In) - 1; i >= 0; i-- {
		args[i] = m.stack(info.In[i]).PopItem()
	}
	switch {
	case info.Fold != nil:
		m.stack(info.Out[0]).Push(info.Fold(m.number(args[0]), args[1].Bits, args[2].Bits))
	case info.Shuffle != nil:
		for _, i := range info.Shuffle {
			m.stack(info.In[i]).PushItem(args[i])
		}
	case info.Traits&ir.Writes != 0:
		m.Memory.Store(m.place(args[1], uint64(info.Size)), info.Size, args[0])
	default:
		m.stack(info.Out[0]).Push(m.Memory.Load(m.place(args[0], uint64(info.Size)), info.Size))
	}
}

func (m *Machine) stack(letter byte) *Stack { return m.Stack(ir.ClassOf(letter)) }
