package alias

import (
	"forthc/internal/escape"
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// slotOf returns the slot that an address is made from by adding numbers, or -1.
func slotOf(addr *ir.Value, depth int) int {
	const maxDepth = 4
	switch addr = edit.Resolve(addr); {
	case addr.Op == ir.SlotAddr:
		return int(addr.Const)
	case depth == maxDepth:
	case addr.Op == ir.Sub:
		return slotOf(addr.Args[0], depth+1)
	case addr.Op == ir.Add:
		return max(slotOf(addr.Args[0], depth+1), slotOf(addr.Args[1], depth+1))
	}
	return -1
}

// findLooseSlots says, by slot, which of f's may have their addresses used as numbers. An index may lead out of those.
func findLooseSlots(f *edit.Function) []bool {
	if len(f.Slots) == 0 {
		return nil
	}
	loose := make([]bool, len(f.Slots))
	lose := func(use **ir.Value) {
		if slot := slotOf(*use, 0); slot >= 0 {
			loose[slot] = true
		}
	}
	for _, b := range f.Blocks {
		b.EachTerminatorUse(lose)
		for _, v := range b.Values {
			for i, arg := range v.Args {
				switch use := escape.UseOf(v.Op); {
				case use == escape.Compares, v.Op.Has(ir.Reads|ir.Writes) && isAddressOperand(v, i):
				case (use == escape.Offsets || use == escape.Subtracts && i == 0) && slotOf(v, 0) == slotOf(arg, 0):
				default:
					lose(&v.Args[i])
				}
			}
		}
	}
	return loose
}

// isAddressOperand reports whether v only reads or writes through its operand i.
func isAddressOperand(v *ir.Value, i int) bool {
	switch v.Op {
	case ir.Move, ir.Mismatch:
		return i < 2
	case ir.Fill, ir.FindByte:
		return i == 0
	}
	return v.IsAccess() && i == len(v.Args)-1
}
