package irtext

import (
	"slices"
	"strings"

	"forthc/ir"
)

// The verifier does not look into a kernel, so this file also checks that the code generator can make one.

// The operations that a Compute step and a Reduce step can do.
var (
	laneOps = []ir.Op{
		ir.Add, ir.Sub, ir.Mul, ir.Neg, ir.And, ir.Or, ir.Xor, ir.Not, ir.Shl, ir.Shr, ir.Sar, ir.Select,
		ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge, ir.ULt, ir.ULe, ir.UGt, ir.UGe,
		ir.FAdd, ir.FSub, ir.FMul, ir.FDiv, ir.FNeg, ir.FAbs, ir.FSqrt, ir.IntToFloat, ir.FloatToInt,
		ir.FEq, ir.FNe, ir.FLt, ir.FLe, ir.FGt, ir.FGe,
	}
	reduceOps = []ir.Op{ir.Add, ir.Xor, ir.Min, ir.Max, ir.FAdd, ir.FSub, ir.FMul}
)

// kernelParser reads the steps of a kernel.
type kernelParser struct {
	*ir.Kernel
	sig ir.Effect
}

func kernel(f *ir.Func, body []*line) {
	f.Kernel = kernelHeader(body[0])
	k := kernelParser{f.Kernel, f.Sig}
	var results [2]int // by class
	for _, l := range body[1:] {
		s := k.step(l)
		l.end()
		if k.Steps = append(k.Steps, s); s.Kind == ir.Reduce {
			results[s.Class]++
		}
	}
	if f.Sig.In == 0 || results != [2]int{f.Sig.Out, f.Sig.FOut} {
		fail(f.Word.Pos, "a kernel takes a count, and gives a result for each reduce step")
	}
	if _, _, used := k.Registers(); used > ir.MaxKernelRegisters {
		fail(f.Word.Pos, "the kernel needs %d vector registers, and may have %d", used, ir.MaxKernelRegisters)
	}
}

// kernelHeader reads a line such as "4 vectors of 8-byte lanes, down=false".
func kernelHeader(l *line) *ir.Kernel {
	k := &ir.Kernel{Vectors: 1 << l.choice("1", "2", "4")}
	l.expect("vectors", "of")
	k.Lane = 1 << l.choice("1-byte", "2-byte", "4-byte", "8-byte")
	l.expect("lanes", ",", "down", "=")
	k.Down = l.choice("false", "true") == 1
	l.end()
	return k
}

func (k kernelParser) step(l *line) (s ir.Step) {
	pos := l.pos()
	if _, n := l.numbered("a step", "s", len(k.Steps)+1); n != len(k.Steps) {
		fail(pos, "the next step is s%d", len(k.Steps))
	}
	l.expect("=")
	var kinds []string
	for kind := range ir.Reduce + 1 {
		kinds = append(kinds, kind.String())
	}
	switch s.Kind = ir.StepKind(l.choice(kinds...)); s.Kind {
	case ir.Broadcast:
		k.operand(l, &s, "xr")
	case ir.Literal:
		s.Const = l.cell()
	case ir.Ramp:
		if k.operand(l, &s, "x"); l.atNumber() {
			s.Const = l.cell()
		}
	case ir.Fetch:
		k.operand(l, &s, "x")
	case ir.Put:
		s.Args = k.args(l, 1)
		k.operand(l, &s, "x")
	case ir.Compute:
		k.compute(l, &s)
	case ir.Reduce:
		s.Op = k.operation(l, reduceOps, ir.Xor)
		if s.Args = k.args(l, 1); s.Op.Info().Out == "r" {
			k.operand(l, &s, "r")
			s.Swapped = l.accept("swapped")
		} else {
			s.Signed = l.accept("signed")
		}
	}
	return s
}

func (k kernelParser) compute(l *line, s *ir.Step) {
	switch s.Op = k.operation(l, laneOps, ir.Invalid); s.Op {
	case ir.Shl, ir.Shr, ir.Sar:
		s.Args = k.args(l, 1)
		s.Const = int64(l.number("a shift's count", 1, int64(8*k.Lane-1)))
	case ir.Select:
		s.Args = k.args(l, 3)
	default:
		s.Args = k.args(l, len(s.Op.Info().In))
	}
}

// operation reads one of those allowed. Floats need whole cells, as does the operation wide; products need less.
func (k kernelParser) operation(l *line, allowed []ir.Op, wide ir.Op) ir.Op {
	pos := l.pos()
	op := operation(l)
	needsCells := op == wide || strings.Contains(op.Info().In+op.Info().Out, "r")
	if !slices.Contains(allowed, op) || needsCells && k.Lane < 8 || op == ir.Mul && k.Lane == 8 {
		fail(pos, "this step cannot do %s in %d-byte lanes", op, k.Lane)
	}
	return op
}

// args reads the names of n earlier steps.
func (k kernelParser) args(l *line, n int) []int {
	args := make([]int, n)
	for i := range args {
		pos := l.pos()
		_, args[i] = l.numbered("an earlier step", "s", len(k.Steps))
		if kind := k.Steps[args[i]].Kind; kind == ir.Put || kind == ir.Reduce {
			fail(pos, "a %s step has no lanes", kind)
		}
	}
	return args
}

// operand reads the name of one of the kernel's operands, whose class must have one of the letters.
func (k kernelParser) operand(l *line, s *ir.Step, letters string) {
	count := k.sig.In
	if l.atNumbered("r") {
		s.Class, count = ir.Float, k.sig.FIn
	}
	_, s.Operand = l.numbered("an operand such as "+letters[:1]+"1", letters, count)
}
