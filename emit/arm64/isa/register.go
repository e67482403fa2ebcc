package isa

import (
	"strconv"

	"forthc/ir"
	"forthc/regalloc"
)

// Reg is a machine register or, from FirstVirtual on, a value that awaits one.
type Reg int32

// The registers that have a role; docs/machine.md has them all. Register xN is X0+N, and dN is D0+N.
const (
	NoReg Reg = 0

	X0  Reg = 1
	X1      = X0 + 1
	X8      = X0 + 8 // the number of a system call
	LSP     = X0 + 9 // the locals stack
	X16     = X0 + 16
	X17     = X0 + 17
	X18     = X0 + 18 // the platform's: never touched
	RSP     = X0 + 26 // return-stack items that are not in registers
	FSP     = X0 + 27
	DSP     = X0 + 28
	LR      = X0 + 30
	ZR      = X0 + 31
	D0      = X0 + 32
	D31     = D0 + 31
	SP      = D31 + 1

	FirstVirtual = SP + 1
)

// Target is the machine as the register allocator sees it.
var Target = &regalloc.Target{
	Regs: [regalloc.Classes]regalloc.RegSet{
		ir.Cell:  span(X0, X8) | span(X0+10, X0+15) | span(X0+19, X0+24),
		ir.Float: span(D0, D31-1),
	},
	Scratch: [regalloc.Classes]regalloc.Reg{ir.Cell: X16.Number(), ir.Float: D31.Number()},
	Transit: X17.Number(),
}

var (
	// AllRegs are those that the allocator hands out.
	AllRegs = Target.Regs[ir.Cell] | Target.Regs[ir.Float]
	// BlockRegs are what the runtime's routines on blocks of memory change.
	BlockRegs = span(X0, X0+5) | span(D0, D0+3)

	// GlobalPointers point among the most used variables.
	GlobalPointers = [...]Reg{X0 + 29, X0 + 25}
	// StackPointers has the pointer to each stack in memory.
	StackPointers = [...]Reg{ir.DataStack: DSP, ir.FloatStack: FSP, ir.ReturnStack: RSP}
)

func span(first, last Reg) regalloc.RegSet { return regalloc.Range(first.Number(), last.Number()) }

// MachineReg returns the register that the allocator knows as r.
func MachineReg(r regalloc.Reg) Reg { return X0 + Reg(r) }

// Number is the inverse of MachineReg.
func (r Reg) Number() regalloc.Reg { return regalloc.Reg(r - X0) }

// Set returns the set of r alone, which is empty unless the allocator could know r.
func (r Reg) Set() regalloc.RegSet {
	if r < X0 || r > D31 {
		return 0
	}
	return r.Number().Set()
}

// IsVirtual reports whether r awaits a machine register.
func (r Reg) IsVirtual() bool { return r >= FirstVirtual }

// IsFloat reports whether r is a float or vector register of the machine.
func (r Reg) IsFloat() bool { return D0 <= r && r <= D31 }

// Class returns what the machine register r holds.
func (r Reg) Class() ir.Class {
	if r.IsFloat() {
		return ir.Float
	}
	return ir.Cell
}

// ItemRegs returns the registers that pass so many cells and floats, in the order of ir.Func.
func ItemRegs(cells, floats int) []Reg {
	regs := make([]Reg, 0, cells+floats)
	for i := range cells {
		regs = append(regs, X0+Reg(i))
	}
	for i := range floats {
		regs = append(regs, D0+Reg(i))
	}
	return regs
}

// String returns r's name, which for a virtual register is such as %3.
func (r Reg) String() string { return string(r.appendName(nil, false)) }

// appendName appends r's name, or that of its low 32 bits if narrow.
func (r Reg) appendName(text []byte, narrow bool) []byte {
	cell, float := byte('x'), byte('d')
	if narrow {
		cell, float = 'w', 's'
	}
	switch {
	case r.IsVirtual():
		return strconv.AppendInt(append(text, '%'), int64(r-FirstVirtual), 10)
	case r == SP:
		return append(text, "sp"...)
	case r == ZR:
		return append(text, cell, 'z', 'r')
	case r.IsFloat():
		return strconv.AppendInt(append(text, float), int64(r-D0), 10)
	}
	return strconv.AppendInt(append(text, cell), int64(r-X0), 10)
}

// Value is the inverse of VirtualReg.
func (r Reg) Value() regalloc.Value { return regalloc.Value(r - FirstVirtual) }

// VirtualReg returns the virtual register that the allocator knows as v.
func VirtualReg(v regalloc.Value) Reg { return FirstVirtual + Reg(v) }
