package arm64

import (
	"strconv"

	"forthc/ir"
	"forthc/regalloc"
)

// reg is a machine register or, from firstVirtual on, a value that awaits one.
type reg int32

const (
	noReg reg = 0

	x0   reg = 1
	x1       = x0 + 1
	x8       = x0 + 8 // the number of a system call
	lsp      = x0 + 9 // the locals stack
	x16      = x0 + 16
	x17      = x0 + 17
	x18      = x0 + 18 // the platform's: never touched
	rsp      = x0 + 26 // return-stack items that are not in registers
	fsp      = x0 + 27
	dsp      = x0 + 28
	link     = x0 + 30
	zr       = x0 + 31
	d0       = x0 + 32
	d31      = d0 + 31
	sp       = d31 + 1

	firstVirtual = sp + 1
)

var target = &regalloc.Target{
	Regs: [regalloc.Classes]regalloc.RegSet{
		ir.Cell:  span(x0, x8) | span(x0+10, x0+15) | span(x0+19, x0+24),
		ir.Float: span(d0, d31-1),
	},
	Scratch: [regalloc.Classes]regalloc.Reg{ir.Cell: x16.number(), ir.Float: d31.number()},
	Transit: x17.number(),
}

var (
	allRegs = target.Regs[ir.Cell] | target.Regs[ir.Float]
	// blockRegs are what the runtime's routines on blocks of memory change.
	blockRegs = span(x0, x0+5) | span(d0, d0+3)

	// globalPointers point among the most used variables.
	globalPointers = [...]reg{x0 + 29, x0 + 25}
	stackPointers  = [...]reg{ir.DataStack: dsp, ir.FloatStack: fsp, ir.ReturnStack: rsp}
)

func span(first, last reg) regalloc.RegSet { return regalloc.Range(first.number(), last.number()) }

func machineReg(r regalloc.Reg) reg { return x0 + reg(r) }

func (r reg) number() regalloc.Reg { return regalloc.Reg(r - x0) }

// set returns the set of r alone, which is empty unless the allocator could know r.
func (r reg) set() regalloc.RegSet {
	if r < x0 || r > d31 {
		return 0
	}
	return r.number().Set()
}

func (r reg) isVirtual() bool { return r >= firstVirtual }

func (r reg) isFloat() bool { return d0 <= r && r <= d31 }

func (r reg) class() ir.Class {
	if r.isFloat() {
		return ir.Float
	}
	return ir.Cell
}

// itemRegs returns the registers that pass so many cells and floats, in the order of ir.Func.
func itemRegs(cells, floats int) []reg {
	regs := make([]reg, 0, cells+floats)
	for i := range cells {
		regs = append(regs, x0+reg(i))
	}
	for i := range floats {
		regs = append(regs, d0+reg(i))
	}
	return regs
}

func (r reg) String() string { return string(r.appendName(nil, false)) }

// appendName appends r's name, or that of its low 32 bits if narrow.
func (r reg) appendName(text []byte, narrow bool) []byte {
	cell, float := byte('x'), byte('d')
	if narrow {
		cell, float = 'w', 's'
	}
	switch {
	case r.isVirtual():
		return strconv.AppendInt(append(text, '%'), int64(r-firstVirtual), 10)
	case r == sp:
		return append(text, "sp"...)
	case r == zr:
		return append(text, cell, 'z', 'r')
	case r.isFloat():
		return strconv.AppendInt(append(text, float), int64(r-d0), 10)
	}
	return strconv.AppendInt(append(text, cell), int64(r-x0), 10)
}
