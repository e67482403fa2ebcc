package interp

import (
	"cmp"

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

// NewestToken returns the name token of the newest definition, or 0.
func (d *Dictionary) NewestToken() ir.Item { return d.nt(d.latestXT) }

// xt returns e's execution token.
func (d *Dictionary) xt(e *Entry) ir.Item { return d.nt(e.target()) }

// nt returns e's name token, which is the address of its record. The record
// is made when it is first needed, so a word whose token is never taken costs nothing.
func (d *Dictionary) nt(e *Entry) ir.Item {
	if e == nil {
		return ir.Number(0)
	}
	if e.token != nil {
		return e.token.At(0)
	}
	e.token, d.byToken = d.alloc.add(d.space.Tokens, e.Name, ir.TokenObject, ir.TokenSize), append(d.byToken, e)
	e.token.Word, e.token.ReadOnly = d.wordOfToken(e), true

	var record [ir.TokenSize / 8]ir.Item
	record[ir.TokenBody/8], record[ir.TokenAction/8] = d.closure(e)
	if e.Name != "" {
		name := d.alloc.Text(append(cellBytes(uint64(len(e.Name))), e.Name...))
		name.ReadOnly, record[ir.TokenName/8] = true, name.At(8)
	}
	record[ir.TokenFlags/8], record[ir.TokenXT/8], record[ir.TokenCompile/8] = ir.Number(e.flags()), d.xt(e), d.nt(e.compiles)
	d.alloc.presetCells(e.token.Addr, record[:]...)
	if e.object != nil {
		d.alloc.exposeTail(e.object)
	}
	return e.token.At(0)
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
func (d *Dictionary) closure(e *Entry) (body, action ir.Item) {
	switch {
	case e.word != nil:
		return body, action
	case e.kind == aliasKind:
		return d.xt(e), d.xt(d.Builtin(ir.LibExecute))
	case !e.floats:
		body = e.Body()
	}
	return body, d.xt(cmp.Or(e.action, d.Builtin(ir.LibNoop)))
}

// refresh brings e's record up to date, if it has one.
func (d *Dictionary) refresh(e *Entry) {
	if e.token != nil {
		_, action := d.closure(e)
		d.machine.Memory.Store(e.token.Addr+ir.TokenAction, 8, action)
		d.machine.Memory.Store(e.token.Addr+ir.TokenFlags, 8, ir.Number(e.flags()))
	}
}

// tokenEntry returns the entry whose token is xt, or nil.
func (d *Dictionary) tokenEntry(xt uint64) *Entry {
	if d.space.TokenAt(xt) == nil {
		return nil
	}
	return d.byToken[(xt-ir.TokenBase)/ir.TokenSize]
}
