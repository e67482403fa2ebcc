package interp

import (
	"forthc/internal/eval"
	"forthc/ir"
)

// emit adds an operation to the open definition.
func (in *Interp) emit(op ir.Op, arg int64) {
	d := in.definition()
	in.grow(1)
	d.code = append(d.code, ir.Instr{Op: op, Arg: arg, Pos: in.pos})
}

func (in *Interp) grow(n int) {
	if in.compiled += n; in.compiled > MaxCode {
		in.Machine.Exceed("a program may compile %d operations", MaxCode)
	}
}

// compileUse adds what e does to the open definition.
func (in *Interp) compileUse(e *Entry) {
	d, e := in.definition(), e.target()
	if executed := in.executedInPlace(e); executed != nil {
		d.code, e = d.code[:len(d.code)-1], executed
	}
	switch {
	case e.kind == exitKind:
		in.emit(ir.Exit, 0)
		d.dead = true
	case e.kind == colonKind && e.word.Macro:
		in.copyMacro(e.word)
	default:
		in.grow(1)
		d.code = in.appendUse(d.code, e)
	}
}

// executedInPlace returns the word that e would execute, if e is EXECUTE, a literal
// token precedes it, and that word works on the return stack of the open definition.
func (in *Interp) executedInPlace(e *Entry) *Entry {
	code := in.def.code
	if e.kind != primitiveKind || e.inline[0].Op != ir.Execute || len(code) == 0 || code[len(code)-1].Op != ir.Const {
		return nil
	}
	executed := in.byToken[in.Machine.TokenIndex(uint64(code[len(code)-1].Arg))]
	if executed == nil || executed.kind != exitKind && (executed.word == nil || !executed.word.Macro) {
		return nil
	}
	return executed
}

func (in *Interp) compileBuiltin(b ir.Builtin) { in.compileUse(in.Builtin(b)) }

// appendUse adds the code that executes e.
func (in *Interp) appendUse(code []ir.Instr, e *Entry) []ir.Instr {
	switch e.kind {
	case colonKind:
		return append(code, ir.Instr{Op: ir.Call, Callee: e.word, Pos: in.pos})
	case primitiveKind, constantKind, exitKind:
		for _, c := range e.inline {
			code = append(code, ir.Instr{Op: c.Op, Arg: c.Arg, Pos: in.pos})
		}
		return code
	}
	code = append(code, ir.Instr{Op: ir.Const, Arg: int64(e.body), Pos: in.pos})
	if e.kind == deferKind {
		return append(code, ir.Instr{Op: ir.Load64, Pos: in.pos}, ir.Instr{Op: ir.Execute, Pos: in.pos})
	}
	// A closure may be its own action, so only its token can stand for it.
	if e.action != nil && e.action.object != nil {
		return append(code, ir.Instr{Op: ir.Const, Arg: int64(in.xt(e.action)), Pos: in.pos}, ir.Instr{Op: ir.Execute, Pos: in.pos})
	}
	if e.action != nil {
		return in.appendUse(code, e.action)
	}
	return code
}

// copyMacro compiles the code of a word that works on its user's return stack.
func (in *Interp) copyMacro(w *ir.Word) {
	d := in.def
	first := int64(len(d.labels))
	for range w.Labels {
		in.newLabel().placed = true
	}
	in.grow(len(w.Code))
	for _, c := range w.Code[:len(w.Code)-1] {
		if c.Pos = in.pos; c.Op == ir.Label || c.Op == ir.Jump || c.Op == ir.JumpZero {
			c.Arg += first
		}
		d.code = append(d.code, c)
	}
}

// literal compiles the top n items of a stack. Those that are unknown are
// stored by the start-up code, and fetched by the definition.
func (in *Interp) literal(stack *eval.Stack, n int, store, fetch ir.Builtin) {
	in.definition()
	if stack.Doubt(n) != eval.Known {
		cells := in.add(&in.Space.Cells, "literal", ir.ValueObject, uint64(8*n))
		in.push(cells.Body)
		in.keep(in.appendUse(nil, in.Builtin(store)))
		in.emit(ir.Const, int64(cells.Body))
		in.compileBuiltin(fetch)
		return
	}
	op, items := ir.Const, make([]uint64, n)
	if stack == &in.Machine.Floats {
		op = ir.FConst
	}
	for i := range n {
		items[n-1-i] = stack.Pop()
	}
	for _, x := range items {
		in.emit(op, int64(x))
	}
}
