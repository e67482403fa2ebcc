package arm64

import (
	"forthc/ir"
	rt "forthc/runtime/arm64"
)

// stackOf has the pointer that each operation on a whole stack works with.
var stackOf = map[ir.Op]reg{
	ir.Depth: dsp, ir.Pick: dsp, ir.SPFetch: dsp, ir.SPStore: dsp,
	ir.FDepth: fsp, ir.FPick: fsp, ir.FPFetch: fsp, ir.FPStore: fsp,
	ir.RPFetch: rsp, ir.RPStore: rsp, ir.LPFetch: lsp,
}

// effect emits an operation that is not pure, and is no plain load, store or call of a word.
func (s *selector) effect(v *ir.Value) {
	switch pointer := stackOf[v.Op]; v.Op {
	case ir.StackLoad:
		s.define(v, instr{op: opLdr, a: stackPointers[v.Stack], imm: 8 * v.Const})
	case ir.StackStore:
		s.emit(instr{op: opStr, c: s.stored(v.Args[0]), a: stackPointers[v.Stack], imm: 8 * v.Const})
	case ir.StackAdjust:
		s.adjust(stackPointers[v.Stack], v.Const)
	case ir.Depth:
		s.depth(v, rt.DataTop)
	case ir.FDepth:
		s.depth(v, rt.FloatTop)
	case ir.Pick, ir.FPick:
		s.define(v, instr{op: opLdr, a: pointer, b: s.reg(v.Args[0]), amount: 3})
	case ir.SPFetch, ir.FPFetch, ir.RPFetch, ir.LPFetch:
		s.showsFrame = s.showsFrame || pointer == lsp
		s.define(v, instr{op: opMov, b: pointer})
	case ir.SPStore, ir.FPStore, ir.RPStore:
		s.emit(instr{op: opMov, d: pointer, b: s.reg(v.Args[0])})
	case ir.Move:
		s.move(v)
	case ir.Fill:
		s.fill(v)
	case ir.EntrySP:
		s.define(v, instr{op: opLdr, a: s.temporary(instr{op: opAdrp, symbol: "rt.entry_sp"}), symbol: "rt.entry_sp"})
	case ir.Closure:
		s.define(v, instr{op: opMov, b: s.constant(constant{symbol: "rt.closure"})})
	default:
		s.callRuntime(v)
	}
}

// adjust pops so many items from a stack in memory.
func (s *selector) adjust(pointer reg, items int64) {
	if items == 0 {
		return
	}
	for _, in := range appendAdd(nil, pointer, pointer, 8*items) {
		s.emit(in)
	}
}

func (s *selector) depth(v *ir.Value, top int64) {
	bytes := s.temporary(instr{op: opSub, a: s.number(top), b: stackOf[v.Op]})
	s.define(v, instr{op: opAsr, a: bytes, imm: 3})
}
