package isel

import (
	"math"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
	"forthc/regalloc"
)

// A kernel (ir.Kernel) needs no allocation or frame: its operands stay where
// they arrive, and its steps have their vector registers from firstVector on.
// Its main loop does several vectors at a time, and a second does those that
// are left one by one.
const (
	firstVector   = isa.D0 + 8 // the floats arrive below it
	spareVector   = firstVector + ir.MaxKernelRegisters
	scratchVector = spareVector + 1

	vectorsLeft = isa.X0
)

// kernelSelector chooses the instructions of a kernel's steps.
type kernelSelector struct {
	*ir.Kernel
	vectorBuilder
	kept, results []int // by step: see ir.Kernel.Registers
}

// SelectKernel finishes the routine of f, which is a vector kernel, and finds what it clobbers.
func SelectKernel(f *mir.Function) {
	k := &kernelSelector{Kernel: f.Source.Kernel, vectorBuilder: vectorBuilder{lanes: isa.LanesOf(f.Source.Kernel.Lane)}}
	var used int
	k.kept, k.results, used = k.Registers()
	for i := range k.Steps {
		k.prepare(i)
	}
	single, done := f.NewLabel("single"), f.NewLabel("done")
	if k.Vectors > 1 {
		several, rest := f.NewLabel("several"), f.NewLabel("rest")
		k.count(isa.Subs, k.Vectors)
		k.branch(isa.LO, rest)
		k.loop(several, k.Vectors, isa.HS)
		k.label(rest)
		k.count(isa.Adds, k.Vectors)
		k.branch(isa.EQ, done)
	}
	k.loop(single, 1, isa.NE)
	k.label(done)
	k.giveResults()
	k.emit(isa.Instr{Op: isa.Ret})
	f.Lines, f.Adapter, f.Clobbers = k.lines, true, kernelClobbers(f.Source.Sig, used)
}

func kernelClobbers(sig ir.Effect, vectors int) regalloc.RegSet {
	clobbers := spareVector.Set()
	for _, r := range isa.ItemRegs(max(sig.In, sig.Out), sig.FOut) {
		clobbers |= r.Set()
	}
	for v := range isa.Reg(vectors) {
		clobbers |= (firstVector + v).Set()
	}
	return clobbers
}

// keeps returns one of the registers that a step keeps from iteration to iteration.
func (k *kernelSelector) keeps(step, n int) isa.Reg { return firstVector + isa.Reg(k.kept[step]+n) }

// of returns the register that has a step's lanes for one of the vectors in hand.
func (k *kernelSelector) of(step, n int) isa.Reg {
	if k.Steps[step].IsFixed() {
		return k.keeps(step, 0)
	}
	return firstVector + isa.Reg(k.results[step]+n)
}

// prepare sets the registers that a step keeps.
func (k *kernelSelector) prepare(step int) {
	s, v := &k.Steps[step], k.keeps(step, 0)
	switch {
	case s.Kind == ir.Literal:
		k.splat(v, s.Const)
	case s.Class == ir.Float && (s.Kind == ir.Broadcast || s.Kind == ir.Reduce):
		k.emit(isa.Instr{Op: isa.VDupLane, Lanes: isa.D2, D: v, A: isa.D0 + isa.Reg(s.Operand)})
	case s.Kind == ir.Broadcast:
		k.broadcast(v, isa.X0+isa.Reg(s.Operand))
	case s.Kind == ir.Ramp:
		var halves [2]uint64
		for at := 0; at < ir.VectorBytes; at += k.Lane {
			lane := uint64(s.Const*int64(at/k.Lane)) << (64 - 8*k.Lane) >> (64 - 8*k.Lane)
			halves[at/8] |= lane << (at % 8 * 8)
		}
		for i, half := range halves {
			k.emit(isa.Instr{Op: isa.VSetLane, Lanes: isa.D2, D: scratchVector, Imm: int64(i), A: k.number(int64(half))})
		}
		k.broadcast(v, isa.X0+isa.Reg(s.Operand))
		k.compute(ir.Add, k.lanes, v, v, scratchVector)
		k.splat(v+1, s.Const*int64(ir.VectorBytes/k.Lane))
	case s.Kind == ir.Reduce:
		k.splat(v, identity(s.Op))
		for n := 1; n < k.Vectors; n++ {
			k.copy(k.keeps(step, n), v)
		}
	}
}

// identity returns what a reduction by op starts from.
func identity(op ir.Op) int64 {
	switch op {
	case ir.Min: // narrow lanes keep its low bytes
		return math.MaxInt64
	case ir.Max:
		return math.MinInt64
	}
	return 0
}

// loop does the steps on so many vectors, counts them off, and repeats while a condition holds.
func (k *kernelSelector) loop(header string, vectors int, while isa.Cond) {
	k.label(header)
	for i, s := range k.Steps {
		if s.Kind == ir.Fetch || s.Kind == ir.Put {
			k.access(i, vectors)
			continue
		}
		for n := range vectors {
			k.step(i, n)
		}
	}
	k.count(isa.Subs, vectors)
	k.branch(while, header)
}

// count changes the number of vectors that are left, and sets the flags.
func (k *kernelSelector) count(op isa.Op, vectors int) {
	k.emit(isa.Instr{Op: op, D: vectorsLeft, A: vectorsLeft, Imm: int64(vectors)})
}

// step does a step that is no access, on vector n of those in hand.
func (k *kernelSelector) step(step, n int) {
	s := &k.Steps[step]
	var args [3]isa.Reg
	for i, arg := range s.Args {
		args[i] = k.of(arg, n)
	}
	switch to := k.of(step, n); {
	case s.IsFixed():
	case s.Kind == ir.Ramp:
		k.copy(to, k.keeps(step, 0))
		k.compute(ir.Add, k.lanes, k.keeps(step, 0), k.keeps(step, 0), k.keeps(step, 1))
	case s.Kind == ir.Reduce && s.Class == ir.Float:
		k.reduceFloats(s.Op, s.Swapped, k.keeps(step, 0), args[0])
	case s.Kind == ir.Reduce && s.Op == ir.Add && k.Lane < 8:
		k.addWidened(s.Signed, k.keeps(step, n), args[0])
	case s.Kind == ir.Reduce:
		k.combine(s.Op, k.keeps(step, n), args[0])
	case s.Op == ir.Select:
		k.choose(to, args[0], args[1], args[2])
	case s.Op == ir.Shl, s.Op == ir.Shr, s.Op == ir.Sar:
		k.emit(isa.Instr{Op: laneOps[s.Op].op, Lanes: k.lanes, D: to, A: args[0], Imm: s.Const})
	default:
		k.compute(s.Op, k.lanes, to, args[0], args[1])
	}
}

// access loads or stores. A pointer steps up after its last access of the iteration, or down before its first.
func (k *kernelSelector) access(step, vectors int) {
	s, others := &k.Steps[step], k.Steps[step+1:]
	if k.Down {
		others = k.Steps[:step]
	}
	steps := !slices.ContainsFunc(others, func(o ir.Step) bool {
		return (o.Kind == ir.Fetch || o.Kind == ir.Put) && o.Operand == s.Operand
	})
	stride := int64(vectors * ir.VectorBytes)
	for i := 0; i < vectors; i += 2 {
		n := i
		if !k.Down {
			n = max(vectors-2-i, 0)
		}
		in := isa.Instr{A: isa.X0 + isa.Reg(s.Operand), Imm: int64(n * ir.VectorBytes)}
		if steps && n == 0 && k.Down {
			in.Mode, in.Imm = isa.PreIndex, -stride
		} else if steps && n == 0 {
			in.Mode, in.Imm = isa.PostIndex, stride
		}
		switch {
		case s.Kind == ir.Fetch && vectors == 1:
			in.Op, in.D = isa.VLdr, k.of(step, n)
		case s.Kind == ir.Fetch:
			in.Op, in.D, in.E = isa.VLdp, k.of(step, n), k.of(step, n+1)
		case vectors == 1:
			in.Op, in.C = isa.VStr, k.of(s.Args[0], n)
		default:
			in.Op, in.C, in.B = isa.VStp, k.of(s.Args[0], n), k.of(s.Args[0], n+1)
		}
		k.emit(in)
	}
}

// giveResults puts the result of each reduction in its register.
func (k *kernelSelector) giveResults() {
	next := [...]isa.Reg{ir.Cell: isa.X0, ir.Float: isa.D0}
	for i, s := range k.Steps {
		if s.Kind != ir.Reduce {
			continue
		}
		total := k.keeps(i, 0)
		if s.Class == ir.Cell {
			for n := 1; n < k.Vectors; n++ {
				k.combine(s.Op, total, k.keeps(i, n))
			}
			k.reduceLanes(s.Op, total)
		}
		k.emit(isa.Copy(next[s.Class], total, true))
		next[s.Class]++
	}
}
