package arm64

import (
	"math"
	"math/rand/v2"

	"forthc/ir"
)

// expressions makes random values, biased towards what selection can fold.
type expressions struct {
	*builder
	*rand.Rand
	pool [2][]*ir.Value // by class: what the current block may use
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func pureOps(in, out string) (ops []ir.Op) {
	for _, op := range ir.Ops() {
		if info := op.Info(); info.Fold != nil && info.Out == out && (in == "" || info.In == in) {
			ops = append(ops, op)
		}
	}
	return ops
}

var opsGiving = [...][]ir.Op{ir.Cell: pureOps("", "x"), ir.Float: pureOps("", "r")}

func (e *expressions) boundary() int64 {
	switch e.IntN(8) {
	case 0, 1:
		return oneOf[int64](e.Rand, 0, 0, 1, -1, 2, 3, 63, 0xff, 0xffff, 0xffffffff)
	case 2:
		return e.Int64N(80) - 40
	case 3, 4:
		return (int64(1)<<e.IntN(64) + e.Int64N(3) - 1) * oneOf[int64](e.Rand, 1, 1, -1)
	case 5:
		return (int64(1)<<e.IntN(64) - 1) << e.IntN(64)
	case 6:
		return oneOf[int64](e.Rand, 0, ir.DataBase, -1<<24) + e.Int64N(1<<e.IntN(25))
	}
	return int64(e.Uint64()) >> e.IntN(64)
}

func (e *expressions) constant(class ir.Class) *ir.Value {
	if class == ir.Cell {
		return e.number(e.boundary())
	}
	x := oneOf(e.Rand, 0, math.Copysign(0, -1), 0.1, 1, -2.5, 31, 32, 0.125, 0.0625, math.Inf(1), math.NaN(), e.NormFloat64())
	return e.value(ir.FConst, ir.Float, int64(math.Float64bits(x)))
}

func (e *expressions) remember(values ...*ir.Value) {
	for _, v := range values {
		e.pool[v.Class] = append(e.pool[v.Class], v)
	}
}

func (e *expressions) any(class ir.Class, depth int) *ir.Value {
	switch {
	case len(e.pool[class]) == 0 || e.IntN(6) == 0:
		return e.constant(class)
	case depth <= 0 || e.IntN(5) == 0:
		return oneOf(e.Rand, e.pool[class]...)
	}
	v := e.operation(class, depth-1)
	if e.IntN(8) == 0 {
		e.remember(v)
	}
	return v
}

func (e *expressions) operation(class ir.Class, depth int) *ir.Value {
	cell := func() *ir.Value { return e.any(ir.Cell, depth) }
	switch kind := e.IntN(12); {
	case kind == 0:
		return e.value(ir.Select, class, 0, e.flag(depth), e.any(class, depth), e.any(class, depth))
	case class == ir.Float && kind == 1:
		negated := func() *ir.Value { return e.op(oneOf(e.Rand, ir.FNeg, ir.FAbs), e.any(class, depth-1)) }
		return e.op(ir.FMulAdd, negated(), negated(), negated())
	case class == ir.Float || kind < 3:
		op := oneOf(e.Rand, opsGiving[class]...)
		var args []*ir.Value
		for _, letter := range []byte(op.Info().In) {
			args = append(args, e.any(ir.ClassOf(letter), depth))
		}
		return e.op(op, args...)
	case kind < 5:
		return e.op(oneOf(e.Rand, ir.Shl, ir.Shr, ir.Sar), cell(), e.number(e.Int64N(66)))
	case kind < 7:
		return e.op(oneOf(e.Rand, ir.And, ir.And, ir.Add, ir.Mul), cell(), e.constant(ir.Cell))
	case kind == 7 && e.IntN(4) == 0:
		x, n := e.op(ir.And, cell(), e.number(oneOf[int64](e.Rand, math.MaxUint32, 2*math.MaxUint32))), e.Int64N(33)
		x = oneOf(e.Rand, x, e.op(ir.Xor, x, e.any(ir.Cell, 0)))
		return e.op(ir.And, e.op(ir.Or, e.op(ir.Shl, x, e.number(n)), e.op(ir.Shr, x, e.number(32-n))), e.number(math.MaxUint32))
	case kind == 7 && e.IntN(3) == 0:
		return e.op(ir.And, cell(), e.number(math.MaxUint32))
	case kind == 7:
		return e.flag(depth)
	case kind == 8 && e.IntN(4) == 0:
		x := cell()
		return e.op(oneOf(e.Rand, ir.Min, ir.Max), x, e.op(ir.Neg, x))
	case kind == 8:
		return e.op(oneOf(e.Rand, ir.Not, ir.Neg), cell())
	case kind == 9 && e.IntN(2) == 0:
		return e.double()
	case kind == 9 && e.IntN(4) == 0:
		n := e.Int64N(65)
		return e.op(ir.Or, e.op(ir.Shl, cell(), e.number(n)), e.op(ir.Shr, cell(), e.number(64-n)))
	}
	return e.op(oneOf(e.Rand, ir.Add, ir.Sub, ir.And, ir.Or, ir.Xor, ir.Mul), cell(), cell())
}

// double returns the high cell of a sum or a difference of doubles, and remembers the low one.
func (e *expressions) double() *ir.Value {
	x, y := e.any(ir.Cell, 0), e.any(ir.Cell, 0)
	op, opposite := ir.Add, ir.Sub
	if e.IntN(2) == 0 {
		op, opposite = opposite, op
	}
	low := e.op(op, x, y)
	e.remember(low)
	carry := e.op(oneOf(e.Rand, ir.ULt, ir.ULt, ir.ULt+ir.Op(e.IntN(4))), oneOf(e.Rand, low, x), oneOf(e.Rand, low, x, y))
	return e.op(opposite, e.op(op, e.any(ir.Cell, 0), e.any(ir.Cell, 0)), carry)
}

func (e *expressions) flag(depth int) *ir.Value {
	switch kind := e.IntN(10); {
	case kind < 2 && depth > 0:
		return e.op(oneOf(e.Rand, ir.And, ir.Or), e.flag(depth-1), e.flag(depth-1))
	case kind == 2 && depth > 0:
		return e.op(ir.Not, e.flag(depth-1))
	case kind == 3:
		return e.op(ir.FEq+ir.Op(e.IntN(6)), e.any(ir.Float, depth-1), e.any(ir.Float, depth-1))
	case kind == 4:
		return e.op(ir.And, e.any(ir.Cell, depth), e.number(oneOf(e.Rand, 1<<e.IntN(64), e.boundary())))
	case kind == 5:
		return e.op(ir.Eq+ir.Op(e.IntN(10)), e.any(ir.Cell, depth), e.number(-e.Int64N(2)))
	case kind == 7 && e.IntN(2) == 0: // of a result that may set the flags itself
		x, y := e.any(ir.Cell, 0), e.any(ir.Cell, 0)
		result := e.op(oneOf(e.Rand, ir.Add, ir.Sub, ir.And), x, y)
		e.remember(result, result)
		return e.op(ir.Eq+ir.Op(e.IntN(10)), oneOf(e.Rand, result, result, x), oneOf(e.Rand, x, y, e.number(0)))
	case kind == 8 && e.IntN(4) == 0:
		return e.op(ir.Eq+ir.Op(e.IntN(3)), e.op(ir.Sub, e.op(ir.And, e.any(ir.Cell, 0), e.number(1)), e.number(1)), e.number(-1))
	case kind == 6: // at the edge of being true
		k := e.boundary()
		near := e.op(ir.Add, e.op(ir.And, e.any(ir.Cell, 0), e.number(3)), e.number(k-2))
		return e.op(ir.Eq+ir.Op(e.IntN(10)), near, e.number(k))
	}
	return e.op(ir.Eq+ir.Op(e.IntN(10)), e.any(ir.Cell, depth-1), e.any(ir.Cell, depth-1))
}
