package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
	"forthc/regalloc"
)

// runtimeCalls has the operations that the runtime does, and what each may change.
var runtimeCalls = map[ir.Op]struct {
	symbol   string
	clobbers regalloc.RegSet
}{
	ir.Move: {"rt.move", isa.BlockRegs}, ir.Fill: {"rt.fill", isa.BlockRegs}, ir.Roll: {"rt.roll", isa.BlockRegs},
	ir.Mismatch: {"rt.mismatch", isa.BlockRegs}, ir.FindByte: {"rt.find_byte", isa.BlockRegs},
	ir.Catch: {"rt.catch", isa.AllRegs}, ir.Backtrace: {mir.BacktraceSymbol, isa.AllRegs},
}

var syscallRegs = append(isa.ItemRegs(6, 0), isa.X8)

// passInRegs returns the operands of an instruction that takes values in regs.
func passInRegs(b *builder, values []*ir.Value, regs []isa.Reg, clobbers regalloc.RegSet) *isa.FixedRegs {
	f := &isa.FixedRegs{Clobbers: clobbers}
	for i, v := range values {
		f.Uses = append(f.Uses, regalloc.Operand{Value: b.reg(v).Value(), Reg: regs[i].Number()})
		f.Clobbers |= regs[i].Set()
	}
	return f
}

// selectEntry puts the parameters of the entry block in the registers of the arguments.
func selectEntry(b *builder) {
	f, params := &isa.FixedRegs{}, b.block.Params
	b.block.Params, b.site = nil, b.f.SiteAtStart(b.block)
	if b.f.ForToken {
		popArguments(b, params)
		return
	}
	for i, r := range isa.ItemRegs(b.f.Source.Sig.In, b.f.Source.Sig.FIn) {
		f.AddResult(params[i], r)
	}
	b.emit(isa.Instr{Op: isa.Entry, Fixed: f})
}

func passArguments(b *builder, call *ir.Value) *isa.FixedRegs {
	sig := call.Callee.Sig
	return passInRegs(b, call.Args, isa.ItemRegs(sig.In, sig.FIn), clobbersOf(b.f, call.Callee))
}

// selectCall emits the call of a word, whose results are among the values after it.
func selectCall(b *builder, v *ir.Value, after []*ir.Value) {
	f, regs := passArguments(b, v), isa.ItemRegs(v.Callee.Sig.Out, v.Callee.Sig.FOut)
	taken := make([]isa.Reg, len(regs))
	var copies []isa.Instr
	for _, result := range after {
		if result.Op != ir.Result {
			break
		}
		if first := taken[result.Const]; first != isa.NoReg {
			copies = append(copies, isa.Copy(b.reg(result), first, result.Class == ir.Float))
			continue
		}
		taken[result.Const] = b.reg(result)
		f.AddResult(b.reg(result), regs[result.Const])
	}
	b.emit(isa.Instr{Op: isa.Bl, Symbol: b.f.Program.Words[v.Callee].Symbol, Fixed: f})
	for _, in := range copies {
		b.emit(in)
	}
	if mir.IsCodeWord(v.Callee) {
		restoreGlobals(b)
	}
}

// restoreGlobals sets the globals pointers, which a CODE word need not keep.
func restoreGlobals(b *builder) {
	if b.f.Program.Globals == nil {
		b.emit(isa.Instr{Op: isa.Bl, Symbol: mir.GlobalsSymbol, Fixed: &isa.FixedRegs{}})
	}
	for _, in := range b.f.Program.Globals.Load() {
		b.emit(in)
	}
}

func callRuntime(b *builder, v *ir.Value) {
	in, regs := isa.Instr{Op: isa.Bl}, isa.ItemRegs(len(v.Args), 0)
	switch known, ok := runtimeCalls[v.Op]; {
	case ok:
		in.Symbol, in.Fixed = known.symbol, passInRegs(b, v.Args, regs, known.clobbers)
	case v.Op == ir.Syscall:
		in.Op, in.Fixed = isa.Svc, passInRegs(b, v.Args, syscallRegs, 0)
	case v.Op == ir.Execute:
		in.Op, in.A, in.Fixed = isa.Blr, isa.X16, passInRegs(b, v.Args, regs, isa.AllRegs)
	case v.Op == ir.Throw:
		in.Symbol, in.Fixed = mir.ThrowSymbol, passInRegs(b, v.Args, regs, isa.AllRegs)
	default:
		panic("no instruction for " + v.Op.String())
	}
	if v.Class != ir.Void {
		in.Fixed.AddResult(b.reg(v), isa.X0)
	}
	b.emit(in)
	if v.Op == ir.Catch && b.f.Program.HasCodeWords {
		restoreGlobals(b)
	}
}

// selectStop ends a block that goes nowhere, and returns the values that are left to do.
func selectStop(b *builder, values []*ir.Value) []*ir.Value {
	switch last := len(values) - 1; {
	case last >= 0 && values[last].Op == ir.Throw:
		b.site = values[last].Site
		b.terminate(isa.Instr{Op: isa.Throw, Fixed: passInRegs(b, values[last].Args, []isa.Reg{isa.X0}, 0)})
		return values[:last]
	case last >= 0 && values[last].Op == ir.Call:
		b.terminate(isa.Instr{Op: isa.NoReturn})
	default:
		b.terminate(isa.Instr{Op: isa.Udf})
	}
	return values
}

// selectReturn ends a block that returns, and returns the values that are left to do.
func selectReturn(b *builder, from *ir.Block) []*ir.Value {
	last := len(from.Values) - 1
	for last >= 0 && from.Values[last].Op == ir.Result {
		last--
	}
	if last < 0 || !isTailCall(b.f, from.Values[last], from.Results) {
		results := from.Results
		if b.f.ForToken {
			pushResults(b, results)
			results = nil
		}
		b.terminate(isa.Instr{Op: isa.Ret, Fixed: passInRegs(b, results, isa.ItemRegs(b.f.Source.Sig.Out, b.f.Source.Sig.FOut), 0)})
		return from.Values
	}
	v := from.Values[last]
	if b.site = v.Site; v.Op == ir.Execute {
		b.terminate(isa.Instr{Op: isa.TailExecute, Fixed: passInRegs(b, v.Args, []isa.Reg{isa.X0}, isa.AllRegs)})
	} else {
		b.terminate(isa.Instr{Op: isa.TailCall, Symbol: b.f.Program.Words[v.Callee].Symbol, Fixed: passArguments(b, v)})
	}
	return from.Values[:last]
}

// clobbersOf returns the registers that a call from f to callee may change.
func clobbersOf(f *mir.Function, callee *ir.Func) regalloc.RegSet {
	if c := f.Program.Words[callee].SCC; c != f.SCC && f.Program.Optimize {
		return c.Clobbers
	}
	return isa.AllRegs
}
