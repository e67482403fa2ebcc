package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// builder adds instructions to the current block, and gives values their virtual registers.
type codeBuilder struct {
	f         *function
	regs      []isa.Reg // by ID, once something asks for the value
	constants map[constant]isa.Reg
	block     *block
	site      *ir.Site // of what is emitted next
}

func newCodeBuilder(f *function) *codeBuilder {
	return &codeBuilder{f: f, regs: make([]isa.Reg, f.source.NumValues()), constants: map[constant]isa.Reg{}}
}

func (b *codeBuilder) emit(in isa.Instr) {
	in.Site = b.site
	b.block.code = append(b.block.code, in)
}

// terminate makes in the terminator of the block.
func (b *codeBuilder) terminate(in isa.Instr) {
	in.Site = b.site
	b.block.end = in
}

// define emits in with v as its result.
func (b *codeBuilder) define(v *ir.Value, in isa.Instr) {
	in.D = b.reg(v)
	b.emit(in)
}

// temporary emits in with a new cell as its result.
func (b *codeBuilder) temporary(in isa.Instr) isa.Reg {
	in.D = b.f.newVirtual(virtual{class: ir.Cell})
	b.emit(in)
	return in.D
}

// reg asks for v in a register.
func (b *codeBuilder) reg(v *ir.Value) isa.Reg {
	switch {
	case v.Op == ir.SlotAddr:
		return b.constant(constant{inSlots: true, bits: int64(b.f.source.Slots[v.Const].Offset)})
	case isConstant(v):
		return b.constant(constant{class: v.Class, bits: v.Const})
	case b.regs[v.ID] == isa.NoReg:
		b.regs[v.ID] = b.f.newVirtual(virtual{class: v.Class, local: v.Local})
	}
	return b.regs[v.ID]
}

// regOrZero is reg for an operand that may be the zero register.
func (b *codeBuilder) regOrZero(v *ir.Value) isa.Reg {
	if is(v, 0) {
		return isa.ZR
	}
	return b.reg(v)
}

func (b *codeBuilder) number(x int64) isa.Reg { return b.constant(constant{bits: x}) }

// stored returns the register that has the bits of v.
func (b *codeBuilder) stored(v *ir.Value) isa.Reg {
	if v.Op == ir.FConst {
		if v.Const == 0 {
			return isa.ZR
		}
		return b.number(v.Const)
	}
	return b.regOrZero(v)
}

// constant returns the register that stands for c in the whole function.
func (b *codeBuilder) constant(c constant) isa.Reg {
	if b.constants[c] == isa.NoReg {
		b.constants[c] = b.f.newVirtual(virtual{class: c.class, constant: &c})
	}
	return b.constants[c]
}

// isAskedFor reports whether some instruction so far needs v in a register.
func (b *codeBuilder) isAskedFor(v *ir.Value) bool { return b.regs[v.ID] != isa.NoReg }
