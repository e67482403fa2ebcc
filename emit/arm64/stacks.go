package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
	rt "forthc/runtime/arm64"
)

// stackOf has the pointer that each operation on a whole stack works with.
var stackOf = map[ir.Op]isa.Reg{
	ir.Depth: isa.DSP, ir.Pick: isa.DSP, ir.SPFetch: isa.DSP, ir.SPStore: isa.DSP,
	ir.FDepth: isa.FSP, ir.FPick: isa.FSP, ir.FPFetch: isa.FSP, ir.FPStore: isa.FSP,
	ir.RPFetch: isa.RSP, ir.RPStore: isa.RSP, ir.LPFetch: isa.LSP,
}

// effect emits an operation that is not pure, and is no plain load, store or call of a word.
func (s *selector) effect(v *ir.Value) {
	switch pointer := stackOf[v.Op]; v.Op {
	case ir.StackLoad:
		s.define(v, isa.Instr{Op: isa.Ldr, A: isa.StackPointers[v.Stack], Imm: 8 * v.Const})
	case ir.StackStore:
		s.emit(isa.Instr{Op: isa.Str, C: s.stored(v.Args[0]), A: isa.StackPointers[v.Stack], Imm: 8 * v.Const})
	case ir.StackAdjust:
		s.adjust(isa.StackPointers[v.Stack], v.Const)
	case ir.Depth:
		s.depth(v, rt.DataTop)
	case ir.FDepth:
		s.depth(v, rt.FloatTop)
	case ir.Pick, ir.FPick:
		s.define(v, isa.Instr{Op: isa.Ldr, A: pointer, B: s.reg(v.Args[0]), ShiftBy: 3})
	case ir.SPFetch, ir.FPFetch, ir.RPFetch, ir.LPFetch:
		s.showsFrame = s.showsFrame || pointer == isa.LSP
		s.define(v, isa.Instr{Op: isa.Mov, B: pointer})
	case ir.SPStore, ir.FPStore, ir.RPStore:
		s.emit(isa.Instr{Op: isa.Mov, D: pointer, B: s.reg(v.Args[0])})
	case ir.Move:
		s.move(v)
	case ir.Fill:
		s.fill(v)
	case ir.EntrySP:
		s.define(v, isa.Instr{Op: isa.Ldr, A: s.temporary(isa.Instr{Op: isa.Adrp, Symbol: "rt.entry_sp"}), Symbol: "rt.entry_sp"})
	case ir.Closure:
		s.define(v, isa.Instr{Op: isa.Mov, B: s.constant(constant{symbol: closureSymbol})})
	default:
		s.callRuntime(v)
	}
}

// adjust pops so many items from a stack in memory.
func (s *selector) adjust(pointer isa.Reg, items int64) {
	if items == 0 {
		return
	}
	for _, in := range isa.AppendAdd(nil, pointer, pointer, 8*items) {
		s.emit(in)
	}
}

func (s *selector) depth(v *ir.Value, top int64) {
	bytes := s.temporary(isa.Instr{Op: isa.Sub, A: s.number(top), B: stackOf[v.Op]})
	s.define(v, isa.Instr{Op: isa.Asr, A: bytes, Imm: 3})
}
