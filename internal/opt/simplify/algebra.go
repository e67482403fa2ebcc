package simplify

import (
	"cmp"
	"math"

	"forthc/ir"
)

// rewrite applies the peephole rules. It returns a simpler value for the pure value v, or nil. A
// constant operand is on the right.
func (s *simplifier) rewrite(v *ir.Value) *ir.Value {
	var x, y *ir.Value
	if len(v.Args) > 0 {
		x, y = v.Args[0], v.Args[len(v.Args)-1]
	}
	switch v.Op {
	case ir.Add:
		return s.sum(x, y)
	case ir.Sub:
		return s.difference(x, y)
	case ir.Neg:
		return s.negation(x)
	case ir.Mul:
		return s.product(x, y)
	case ir.Div, ir.Mod, ir.SDiv, ir.UDiv:
		return s.quotient(v.Op, x, y)
	case ir.UMulHigh, ir.SMulHigh:
		return s.highProduct(v.Op, x, y)
	case ir.And, ir.Or, ir.Xor:
		return s.logic(v.Op, x, y)
	case ir.Not:
		return s.complement(x)
	case ir.Shl, ir.Shr, ir.Sar:
		return s.shift(v.Op, x, y)
	case ir.Min, ir.Max:
		return when(x == y, x)
	case ir.Select:
		return s.selection(v)
	case ir.FMul, ir.FDiv:
		return s.scaling(v.Op, x, y)
	case ir.FNeg, ir.FloatToBits, ir.BitsToFloat:
		if x.Op == undoes[v.Op] {
			return x.Args[0]
		}
	}
	if v.Op.IsIntComparison() {
		return s.comparison(v.Op, x, y)
	}
	return nil
}

var undoes = map[ir.Op]ir.Op{ir.FNeg: ir.FNeg, ir.FloatToBits: ir.BitsToFloat, ir.BitsToFloat: ir.FloatToBits}

func when(ok bool, v *ir.Value) *ir.Value {
	if ok {
		return v
	}
	return nil
}

func (s *simplifier) sum(x, y *ir.Value) *ir.Value {
	if y.IsKnown() {
		if simpler := s.offset(x, y.Item()); simpler != nil || y.Op == ir.Const {
			return simpler
		}
	}
	if x == y {
		return s.with(ir.Shl, x, 1)
	}
	for range 2 {
		switch {
		case y.Op == ir.Neg:
			return s.make(ir.Sub, x, y.Args[0])
		case y.Op == ir.Sub && y.Args[1] == x:
			return y.Args[0]
		}
		x, y = y, x
	}
	return nil
}

func (s *simplifier) offset(x *ir.Value, n ir.Item) *ir.Value {
	switch {
	case n == ir.Number(0):
		return x
	case x.Op == ir.Add && s.joined(x.Args[1], n) != nil:
		return s.make(ir.Add, x.Args[0], s.joined(x.Args[1], n))
	case x.Op == ir.Sub && s.joined(x.Args[0], n) != nil:
		return s.make(ir.Sub, s.joined(x.Args[0], n), x.Args[1])
	case x.Op == ir.Not && n == ir.Number(1):
		return s.make(ir.Neg, x.Args[0])
	}
	return nil
}

// joined returns the constant k+n, or nil. An address must stay in its object, or it would seem to be meant for another.
func (s *simplifier) joined(k *ir.Value, n ir.Item) *ir.Value {
	sum := ir.Item{Bits: uint64(k.Const) + n.Bits, Origin: cmp.Or(k.Origin, n.Origin)}
	if !k.IsKnown() || k.Origin != nil && n.Origin != nil || sum.Origin != nil && !sum.Origin.Contains(sum.Bits) {
		return nil
	}
	return s.LiteralOf(ir.Cell, sum)
}

func (s *simplifier) difference(x, y *ir.Value) *ir.Value {
	if distance := s.distance(x, y); distance != nil {
		return distance
	}
	a, m := x.SplitOffset()
	b, n := y.SplitOffset()
	switch {
	case y.Op == ir.Const:
		return s.make(ir.Add, x, s.make(ir.Neg, y))
	case x.Is(0):
		return s.make(ir.Neg, y)
	case x.Is(-1):
		return s.make(ir.Not, y)
	case a == b:
		return s.make(ir.Sub, s.Constant(m), s.Constant(n))
	case x.Op == ir.Const && n != 0:
		return s.make(ir.Sub, s.make(ir.Sub, x, y.Args[1]), b)
	case y.Op == ir.Neg:
		return s.make(ir.Add, x, y.Args[0])
	case y.Op == ir.Sub && y.Args[0] == x:
		return y.Args[1]
	case x.Op == ir.Sub && x.Args[0] == y:
		return s.make(ir.Neg, x.Args[1])
	case m == n && m != 0:
		return s.make(ir.Sub, a, b)
	}
	if rest := a.OtherOperand(ir.Add, b); rest != nil {
		return s.make(ir.Add, rest, s.make(ir.Sub, s.Constant(m), s.Constant(n)))
	}
	if rest := y.OtherOperand(ir.Add, x); rest != nil {
		return s.make(ir.Neg, rest)
	}
	return nil
}

// distance returns x-y without the addresses in them, if those have one origin.
func (s *simplifier) distance(x, y *ir.Value) *ir.Value {
	a, m := x.SplitItem()
	b, n := y.SplitItem()
	if m.Origin == nil || m.Origin != n.Origin {
		return nil
	}
	return s.with(ir.Add, s.make(ir.Sub, cmp.Or(a, s.Constant(0)), cmp.Or(b, s.Constant(0))), int64(m.Bits-n.Bits))
}

func (s *simplifier) negation(x *ir.Value) *ir.Value {
	switch {
	case x.Op == ir.Neg:
		return x.Args[0]
	case x.Op == ir.Sub:
		return s.make(ir.Sub, x.Args[1], x.Args[0])
	case x.IsFlag():
		return s.make(ir.Select, x, s.Constant(1), s.Constant(0))
	}
	return nil
}

func (s *simplifier) product(x, y *ir.Value) *ir.Value {
	if y.Op != ir.Const {
		return nil
	}
	if k, ok := ir.Log2(y.Const); ok {
		return s.with(ir.Shl, x, k)
	}
	switch inner, n := x.SplitScale(); {
	case y.Const == 0:
		return y
	case y.Const == -1:
		return s.make(ir.Neg, x)
	case inner != x:
		return s.with(ir.Mul, inner, n*y.Const)
	}
	return nil
}

func (s *simplifier) highProduct(op ir.Op, x, y *ir.Value) *ir.Value {
	switch k, ok := ir.Log2(y.Const); {
	case y.Is(0):
		return y
	case y.Op != ir.Const || !ok:
		return nil
	case op == ir.SMulHigh && k < 63:
		return s.with(ir.Sar, x, min(64-k, 63))
	case op == ir.UMulHigh && k == 0:
		return s.Constant(0)
	case op == ir.UMulHigh:
		return s.with(ir.Shr, x, 64-k)
	}
	return nil
}

// quotient does the divisions that are one instruction. The others wait for what ranges can tell.
func (s *simplifier) quotient(op ir.Op, x, y *ir.Value) *ir.Value {
	switch k, ok := ir.Log2(y.Const); {
	case x.Is(0):
		return x
	case y.Op != ir.Const:
		return nil
	case op == ir.Mod && y.Const == -1:
		return s.Constant(0)
	case op != ir.UDiv && y.Const == -1:
		return s.make(ir.Neg, x)
	case op == ir.UDiv && ok:
		return s.with(ir.Shr, x, k)
	case !ok || k == 63:
		return nil
	case op == ir.Mod:
		return s.with(ir.And, x, y.Const-1)
	case op == ir.Div, k == 0:
		return s.with(ir.Sar, x, k)
	}
	return nil
}

func (s *simplifier) logic(op ir.Op, x, y *ir.Value) *ir.Value {
	if y.Op == ir.Const {
		return s.mask(op, x, y.Const)
	}
	if x == y && op == ir.Xor {
		return s.Constant(0)
	}
	if joined := s.joinComparisons(op, x, y); joined != nil {
		return joined
	}
	for range 2 {
		rest := x.OtherOperand(op, y)
		switch {
		case op == ir.Xor && rest != nil:
			return rest
		case x == y, rest != nil:
			return x
		case op == ir.And && x.IsFlag() && !y.IsFlag():
			return s.make(ir.Select, x, y, s.Constant(0))
		}
		x, y = y, x
	}
	return nil
}

func (s *simplifier) mask(op ir.Op, x *ir.Value, n int64) *ir.Value {
	if inner, _, ok := x.WithConstant(op); ok {
		return s.make(op, inner, s.with(op, x.Args[1], n))
	}
	switch possible := int64(maybeOnes(x, 0)); {
	case op == ir.And && possible&^n == 0, op != ir.And && n == 0:
		return x
	case op == ir.And && possible&n == 0:
		return s.Constant(0)
	case op == ir.And && x.IsFlag():
		return s.make(ir.Select, x, s.Constant(n), s.Constant(0))
	case op == ir.Or && possible&^n == 0:
		return s.Constant(n)
	case op == ir.Xor && n == -1:
		return s.make(ir.Not, x)
	}
	return nil
}

func (s *simplifier) complement(x *ir.Value) *ir.Value {
	if x.Op == ir.Not {
		return x.Args[0]
	}
	if op := x.Op.Negated(); op != ir.Invalid {
		return s.make(op, x.Args[0], x.Args[1])
	}
	return nil
}

func (s *simplifier) shift(op ir.Op, x, y *ir.Value) *ir.Value {
	if count, mask, ok := y.WithConstant(ir.And); ok && mask&63 == 63 {
		return s.make(op, x, count)
	}
	if y.Op != ir.Const {
		return when(x.Is(0), x)
	}
	k := y.Const
	inner, j, nested := x.WithConstant(op)
	switch {
	case k != k&63:
		return s.with(op, x, k&63)
	case k == 0, op == ir.Sar && x.IsFlag():
		return x
	case nested && (j+k < 64 || op == ir.Sar):
		return s.with(op, inner, min(j+k, 63))
	case nested, op != ir.Shl && maybeOnes(x, 0)>>k == 0:
		return s.Constant(0)
	case op == ir.Shl && x.Op == ir.Mul && x.Args[1].Op == ir.Const:
		return s.with(ir.Mul, x.Args[0], x.Args[1].Const<<k)
	case op == ir.Shl && (x.Op == ir.Shr || x.Op == ir.Sar) && x.Args[1] == y:
		return s.with(ir.And, x.Args[0], -1<<k)
	case op == ir.Shr && x.Op == ir.Shl && x.Args[1] == y:
		return s.with(ir.And, x.Args[0], int64(uint64(math.MaxUint64)>>k))
	}
	return nil
}

// scaling does the float operations with a constant that have a quicker form with the same bits.
func (s *simplifier) scaling(op ir.Op, x, y *ir.Value) *ir.Value {
	if op == ir.FMul && x.Op == ir.FConst {
		x, y = y, x
	}
	if y.Op != ir.FConst {
		return nil
	}
	r := math.Float64frombits(uint64(y.Const))
	if op == ir.FMul && r == 2 {
		return s.make(ir.FAdd, x, x)
	}
	if fraction, power := math.Frexp(r); op == ir.FDiv && math.Abs(fraction) == 0.5 && -1000 < power && power < 1000 {
		return s.make(ir.FMul, x, s.Literal(ir.Float, int64(math.Float64bits(1/r))))
	}
	return nil
}
