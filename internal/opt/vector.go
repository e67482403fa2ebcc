package opt

import (
	"math"
	"math/bits"
	"slices"

	"forthc/ir"
)

// A counted loop of one block, whose accesses all step through elements of one
// size, can do a round in each lane of a vector. That part becomes a kernel,
// which is called ahead of the loop:
//
//	if there are enough rounds, and no access would overtake another
//		call the kernel for as many whole vectors as there are
//	the loop, for the rounds that are left
//
// Floats are totalled in the loop's order, so every result keeps its bits.

const (
	maxKernels      = 32 // in one word
	maxKernelValues = 64 // of the loop
	maxKernelSteps  = 96
	maxKernelRound  = 48 // steps times vectors, where there is more than one vector
)

// addKernels puts in the module the kernels that Vectorize has made.
func addKernels(m *module) {
	for _, w := range m.words {
		for _, v := range w.values() {
			if isCall(v) && m.callee(v) == nil {
				m.add(v.Callee)
			}
		}
	}
}

// vectorizeLoops gives a kernel to each loop of f that gains by one.
func (w *word) vectorizeLoops(objects *objects, caught funcSet) bool {
	if w.Word.Library || len(w.graph().findLoops()) == 0 {
		return false
	}
	tried := map[*ir.Block]bool{}
	for range maxKernels {
		loops, homes := w.tidyLoops(), w.homes()
		if !slices.ContainsFunc(loops, func(l *loop) bool {
			fresh := !tried[l.head]
			tried[l.head] = true
			return fresh && w.vectorizeLoop(l, homes, caught.has(w))
		}) {
			break
		}
		w.clean(objects)
	}
	return true // tidyLoops has added blocks
}

// vectorLoop is a loop on its way to having a kernel.
type vectorLoop struct {
	laner
	loop     *loop
	caught   bool // a CATCH may be waiting while it runs
	counter  counter
	limit    *ir.Value
	pointers map[int]linear // the address in the first round, by operand
	gaps     []linear       // none of these may be above 0 and within the bytes that a step covers
	totals   []int          // the parameter of each Reduce step
}

func (w *word) vectorizeLoop(l *loop, homes []*ir.Block, caught bool) bool {
	if len(l.blocks) > 1 || len(l.head.Values) > maxKernelValues || l.head.Cold {
		return false
	}
	n := &vectorLoop{loop: l, caught: caught, pointers: map[int]linear{}, laner: laner{
		word: w, counters: l.counters(homes), steps: map[*ir.Value]int{},
		varies: func(v *ir.Value) bool { return !l.isInvariant(v, homes) },
	}}
	if n.counter, n.limit = w.countedBy(l, homes); n.limit == nil || n.counter.step.Op != ir.Const {
		return false
	}
	if _, even := exponent(max(n.counter.step.Const, -n.counter.step.Const)); !even || !n.translateRound() || !n.chooseVectors() {
		return false
	}
	least := n.leastRounds()
	if count := knownRounds(n.counter, n.limit); least == 0 || count > 0 && count < least {
		return false
	}
	n.callKernel(least)
	return true
}

// translateRound makes the kernel's steps, and reports whether it could.
func (n *vectorLoop) translateRound() bool {
	head := n.loop.head
	n.operand(ir.Cell, nil) // the count
	if n.Lane = 8; slices.ContainsFunc(head.Values, isAccess) {
		first := head.Values[slices.IndexFunc(head.Values, isAccess)]
		_, stride := n.firstAddress(first)
		n.Lane, n.Down = first.Op.Info().Size, stride < 0
	}
	for _, v := range head.Values {
		// After a fault, a catcher could tell how many stores had been made.
		if !isPure(v) && (!isAccess(v) || isStore(v) && n.caught || !n.addAccess(v)) {
			return false
		}
	}
	for i, p := range head.Params {
		if !slices.ContainsFunc(n.counters, func(c counter) bool { return c.param == p }) {
			n.reduce(p, n.loop.latch().edge().Args[i])
			n.totals = append(n.totals, i)
		}
	}
	useful := slices.ContainsFunc(n.Steps, func(s ir.Step) bool { return s.Kind == ir.Put || s.Kind == ir.Reduce })
	return useful && !n.failed && max(len(n.operands[ir.Cell]), len(n.operands[ir.Float]), len(n.totals)) <= ir.MaxRegisterItems
}

// firstAddress returns the address of an access in the first round, and what each round adds; or else 0.
func (n *vectorLoop) firstAddress(v *ir.Value) (first linear, stride int64) {
	varying, first := decompose(addressOf(v), always).split(n.varies)
	for _, t := range varying {
		i := slices.IndexFunc(n.counters, func(c counter) bool { return c.param == t.value && c.step.Op == ir.Const })
		if i < 0 {
			return first, 0
		}
		first, stride = first.plus(decompose(n.counters[i].start, always), t.scale), stride+t.scale*n.counters[i].step.Const
	}
	return first, stride
}

// plus returns l with a multiple of another sum added.
func (l linear) plus(other linear, scale int64) linear {
	sum := linear{slices.Clone(l.terms), l.offset + scale*other.offset}
	for _, t := range other.terms {
		sum.add(t.value, scale*t.scale)
	}
	return sum
}

func (n *vectorLoop) addAccess(v *ir.Value) bool {
	first, stride := n.firstAddress(v)
	direction := int64(1)
	if n.Down {
		direction = -1
	}
	if v.Op.Info().Size != n.Lane || stride != direction*int64(n.Lane) {
		return false
	}
	s := ir.Step{Kind: ir.Fetch}
	if isStore(v) {
		s = ir.Step{Kind: ir.Put, Args: []int{n.lanesOf(v.Args[0])}}
	}
	for _, earlier := range n.Steps {
		if earlier.Kind != ir.Fetch && earlier.Kind != ir.Put {
			continue
		}
		gap := linear{}.plus(first, direction).plus(n.pointers[earlier.Operand], -direction)
		if len(gap.terms) == 0 && gap.offset == 0 {
			s.Operand = earlier.Operand
		} else if earlier.Kind == ir.Put || s.Kind == ir.Put {
			n.gaps = append(n.gaps, gap)
		}
	}
	if s.Operand == 0 {
		s.Operand = n.operand(ir.Cell, nil)
		n.pointers[s.Operand] = first
	}
	n.steps[v] = n.step(s, operate(v.Op, anything, anything))
	return true
}

// chooseVectors takes the most vectors at a time that the registers and the known gaps allow.
func (n *vectorLoop) chooseVectors() bool {
	for n.Vectors = 4; n.Vectors > 0; n.Vectors /= 2 {
		overtakes := slices.ContainsFunc(n.gaps, func(gap linear) bool {
			return len(gap.terms) == 0 && gap.offset > 0 && gap.offset < n.span()
		})
		if _, _, used := n.Registers(); !overtakes && used <= ir.MaxKernelRegisters && (n.Vectors == 1 || n.Vectors*len(n.Steps) <= maxKernelRound) {
			return true
		}
	}
	return false
}

// span returns the bytes that one step covers.
func (n *vectorLoop) span() int64 { return int64(n.Vectors) * ir.VectorBytes }

func (n *vectorLoop) lanes() int64 { return int64(ir.VectorBytes / n.Lane) }

// leastRounds returns how many rounds it takes to pay for the call, or 0 if the kernel is no real gain.
// The costs are in instructions, and allow for the loop's being unrolled.
func (n *vectorLoop) leastRounds() int64 {
	scalar, vector := 0.5, 2/float64(n.Vectors)
	overhead := float64(12 + len(n.operands[ir.Cell]) + 3*len(n.gaps))
	for _, s := range n.Steps {
		switch {
		case s.IsFixed():
			overhead += 2
		case s.Kind == ir.Ramp:
			scalar, vector, overhead = scalar+0.5, vector+2, overhead+8
		case s.Kind == ir.Fetch, s.Kind == ir.Put:
			scalar, vector = scalar+0.5+0.5*float64(ir.Flag(n.Lane < 4)&1), vector+1/float64(min(n.Vectors, 2))
		case s.Kind == ir.Reduce && s.Class == ir.Float:
			scalar, vector = scalar+1, vector+3
		case s.Kind == ir.Reduce:
			scalar, vector, overhead = scalar+1, vector+float64(max(bits.Len(uint(4/n.Lane)), 1)), overhead+float64(2*n.Vectors+3)
		case s.Op == ir.Shl, s.Op == ir.Shr, s.Op == ir.Sar: // often a free part of another instruction
			scalar, vector = scalar+0.5, vector+1
		default:
			scalar, vector = scalar+1, vector+1
		}
	}
	if vector /= float64(n.lanes()); vector > 0.7*scalar {
		return 0
	}
	return max(int64(math.Ceil(overhead/(scalar-vector))), n.lanes()+1)
}

// callKernel puts the tests and the call ahead of the loop.
func (n *vectorLoop) callKernel(least int64) {
	head, entry, latch := n.loop.head, n.loop.entry(), n.loop.latch()
	site := latch.from.Site
	if i := slices.IndexFunc(head.Values, isAccess); i >= 0 {
		site = head.Values[i].Site // for the backtrace of a fault
	}
	region := make([]int, n.NumBlocks())
	region[head.ID] = 1
	n.isolate(region)
	start := entry.edge().Args
	toLoop := func(args []*ir.Value) ir.Edge { return ir.Edge{To: head, Args: slices.Clone(args)} }

	ahead, check, run := n.at(entry.from, site), n.at(n.NewBlock(), site), n.at(n.NewBlock(), site)
	from, to, step := n.counter.start, n.limit, n.counter.step.Const
	if step < 0 {
		from, to, step = to, from, -step
	}
	shift, _ := exponent(step)
	rounds := ahead.with(ir.Shr, ahead.make(ir.Sub, to, from), shift)
	branch(ahead.block, site, ahead.with(ir.UGe, rounds, least), ir.Edge{To: check.block}, toLoop(start))
	branch(check.block, site, n.isSafe(check), ir.Edge{To: run.block}, toLoop(start))

	// If something of the last round is wanted that the kernel does not give, the loop does that round.
	canSkip := n.leavesOnlyParams()
	if !canSkip {
		rounds = run.with(ir.Sub, rounds, 1)
	}
	after := n.emitCall(run, run.with(ir.And, rounds, -n.lanes()), start)
	if !canSkip {
		jump(run.block, site, toLoop(after))
		return
	}
	done, more := n.NewBlock(), run.make(ir.Ne, after[slices.Index(head.Params, n.counter.param)], n.limit)
	branch(run.block, site, more, toLoop(after), ir.Edge{To: done})
	final := func(v *ir.Value) *ir.Value {
		if i := slices.Index(latch.edge().Args, v); i >= 0 {
			return after[i]
		}
		return v
	}
	for _, v := range head.Values {
		if v.Op == ir.VarSet {
			n.set(done, variable(v.Const), final(v.Args[0]))
		}
	}
	exit := ir.Edge{To: head.Succs[1-latch.index].To}
	for _, arg := range head.Succs[1-latch.index].Args {
		exit.Args = append(exit.Args, final(arg))
	}
	jump(done, site, exit)
}

// leavesOnlyParams reports whether the code after the isolated loop wants no more of it than its parameters' next values.
func (n *vectorLoop) leavesOnlyParams() bool {
	latch := n.loop.latch()
	wanted := slices.Clone(latch.from.Succs[1-latch.index].Args)
	for _, v := range latch.from.Values {
		if v.Op == ir.VarSet {
			wanted = append(wanted, v.Args[0])
		}
	}
	return !slices.ContainsFunc(wanted, func(v *ir.Value) bool { return n.varies(v) && !slices.Contains(latch.edge().Args, v) })
}

// isSafe returns the flag that says whether the kernel does what the loop would.
func (n *vectorLoop) isSafe(b builder) *ir.Value {
	safe := b.constant(-1)
	for _, gap := range n.gaps {
		gap.offset--
		safe = b.make(ir.And, safe, b.with(ir.UGe, b.compose(gap), n.span()-1))
	}
	for _, v := range n.narrowed {
		safe = b.make(ir.And, safe, b.with(ir.ULe, v, n.unsigned().hi))
	}
	return safe
}

// emitCall has the kernel do so many rounds, and returns the loop's parameters after them.
func (n *vectorLoop) emitCall(b builder, rounds *ir.Value, start []*ir.Value) []*ir.Value {
	params, cells, floats := n.loop.head.Params, n.operands[ir.Cell], n.operands[ir.Float]
	shift, _ := exponent(n.lanes())
	cells[0] = b.with(ir.Shr, rounds, shift)
	for i := range cells {
		if first, ok := n.pointers[i]; ok {
			first.offset += int64(ir.Flag(n.Down)) & int64(n.Lane)
			cells[i] = b.compose(first)
		}
	}
	kernel := n.Kernel
	callee := &ir.Func{Word: n.Word, Kernel: &kernel, Sig: ir.Effect{In: len(cells), FIn: len(floats)}}
	after := slices.Clone(start)
	var results [2][]int // the parameters, by class
	for _, i := range n.totals {
		if results[params[i].Class] = append(results[params[i].Class], i); params[i].Class == ir.Float {
			floats[slices.Index(floats, params[i])] = start[i]
		}
	}
	callee.Sig.Out, callee.Sig.FOut = len(results[ir.Cell]), len(results[ir.Float])
	call := b.make(ir.Call, slices.Concat(cells, floats)...)
	call.Callee = callee
	for index, i := range slices.Concat(results[:]...) {
		after[i] = b.make(ir.Result, call)
		after[i].Class, after[i].Const = params[i].Class, int64(index)
	}
	reductions := slices.DeleteFunc(slices.Clone(n.Steps), func(s ir.Step) bool { return s.Kind != ir.Reduce })
	for k, i := range n.totals {
		if params[i].Class == ir.Cell {
			after[i] = b.make(reductions[k].Op, start[i], after[i])
		}
	}
	for _, c := range n.counters {
		after[slices.Index(params, c.param)] = b.make(ir.Add, c.start, b.make(ir.Mul, rounds, c.step))
	}
	return after
}
