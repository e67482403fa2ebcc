package interp

import (
	"forthc/internal/eval"
	"forthc/ir"
)

// compiler builds the stack code of definitions, with their control structures and their locals.
// It parses nothing and runs nothing: names and forms are brought to it.
type compiler struct {
	machine *eval.Machine // its data stack is the control-flow stack
	system  *System
	dict    *Dictionary
	report  *Reporter
	cur     *current

	copyConstant func(*Entry) *ir.Object

	def      *definition // the innermost that is open, or nil
	labels   []*label    // of all open definitions, by id
	compiled int         // operations in all
	defined  []*ir.Word  // the source's own definitions
	made     []*ir.Word  // those and the ones of the built-in files that it includes
}

// emit adds an operation to the open definition.
func (c *compiler) emit(op ir.Op, arg int64) {
	d := c.definition()
	c.grow(1)
	d.code = append(d.code, ir.Instr{Op: op, Arg: arg, Pos: c.cur.pos})
}

// emitLiteral adds instructions that push constants.
func (c *compiler) emitLiteral(code ...ir.Instr) { c.emitCode(c.dict.appendCode(nil, code...)) }

// emitCode adds code that has its places already.
func (c *compiler) emitCode(code []ir.Instr) {
	d := c.definition()
	c.grow(len(code))
	d.code = append(d.code, code...)
}

func (c *compiler) grow(n int) {
	if c.compiled += n; c.compiled > MaxCode {
		c.machine.Exceed("a program may compile %d operations", MaxCode)
	}
}

// compileUse adds what e does to the open definition.
func (c *compiler) compileUse(e *Entry) {
	d, e := c.definition(), e.target()
	if executed := c.executedInPlace(e); executed != nil {
		d.code, e = d.code[:len(d.code)-1], executed
	}
	switch {
	case e.kind == exitKind:
		c.emit(ir.Exit, 0)
		d.dead = true
	case e.kind == colonKind && e.word.Macro:
		c.copyMacro(e.word)
	case e.kind == constantKind && c.dict.constantValue(e) == nil:
		c.emitLiteral(c.copyConstant(e).At(0).Instr())
		c.compileUse(e.action)
	default:
		c.grow(1)
		d.code = c.dict.appendUse(d.code, e)
	}
}

// executedInPlace returns the word that e would execute, if e is EXECUTE, a literal
// token precedes it, and that word works on the return stack of the open definition.
func (c *compiler) executedInPlace(e *Entry) *Entry {
	code := c.def.code
	if e.kind != primitiveKind || e.inline[0].Op != ir.Execute || len(code) == 0 || code[len(code)-1].Item().Token() == nil {
		return nil
	}
	executed := c.dict.tokenEntry(uint64(code[len(code)-1].Arg))
	if executed.kind != exitKind && (executed.word == nil || !executed.word.Macro) {
		return nil
	}
	return executed
}

func (c *compiler) compileBuiltin(b ir.Builtin) { c.compileUse(c.dict.Builtin(b)) }

// copyMacro compiles the code of a word that works on its user's return stack.
func (c *compiler) copyMacro(w *ir.Word) {
	d := c.def
	first := int64(len(d.labels))
	for range w.Labels {
		c.newLabel().placed = true
	}
	c.grow(len(w.Code))
	for _, instr := range w.Code[:len(w.Code)-1] {
		if instr.Pos = c.cur.pos; instr.Op == ir.Label || instr.Op == ir.Jump || instr.Op == ir.JumpZero {
			instr.Arg += first
		}
		d.code = append(d.code, instr)
	}
}

// postpone compiles e's compilation semantics.
func (c *compiler) postpone(e *Entry) {
	switch {
	case e.compiles != nil:
		c.compileUse(e.compiles)
	case e.Immediate:
		c.compileUse(e)
	default:
		c.emitLiteral(c.dict.xt(e).Instr())
		c.compileBuiltin(ir.LibCompileComma)
	}
}
