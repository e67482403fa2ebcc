package edit

import (
	"forthc/ir"
)

// Cost returns about how many instructions v takes.
func Cost(v *ir.Value) int {
	switch v.Op {
	case ir.Const, ir.Addr, ir.FConst, ir.Result, ir.SlotAddr, ir.Forward:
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

// BlockCost returns about how many instructions b's values and terminator take.
func BlockCost(b *ir.Block) int {
	total := max(len(b.Succs)-1, 0)
	for _, v := range b.Values {
		total += Cost(v)
	}
	return total
}
