package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
	rt "forthc/runtime/arm64"
)

// stackOf has the pointer that each operation on a whole stack works with.
var stackOf = map[ir.Op]isa.Reg{
	ir.Depth: isa.DSP, ir.Pick: isa.DSP, ir.SPFetch: isa.DSP, ir.SPStore: isa.DSP,
	ir.FDepth: isa.FSP, ir.FPick: isa.FSP, ir.FPFetch: isa.FSP, ir.FPStore: isa.FSP,
	ir.RPFetch: isa.RSP, ir.RPStore: isa.RSP, ir.LPFetch: isa.LSP,
}

// selectEffect emits an operation that is not pure, and is no plain load, store or call of a word.
func selectEffect(b *builder, v *ir.Value) {
	switch pointer := stackOf[v.Op]; v.Op {
	case ir.StackLoad:
		b.define(v, isa.Instr{Op: isa.Ldr, A: isa.StackPointers[v.Stack], Imm: 8 * v.Const})
	case ir.StackStore:
		b.emit(isa.Instr{Op: isa.Str, C: b.stored(v.Args[0]), A: isa.StackPointers[v.Stack], Imm: 8 * v.Const})
	case ir.StackAdjust:
		adjustStack(b, isa.StackPointers[v.Stack], v.Const)
	case ir.Depth:
		selectDepth(b, v, rt.DataTop)
	case ir.FDepth:
		selectDepth(b, v, rt.FloatTop)
	case ir.Pick, ir.FPick:
		b.define(v, isa.Instr{Op: isa.Ldr, A: pointer, B: b.reg(v.Args[0]), ShiftBy: 3})
	case ir.SPFetch, ir.FPFetch, ir.RPFetch, ir.LPFetch:
		b.f.ShowsFrame = b.f.ShowsFrame || pointer == isa.LSP
		b.define(v, isa.Instr{Op: isa.Mov, B: pointer})
	case ir.SPStore, ir.FPStore, ir.RPStore:
		b.emit(isa.Instr{Op: isa.Mov, D: pointer, B: b.reg(v.Args[0])})
	case ir.Move:
		selectMove(b, v)
	case ir.Fill:
		selectFill(b, v)
	case ir.EntrySP:
		b.define(v, isa.Instr{Op: isa.Ldr, A: b.temporary(isa.Instr{Op: isa.Adrp, Symbol: "rt.entry_sp"}), Symbol: "rt.entry_sp"})
	case ir.Closure:
		b.define(v, isa.Instr{Op: isa.Mov, B: b.constant(mir.Constant{Symbol: mir.ClosureSymbol})})
	case ir.Linkage:
		b.define(v, isa.Instr{Op: isa.Mov, B: b.constant(mir.Constant{Symbol: "rt.linkage"})})
	default:
		callRuntime(b, v)
	}
}

// adjustStack pops so many items from a stack in memory.
func adjustStack(b *builder, pointer isa.Reg, items int64) {
	if items == 0 {
		return
	}
	for _, in := range isa.AppendAdd(nil, pointer, pointer, 8*items) {
		b.emit(in)
	}
}

func selectDepth(b *builder, v *ir.Value, top int64) {
	bytes := b.temporary(isa.Instr{Op: isa.Sub, A: b.number(top), B: stackOf[v.Op]})
	b.define(v, isa.Instr{Op: isa.Asr, A: bytes, Imm: 3})
}
