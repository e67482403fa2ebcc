package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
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
	ir.Catch: {"rt.catch", isa.AllRegs}, ir.Backtrace: {backtraceSymbol, isa.AllRegs},
}

var syscallRegs = append(isa.ItemRegs(6, 0), isa.X8)

// pass returns the operands of an instruction that takes values in regs.
func (s *selector) pass(values []*ir.Value, regs []isa.Reg, clobbers regalloc.RegSet) *isa.FixedRegs {
	f := &isa.FixedRegs{Clobbers: clobbers}
	for i, v := range values {
		f.Uses = append(f.Uses, regalloc.Operand{Value: s.reg(v).Value(), Reg: regs[i].Number()})
		f.Clobbers |= regs[i].Set()
	}
	return f
}

// arrive puts the parameters of the entry block in the registers of the arguments.
func (s *selector) arrive() {
	f, params := &isa.FixedRegs{}, s.block.params
	s.block.params, s.site = nil, s.siteAtStart(s.block)
	if s.forToken {
		s.popArguments(params)
		return
	}
	for i, r := range isa.ItemRegs(s.source.Sig.In, s.source.Sig.FIn) {
		f.AddResult(params[i], r)
	}
	s.emit(isa.Instr{Op: isa.Entry, Fixed: f})
}

func (s *selector) passArguments(call *ir.Value) *isa.FixedRegs {
	sig := call.Callee.Sig
	return s.pass(call.Args, isa.ItemRegs(sig.In, sig.FIn), s.clobbersOf(call.Callee))
}

// call emits the call of a word, whose results are among the values after it.
func (s *selector) call(v *ir.Value, after []*ir.Value) {
	f, regs := s.passArguments(v), isa.ItemRegs(v.Callee.Sig.Out, v.Callee.Sig.FOut)
	taken := make([]isa.Reg, len(regs))
	var copies []isa.Instr
	for _, result := range after {
		if result.Op != ir.Result {
			break
		}
		if first := taken[result.Const]; first != isa.NoReg {
			copies = append(copies, isa.Copy(s.reg(result), first, result.Class == ir.Float))
			continue
		}
		taken[result.Const] = s.reg(result)
		f.AddResult(s.reg(result), regs[result.Const])
	}
	s.emit(isa.Instr{Op: isa.Bl, Symbol: s.words[v.Callee].symbol, Fixed: f})
	for _, in := range copies {
		s.emit(in)
	}
	if isCodeWord(v.Callee) {
		s.restoreGlobals()
	}
}

// restoreGlobals sets the globals pointers, which a CODE word need not keep.
func (s *selector) restoreGlobals() {
	for _, in := range s.setGlobals() {
		s.emit(in)
	}
}

func (s *selector) callRuntime(v *ir.Value) {
	in, regs := isa.Instr{Op: isa.Bl}, isa.ItemRegs(len(v.Args), 0)
	switch known, ok := runtimeCalls[v.Op]; {
	case ok:
		in.Symbol, in.Fixed = known.symbol, s.pass(v.Args, regs, known.clobbers)
	case v.Op == ir.Syscall:
		in.Op, in.Fixed = isa.Svc, s.pass(v.Args, syscallRegs, 0)
	case v.Op == ir.Execute:
		in.Op, in.A, in.Fixed = isa.Blr, isa.X16, s.pass(v.Args, regs, isa.AllRegs)
	case v.Op == ir.Throw:
		in.Symbol, in.Fixed = throwSymbol, s.pass(v.Args, regs, isa.AllRegs)
	default:
		panic("no instruction for " + v.Op.String())
	}
	if v.Class != ir.Void {
		in.Fixed.AddResult(s.reg(v), isa.X0)
	}
	s.emit(in)
	if v.Op == ir.Catch && s.hasCodeWords {
		s.restoreGlobals()
	}
}

// stop ends a block that goes nowhere, and returns the values that are left to do.
func (s *selector) stop(values []*ir.Value) []*ir.Value {
	switch last := len(values) - 1; {
	case last >= 0 && values[last].Op == ir.Throw:
		s.site = values[last].Site
		s.finish(isa.Instr{Op: isa.Throw, Fixed: s.pass(values[last].Args, []isa.Reg{isa.X0}, 0)})
		return values[:last]
	case last >= 0 && values[last].Op == ir.Call:
		s.finish(isa.Instr{Op: isa.NoReturn})
	default:
		s.finish(isa.Instr{Op: isa.Udf})
	}
	return values
}

// leave ends a block that returns, and returns the values that are left to do.
func (s *selector) leave(b *ir.Block) []*ir.Value {
	last := len(b.Values) - 1
	for last >= 0 && b.Values[last].Op == ir.Result {
		last--
	}
	if last < 0 || !s.isTailCall(b.Values[last], b.Results) {
		results := b.Results
		if s.forToken {
			s.pushResults(results)
			results = nil
		}
		s.finish(isa.Instr{Op: isa.Ret, Fixed: s.pass(results, isa.ItemRegs(s.source.Sig.Out, s.source.Sig.FOut), 0)})
		return b.Values
	}
	v := b.Values[last]
	if s.site = v.Site; v.Op == ir.Execute {
		s.finish(isa.Instr{Op: isa.TailExecute, Fixed: s.pass(v.Args, []isa.Reg{isa.X0}, isa.AllRegs)})
	} else {
		s.finish(isa.Instr{Op: isa.TailCall, Symbol: s.words[v.Callee].symbol, Fixed: s.passArguments(v)})
	}
	return b.Values[:last]
}

// isTailCall reports whether v is a call that can be a jump, in a word that then returns results.
func (s *selector) isTailCall(v *ir.Value, results []*ir.Value) bool {
	switch {
	case !s.opts.Optimize, !s.hasPushed(), len(s.source.Slots) > 0: // the callee may have the address of a local
		return false
	case v.Op == ir.Execute:
		return len(results) == 0
	case v.Op != ir.Call || len(v.Callee.Blocks) == 0 || !s.mayVanishBefore(v.Callee):
		return false
	}
	given := isa.ItemRegs(v.Callee.Sig.Out, v.Callee.Sig.FOut)
	return slices.EqualFunc(results, isa.ItemRegs(s.source.Sig.Out, s.source.Sig.FOut), func(result *ir.Value, r isa.Reg) bool {
		return result.Op == ir.Result && result.Args[0] == v && given[result.Const] == r
	})
}

// mayVanishBefore reports whether the word may be off the machine stack while
// callee runs. One of the program's own stays for the sake of backtraces,
// unless none can start there, or the two recur and might so exhaust the stack.
func (s *selector) mayVanishBefore(callee *ir.Func) bool {
	cycle := s.words[callee].scc
	return s.adapter || s.source.Word.Library || cycle == s.scc || !cycle.canFail
}
