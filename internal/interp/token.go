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
func (in *Interp) xt(e *Entry) uint64 { return in.nt(e.target()) }

// nt returns e's name token, which is the address of its record. The record
// is made when it is first needed, so a word whose token is never taken costs nothing.
func (in *Interp) nt(e *Entry) uint64 {
	if e == nil {
		return 0
	}
	if e.token != 0 {
		return e.token
	}
	tokens := &in.Space.Tokens
	if tokens.Next == tokens.End() {
		in.Machine.Exceed("too many execution tokens")
	}
	e.token, tokens.Next = tokens.Next, tokens.Next+ir.TokenSize
	in.byToken, in.Machine.Tokens = append(in.byToken, e), append(in.Machine.Tokens, in.wordOfToken(e))

	var record [ir.TokenSize / 8]uint64
	record[ir.TokenBody/8], record[ir.TokenAction/8] = in.closure(e)
	if e.Name != "" {
		name := in.Text(append(cellBytes(uint64(len(e.Name))), e.Name...))
		name.ReadOnly, record[ir.TokenName/8] = true, name.Body+8
	}
	record[ir.TokenFlags/8], record[ir.TokenXT/8], record[ir.TokenCompile/8] = e.flags(), in.xt(e), in.nt(e.compiles)
	in.preset(e.token, cellBytes(record[:]...))
	return e.token
}

// wordOfToken returns the word that e's token runs, or nil if it is a closure.
func (in *Interp) wordOfToken(e *Entry) *ir.Word {
	if e.kind == primitiveKind || e.kind == exitKind || e.kind == constantKind && e.object == nil {
		e.word = in.NewWord(e.Name, e.Pos)
		e.word.Library, e.word.Code = true, append(append(e.word.Code, e.inline...), ir.Instr{Op: ir.Exit})
		e.word.Macro = usesReturnStack(e.inline[0].Op)
	}
	return e.word
}

func usesReturnStack(op ir.Op) bool { return op == ir.ToR || op == ir.FromR || op == ir.RPick }

// closure returns what e's token pushes, and the token that it then executes.
func (in *Interp) closure(e *Entry) (body, action uint64) {
	switch {
	case e.word != nil:
		return 0, 0
	case e.kind == aliasKind:
		return in.xt(e), in.xt(in.Builtin(ir.LibExecute))
	case e.action == nil:
		return e.body, in.xt(in.Builtin(ir.LibNoop))
	}
	return e.body, in.xt(e.action)
}

// refresh brings e's record up to date, if it has one.
func (in *Interp) refresh(e *Entry) {
	if e.token != 0 {
		_, action := in.closure(e)
		in.Machine.Memory.Store(e.token+ir.TokenAction, 8, action)
		in.Machine.Memory.Store(e.token+ir.TokenFlags, 8, e.flags())
	}
}

// popEntry takes a token.
func (in *Interp) popEntry() *Entry {
	xt := in.pop()
	e := in.byToken[in.Machine.TokenIndex(xt)]
	if e == nil {
		in.fail(ir.InvalidAddress, in.pos, "%s needs an execution token, but got %d", quote(in.name), int64(xt))
	}
	return e
}
