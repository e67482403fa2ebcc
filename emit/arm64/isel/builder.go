package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// builder adds instructions to the current block, and gives values their virtual registers.
type builder struct {
	f         *mir.Function
	regs      []isa.Reg // by ID, once something asks for the value
	constants map[mir.Constant]isa.Reg
	block     *mir.Block
	site      *ir.Site // of what is emitted next
}

func newBuilder(f *mir.Function) *builder {
	return &builder{f: f, regs: make([]isa.Reg, f.Source.NumValues()), constants: map[mir.Constant]isa.Reg{}}
}

func (b *builder) emit(in isa.Instr) {
	in.Site = b.site
	b.block.Code = append(b.block.Code, in)
}

// terminate makes in the terminator of the block.
func (b *builder) terminate(in isa.Instr) {
	in.Site = b.site
	b.block.Terminator = in
}

// define emits in with v as its result.
func (b *builder) define(v *ir.Value, in isa.Instr) {
	in.D = b.reg(v)
	b.emit(in)
}

// temporary emits in with a new cell as its result.
func (b *builder) temporary(in isa.Instr) isa.Reg {
	in.D = b.f.NewVirtual(mir.Virtual{Class: ir.Cell})
	b.emit(in)
	return in.D
}

// reg asks for v in a register.
func (b *builder) reg(v *ir.Value) isa.Reg {
	switch {
	case v.Op == ir.SlotAddr:
		return b.constant(mir.Constant{InSlots: true, Bits: int64(b.f.Source.Slots[v.Const].Offset)})
	case isConstant(v):
		return b.constant(mir.Constant{Class: v.Class, Bits: v.Const})
	case b.regs[v.ID] == isa.NoReg:
		b.regs[v.ID] = b.f.NewVirtual(mir.Virtual{Class: v.Class, Local: v.Local})
	}
	return b.regs[v.ID]
}

// regOrZero is reg for an operand that may be the zero register.
func (b *builder) regOrZero(v *ir.Value) isa.Reg {
	if is(v, 0) {
		return isa.ZR
	}
	return b.reg(v)
}

func (b *builder) number(x int64) isa.Reg { return b.constant(mir.Constant{Bits: x}) }

// stored returns the register that has the bits of v.
func (b *builder) stored(v *ir.Value) isa.Reg {
	if v.Op == ir.FConst {
		if v.Const == 0 {
			return isa.ZR
		}
		return b.number(v.Const)
	}
	return b.regOrZero(v)
}

// constant returns the register that stands for c in the whole function.
func (b *builder) constant(c mir.Constant) isa.Reg {
	if b.constants[c] == isa.NoReg {
		b.constants[c] = b.f.NewVirtual(mir.Virtual{Class: c.Class, Constant: &c})
	}
	return b.constants[c]
}

// isAskedFor reports whether some instruction so far needs v in a register.
func (b *builder) isAskedFor(v *ir.Value) bool { return b.regs[v.ID] != isa.NoReg }
