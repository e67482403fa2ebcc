package opt

import (
	"math/bits"

	"forthc/ir"
)

func isLiteral(v *ir.Value) bool { return v.Op == ir.Const || v.Op == ir.FConst }

// is reports whether v is the constant n.
func is(v *ir.Value, n int64) bool { return v.Op == ir.Const && v.Const == n }

// withConstant matches v against "x op n".
func withConstant(v *ir.Value, op ir.Op) (x *ir.Value, n int64, ok bool) {
	if v.Op == op && v.Args[1].Op == ir.Const {
		return v.Args[0], v.Args[1].Const, true
	}
	return v, 0, false
}

// splitOffset returns v as x+n.
func splitOffset(v *ir.Value) (x *ir.Value, n int64) {
	x, n, _ = withConstant(v, ir.Add)
	return x, n
}

// exponent returns k if n is 2 to the k, unsigned.
func exponent(n int64) (k int64, ok bool) {
	return int64(bits.TrailingZeros64(uint64(n))), bits.OnesCount64(uint64(n)) == 1
}

// isPure reports whether v depends on its operands alone and cannot fail, so that it may run anywhere.
func isPure(v *ir.Value) bool {
	switch v.Op {
	case ir.Const, ir.FConst, ir.Select, ir.SlotAddr, ir.EntrySP, ir.Closure:
		return true
	}
	return v.Op.Info().Fold != nil
}

func isLoad(v *ir.Value) bool { return v.Op.Info().Size > 0 && v.Op.Has(ir.Reads) }

func isStore(v *ir.Value) bool { return v.Op.Info().Size > 0 && v.Op.Has(ir.Writes) }

func isAccess(v *ir.Value) bool { return v.Op.Info().Size > 0 }

// addressOf returns the address of a load or a store.
func addressOf(v *ir.Value) *ir.Value { return v.Args[len(v.Args)-1] }

func isCall(v *ir.Value) bool { return v.Op == ir.Call }

// neverReturns reports whether nothing after v runs.
func neverReturns(v *ir.Value) bool {
	return v.Op == ir.Throw || v.Op == ir.Call && v.Callee.Sig.NoReturn
}

// cost returns about how many instructions v takes.
func cost(v *ir.Value) int {
	switch v.Op {
	case ir.Const, ir.FConst, ir.Result, ir.SlotAddr, ir.Forward:
		return 0
	case ir.Call, ir.Move, ir.Fill, ir.Mismatch, ir.FindByte, ir.Syscall:
		return 1 + len(v.Args)
	case ir.Div, ir.Mod: // most lose their correction, once they are inlined
		return 2
	case ir.Execute, ir.Catch:
		return 4
	}
	return 1
}

func blockCost(b *ir.Block) int {
	total := max(len(b.Succs)-1, 0)
	for _, v := range b.Values {
		total += cost(v)
	}
	return total
}
