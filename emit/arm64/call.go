package arm64

import (
	"slices"

	"forthc/ir"
	"forthc/regalloc"
)

// runtimeCalls has the operations that the runtime does, and what each may change.
var runtimeCalls = map[ir.Op]struct {
	symbol   string
	clobbers regalloc.RegSet
}{
	ir.Move: {"rt.move", blockRegs}, ir.Fill: {"rt.fill", blockRegs}, ir.Roll: {"rt.roll", blockRegs},
	ir.Mismatch: {"rt.mismatch", blockRegs}, ir.FindByte: {"rt.find_byte", blockRegs},
	ir.Catch: {"rt.catch", allRegs}, ir.Backtrace: {"rt.backtrace", allRegs},
}

var syscallRegs = append(itemRegs(6, 0), x8)

// pass returns the operands of an instruction that takes values in regs.
func (s *selector) pass(values []*ir.Value, regs []reg, clobbers regalloc.RegSet) *fixed {
	f := &fixed{clobbers: clobbers}
	for i, v := range values {
		f.uses = append(f.uses, regalloc.Operand{Value: s.reg(v).value(), Reg: regs[i].number()})
		f.clobbers |= regs[i].set()
	}
	return f
}

// gives adds a result to f.
func (f *fixed) gives(value, r reg) {
	f.defs = append(f.defs, regalloc.Operand{Value: value.value(), Reg: r.number()})
	f.clobbers |= r.set()
}

// arrive puts the parameters of the entry block in the registers of the arguments.
func (s *selector) arrive() {
	f, params := &fixed{}, s.block.params
	s.block.params, s.site = nil, s.siteAtStart(s.block)
	if s.forToken {
		s.popArguments(params)
		return
	}
	for i, r := range itemRegs(s.source.Sig.In, s.source.Sig.FIn) {
		f.gives(params[i], r)
	}
	s.emit(instr{op: opArrive, fixed: f})
}

func (s *selector) passArguments(call *ir.Value) *fixed {
	sig := call.Callee.Sig
	return s.pass(call.Args, itemRegs(sig.In, sig.FIn), s.clobbersOf(call.Callee))
}

// call emits the call of a word, whose results are among the values after it.
func (s *selector) call(v *ir.Value, after []*ir.Value) {
	f, regs := s.passArguments(v), itemRegs(v.Callee.Sig.Out, v.Callee.Sig.FOut)
	taken := make([]reg, len(regs))
	var copies []instr
	for _, result := range after {
		if result.Op != ir.Result {
			break
		}
		if first := taken[result.Const]; first != noReg {
			copies = append(copies, move(s.reg(result), first, result.Class == ir.Float))
			continue
		}
		taken[result.Const] = s.reg(result)
		f.gives(s.reg(result), regs[result.Const])
	}
	s.emit(instr{op: opBl, symbol: s.words[v.Callee].symbol, fixed: f})
	for _, in := range copies {
		s.emit(in)
	}
	if isCodeWord(v.Callee) {
		s.restoreGlobals()
	}
}

func move(to, from reg, float bool) instr {
	if float {
		return instr{op: opFmov, d: to, a: from}
	}
	return instr{op: opMov, d: to, b: from}
}

// restoreGlobals sets the globals pointers, which a CODE word need not keep.
func (s *selector) restoreGlobals() {
	for _, in := range s.setGlobals() {
		s.emit(in)
	}
}

func (s *selector) callRuntime(v *ir.Value) {
	in, regs := instr{op: opBl}, itemRegs(len(v.Args), 0)
	switch known, ok := runtimeCalls[v.Op]; {
	case ok:
		in.symbol, in.fixed = known.symbol, s.pass(v.Args, regs, known.clobbers)
	case v.Op == ir.Syscall:
		in.op, in.fixed = opSvc, s.pass(v.Args, syscallRegs, 0)
	case v.Op == ir.Execute:
		in.op, in.a, in.fixed = opBlr, x16, s.pass(v.Args, regs, allRegs)
	case v.Op == ir.Throw:
		in.symbol, in.fixed = "rt.throw", s.pass(v.Args, regs, allRegs)
	default:
		panic("no instruction for " + v.Op.String())
	}
	if v.Class != ir.Void {
		in.fixed.gives(s.reg(v), x0)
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
		s.finish(instr{op: opThrow, fixed: s.pass(values[last].Args, []reg{x0}, 0)})
		return values[:last]
	case last >= 0 && values[last].Op == ir.Call:
		s.finish(instr{op: opStop})
	default:
		s.finish(instr{op: opUdf})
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
		s.finish(instr{op: opRet, fixed: s.pass(results, itemRegs(s.source.Sig.Out, s.source.Sig.FOut), 0)})
		return b.Values
	}
	v := b.Values[last]
	if s.site = v.Site; v.Op == ir.Execute {
		s.finish(instr{op: opTailExecute, fixed: s.pass(v.Args, []reg{x0}, allRegs)})
	} else {
		s.finish(instr{op: opTailCall, symbol: s.words[v.Callee].symbol, fixed: s.passArguments(v)})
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
	given := itemRegs(v.Callee.Sig.Out, v.Callee.Sig.FOut)
	return slices.EqualFunc(results, itemRegs(s.source.Sig.Out, s.source.Sig.FOut), func(result *ir.Value, r reg) bool {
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
