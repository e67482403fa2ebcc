package arm64

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// A kernel (ir.Kernel) needs no selection, allocation or frame: its operands
// stay where they arrive, and its steps have their vector registers from
// firstVector on. Its main loop does several vectors at a time, and a second
// does those that are left one by one.
const (
	firstVector   = 8 // the floats arrive below it
	spareVector   = vector(firstVector + ir.MaxKernelRegisters)
	scratchVector = spareVector + 1
)

// vector is the number of a vector register.
type vector int

// as names v with lanes of so many bytes.
func (v vector) as(lane int) string {
	return fmt.Sprintf("v%d.%d%c", v, ir.VectorBytes/lane, laneLetter(lane))
}

func laneLetter(lane int) byte { return "bhsd"[bits.TrailingZeros(uint(lane))] }

// laneOps has the instruction for each operation on lanes.
var laneOps = map[ir.Op]struct {
	name                      string
	bitwise, swapped, negated bool
}{
	ir.Add: {name: "add"}, ir.Sub: {name: "sub"}, ir.Mul: {name: "mul"}, ir.Neg: {name: "neg"},
	ir.And: {name: "and", bitwise: true}, ir.Or: {name: "orr", bitwise: true},
	ir.Xor: {name: "eor", bitwise: true}, ir.Not: {name: "mvn", bitwise: true},
	ir.Shl: {name: "shl"}, ir.Shr: {name: "ushr"}, ir.Sar: {name: "sshr"},
	ir.Min: {name: "umin"}, ir.Max: {name: "umax"}, // in narrow lanes

	ir.Eq: {name: "cmeq"}, ir.Ne: {name: "cmeq", negated: true},
	ir.Gt: {name: "cmgt"}, ir.Lt: {name: "cmgt", swapped: true},
	ir.Ge: {name: "cmge"}, ir.Le: {name: "cmge", swapped: true},
	ir.UGt: {name: "cmhi"}, ir.ULt: {name: "cmhi", swapped: true},
	ir.UGe: {name: "cmhs"}, ir.ULe: {name: "cmhs", swapped: true},

	ir.FAdd: {name: "fadd"}, ir.FSub: {name: "fsub"}, ir.FMul: {name: "fmul"}, ir.FDiv: {name: "fdiv"},
	ir.FNeg: {name: "fneg"}, ir.FAbs: {name: "fabs"}, ir.FSqrt: {name: "fsqrt"},
	ir.IntToFloat: {name: "scvtf"}, ir.FloatToInt: {name: "fcvtzs"},
	ir.FEq: {name: "fcmeq"}, ir.FNe: {name: "fcmeq", negated: true},
	ir.FGt: {name: "fcmgt"}, ir.FLt: {name: "fcmgt", swapped: true},
	ir.FGe: {name: "fcmge"}, ir.FLe: {name: "fcmge", swapped: true},
}

type kernelWriter struct {
	*ir.Kernel
	kept, lanes []int
	lines       []line
}

func (f *function) compileKernel() {
	k, sig := &kernelWriter{Kernel: f.source.Kernel}, f.source.Sig
	var used int
	k.kept, k.lanes, used = k.Registers()
	for i := range k.Steps {
		k.prepare(i)
	}
	single, done := f.newLabel("single"), f.newLabel("done")
	if k.Vectors > 1 {
		several, rest := f.newLabel("several"), f.newLabel("rest")
		k.put("subs\tx0, x0, #%d", k.Vectors)
		k.put("b.lo\t%s", rest)
		k.round(several, k.Vectors)
		k.put("b.hs\t%s", several)
		k.label(rest)
		k.put("adds\tx0, x0, #%d", k.Vectors)
		k.put("b.eq\t%s", done)
	}
	k.round(single, 1)
	k.put("b.ne\t%s", single)
	k.label(done)
	k.giveResults()
	k.put("ret")

	f.routine.lines, f.routine.adapter = k.lines, true
	for _, r := range isa.ItemRegs(max(sig.In, sig.Out), sig.FOut) {
		f.clobbers |= r.Set()
	}
	f.clobbers |= (isa.D0 + isa.Reg(spareVector)).Set()
	for v := range used {
		f.clobbers |= (isa.D0 + firstVector + isa.Reg(v)).Set()
	}
}

func (k *kernelWriter) put(format string, args ...any) {
	k.lines = append(k.lines, line{text: fmt.Sprintf(format, args...)})
}

func (k *kernelWriter) label(name string) { k.lines = append(k.lines, line{label: true, text: name}) }

// keeps returns one of the registers that a step keeps from round to round.
func (k *kernelWriter) keeps(step, n int) vector { return vector(firstVector + k.kept[step] + n) }

// of returns the register that has a step's lanes for one of the vectors in hand.
func (k *kernelWriter) of(step, n int) vector {
	if k.Steps[step].IsFixed() {
		return k.keeps(step, 0)
	}
	return vector(firstVector + k.lanes[step] + n)
}

// prepare sets the registers that a step keeps.
func (k *kernelWriter) prepare(step int) {
	s, v := &k.Steps[step], k.keeps(step, 0)
	switch {
	case s.Kind == ir.Literal:
		k.splat(v, s.Const)
	case s.Class == ir.Float && (s.Kind == ir.Broadcast || s.Kind == ir.Reduce):
		k.put("dup\t%s, v%d.d[0]", v.as(8), s.Operand)
	case s.Kind == ir.Broadcast:
		k.spread(v, isa.X0+isa.Reg(s.Operand))
	case s.Kind == ir.Ramp:
		var halves [2]uint64
		for at := 0; at < ir.VectorBytes; at += k.Lane {
			lane := uint64(s.Const*int64(at/k.Lane)) << (64 - 8*k.Lane) >> (64 - 8*k.Lane)
			halves[at/8] |= lane << (at % 8 * 8)
		}
		for i, half := range halves {
			k.constant(int64(half))
			k.put("mov\tv%d.d[%d], x16", scratchVector, i)
		}
		k.spread(v, isa.X0+isa.Reg(s.Operand))
		k.compute(ir.Add, k.Lane, v, v, scratchVector)
		k.splat(v+1, s.Const*int64(ir.VectorBytes/k.Lane))
	case s.Kind == ir.Reduce:
		k.splat(v, k.identity(s.Op))
		for n := 1; n < k.Vectors; n++ {
			k.copy(v+vector(n), v)
		}
	}
}

func (k *kernelWriter) identity(op ir.Op) int64 {
	switch op {
	case ir.Min: // narrow lanes keep its low bytes
		return math.MaxInt64
	case ir.Max:
		return math.MinInt64
	}
	return 0
}

func (k *kernelWriter) constant(x int64) {
	for _, in := range isa.AppendConstant(nil, isa.X16, x) {
		k.put("%s", in)
	}
}

func (k *kernelWriter) splat(v vector, x int64) {
	if x == 0 || x == -1 || k.Lane == 1 {
		k.put("movi\t%s, #%d", v.as(1), byte(x))
		return
	}
	k.constant(x)
	k.spread(v, isa.X16)
}

func (k *kernelWriter) spread(v vector, r isa.Reg) {
	k.put("dup\t%s, %s", v.as(k.Lane), r.AppendName(nil, k.Lane < 8))
}

func (k *kernelWriter) copy(to, from vector) { k.put("mov\t%s, %s", to.as(1), from.as(1)) }

// round does the steps on so many vectors, and counts them off.
func (k *kernelWriter) round(label string, vectors int) {
	k.label(label)
	for i, s := range k.Steps {
		if s.Kind == ir.Fetch || s.Kind == ir.Put {
			k.access(i, vectors)
			continue
		}
		for n := range vectors {
			k.step(i, n)
		}
	}
	k.put("subs\tx0, x0, #%d", vectors)
}

func (k *kernelWriter) step(step, n int) {
	s := &k.Steps[step]
	args := make([]vector, len(s.Args))
	for i, arg := range s.Args {
		args[i] = k.of(arg, n)
	}
	switch to := k.of(step, n); {
	case s.IsFixed():
	case s.Kind == ir.Ramp:
		k.copy(to, k.keeps(step, 0))
		k.compute(ir.Add, k.Lane, k.keeps(step, 0), k.keeps(step, 0), k.keeps(step, 1))
	case s.Kind == ir.Reduce && s.Class == ir.Float:
		k.reduceFloats(s, k.keeps(step, 0), args[0])
	case s.Kind == ir.Reduce && s.Op == ir.Add && k.Lane < 8:
		k.addWidened(s.Signed, k.keeps(step, n), args[0])
	case s.Kind == ir.Reduce:
		k.combine(s.Op, k.keeps(step, n), args[0])
	case s.Op == ir.Select:
		k.choose(to, args[0], args[1], args[2])
	case s.Op == ir.Shl, s.Op == ir.Shr, s.Op == ir.Sar:
		k.put("%s\t%s, %s, #%d", laneOps[s.Op].name, to.as(k.Lane), args[0].as(k.Lane), s.Const)
	default:
		k.compute(s.Op, k.Lane, to, args...)
	}
}

func (k *kernelWriter) compute(op ir.Op, lane int, to vector, args ...vector) {
	info := laneOps[op]
	if info.bitwise {
		lane = 1
	}
	if info.swapped {
		args = []vector{args[1], args[0]}
	}
	text := info.name + "\t" + to.as(lane)
	for _, arg := range args {
		text += ", " + arg.as(lane)
	}
	if k.put("%s", text); info.negated {
		k.compute(ir.Not, lane, to, to)
	}
}

// choose has an instruction for each operand that the result may replace.
func (k *kernelWriter) choose(to, flags, yes, no vector) {
	switch to {
	case yes:
		k.put("bif\t%s, %s, %s", to.as(1), no.as(1), flags.as(1))
	case no:
		k.put("bit\t%s, %s, %s", to.as(1), yes.as(1), flags.as(1))
	default:
		if to != flags {
			k.copy(to, flags)
		}
		k.put("bsl\t%s, %s, %s", to.as(1), yes.as(1), no.as(1))
	}
}

// access loads or stores. A pointer steps up after its last access of the round, or down before its first.
func (k *kernelWriter) access(step, vectors int) {
	s, others := &k.Steps[step], k.Steps[step+1:]
	if k.Down {
		others = k.Steps[:step]
	}
	steps := !slices.ContainsFunc(others, func(o ir.Step) bool { return (o.Kind == ir.Fetch || o.Kind == ir.Put) && o.Operand == s.Operand })
	name, source := "ld", step
	if s.Kind == ir.Put {
		name, source = "st", s.Args[0]
	}
	for i := 0; i < vectors; i += 2 {
		n := i
		if !k.Down {
			n = max(vectors-2-i, 0)
		}
		address := fmt.Sprintf("[x%d, #%d]", s.Operand, n*ir.VectorBytes)
		if steps && n == 0 && k.Down {
			address = fmt.Sprintf("[x%d, #-%d]!", s.Operand, vectors*ir.VectorBytes)
		} else if steps && n == 0 {
			address = fmt.Sprintf("[x%d], #%d", s.Operand, vectors*ir.VectorBytes)
		}
		if vectors == 1 {
			k.put("%sr\tq%d, %s", name, k.of(source, n), address)
		} else {
			k.put("%sp\tq%d, q%d, %s", name, k.of(source, n), k.of(source, n+1), address)
		}
	}
}

func (k *kernelWriter) reduceFloats(s *ir.Step, total, x vector) {
	k.put("mov\td%d, v%d.d[1]", scratchVector, x)
	for _, lane := range []vector{x, scratchVector} {
		a, b := total, lane
		if s.Swapped {
			a, b = b, a
		}
		k.put("%s\td%d, d%d, d%d", laneOps[s.Op].name, total, a, b)
	}
}

// addWidened adds the narrow lanes of x to the two cells of total.
func (k *kernelWriter) addWidened(signed bool, total, x vector) {
	sign := "u"
	if signed {
		sign = "s"
	}
	for lane := k.Lane; lane < 4; lane, x = 2*lane, scratchVector {
		k.put("%saddlp\t%s, %s", sign, scratchVector.as(2*lane), x.as(lane))
	}
	k.put("%sadalp\t%s, %s", sign, total.as(8), x.as(4))
}

// combine joins x to a total, lane by lane. Sums are in whole cells.
func (k *kernelWriter) combine(op ir.Op, total, x vector) {
	switch {
	case op != ir.Min && op != ir.Max:
		k.compute(op, 8, total, total, x)
	case k.Lane < 8:
		k.compute(op, k.Lane, total, total, x)
	default:
		k.compute(map[ir.Op]ir.Op{ir.Min: ir.Lt, ir.Max: ir.Gt}[op], 8, scratchVector, x, total)
		k.choose(total, scratchVector, x, total)
	}
}

func (k *kernelWriter) giveResults() {
	var given [2]int // by class
	for i, s := range k.Steps {
		if s.Kind != ir.Reduce {
			continue
		}
		total := k.keeps(i, 0)
		if s.Class == ir.Cell {
			k.gather(s.Op, total)
		}
		k.put("fmov\t%c%d, d%d", "xd"[s.Class], given[s.Class], total)
		given[s.Class]++
	}
}

// gather combines all the lanes of a step's totals into the low cell of the first.
func (k *kernelWriter) gather(op ir.Op, total vector) {
	for n := 1; n < k.Vectors; n++ {
		k.combine(op, total, total+vector(n))
	}
	if k.Lane < 8 && op != ir.Add {
		k.put("%sv\t%c%d, %s", laneOps[op].name, laneLetter(k.Lane), total, total.as(k.Lane))
		return
	}
	k.put("dup\t%s, v%d.d[1]", spareVector.as(8), total)
	k.combine(op, total, spareVector)
}
