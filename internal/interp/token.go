package interp

import (
	"forthc/ir"
)

// The bits of a token's flags, which the library knows by the same numbers.
const (
	flagImmediate = 1 << iota
	flagCompileOnly
	flagReferred
	flagConstant
)

func (e *Entry) flags() uint64 {
	return ir.Flag(e.Immediate)&flagImmediate | ir.Flag(e.CompileOnly)&flagCompileOnly |
		ir.Flag(e.Referred)&flagReferred | ir.Flag(e.kind == constantKind)&flagConstant
}

// xt returns e's execution token.
func (d *Dictionary) xt(e *Entry) uint64 { return d.nt(e.target()) }

// nt returns e's name token, which is the address of its record. The record
// is made when it is first needed, so a word whose token is never taken costs nothing.
func (d *Dictionary) nt(e *Entry) uint64 {
	if e == nil {
		return 0
	}
	if e.token != 0 {
		return e.token
	}
	tokens := &d.space.Tokens
	if tokens.Next == tokens.End() {
		d.machine.Exceed("too many execution tokens")
	}
	e.token, tokens.Next = tokens.Next, tokens.Next+ir.TokenSize
	d.byToken, d.machine.Tokens = append(d.byToken, e), append(d.machine.Tokens, d.wordOfToken(e))

	var record [ir.TokenSize / 8]uint64
	record[ir.TokenBody/8], record[ir.TokenAction/8] = d.closure(e)
	if e.Name != "" {
		name := d.alloc.Text(append(cellBytes(uint64(len(e.Name))), e.Name...))
		name.ReadOnly, record[ir.TokenName/8] = true, name.Body+8
	}
	record[ir.TokenFlags/8], record[ir.TokenXT/8], record[ir.TokenCompile/8] = e.flags(), d.xt(e), d.nt(e.compiles)
	d.alloc.preset(e.token, cellBytes(record[:]...))
	return e.token
}

// wordOfToken returns the word that e's token runs, or nil if it is a closure.
func (d *Dictionary) wordOfToken(e *Entry) *ir.Word {
	if e.kind == primitiveKind || e.kind == exitKind || e.kind == constantKind && e.object == nil {
		e.word = d.NewWord(e.Name, e.Pos)
		e.word.Library, e.word.Code = true, append(append(e.word.Code, e.inline...), ir.Instr{Op: ir.Exit})
		if e.kind == exitKind {
			e.word.Code = []ir.Instr{{Op: ir.Exit}}
		}
		op := e.word.Code[0].Op
		e.word.Macro, e.word.Transparent = usesReturnStack(op), op == ir.Execute
	}
	return e.word
}

func usesReturnStack(op ir.Op) bool {
	return op == ir.ToR || op == ir.FromR || op == ir.RPick || op == ir.Exit
}

// closure returns what e's token pushes, and the token that it then executes.
func (d *Dictionary) closure(e *Entry) (body, action uint64) {
	switch {
	case e.word != nil:
		return 0, 0
	case e.kind == aliasKind:
		return d.xt(e), d.xt(d.Builtin(ir.LibExecute))
	case e.action == nil:
		return e.body, d.xt(d.Builtin(ir.LibNoop))
	}
	return e.body, d.xt(e.action)
}

// refresh brings e's record up to date, if it has one.
func (d *Dictionary) refresh(e *Entry) {
	if e.token != 0 {
		_, action := d.closure(e)
		d.machine.Memory.Store(e.token+ir.TokenAction, 8, action)
		d.machine.Memory.Store(e.token+ir.TokenFlags, 8, e.flags())
	}
}

// tokenEntry returns the entry whose token is xt, or nil.
func (d *Dictionary) tokenEntry(xt uint64) *Entry { return d.byToken[d.machine.TokenIndex(xt)] }
