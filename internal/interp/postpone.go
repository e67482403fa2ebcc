package interp

import "forthc/ir"

// postpone compiles e's compilation semantics.
func (in *Interp) postpone(e *Entry) {
	switch {
	case e.compiles != nil:
		in.compileUse(e.compiles)
	case e.Immediate:
		in.compileUse(e)
	default:
		in.emit(ir.Const, int64(in.xt(e)))
		in.compileBuiltin(ir.LibCompileComma)
	}
}

// postponeAll is "]]", which postpones everything up to "[[".
func (in *Interp) postponeAll() {
	opener := in.pos
	for {
		name, pos := in.nextName()
		switch in.pos = pos; string(name) {
		case "":
			in.fail(throwMismatch, opener, "this `]]` has no `[[`")
		case "[[":
			return
		case "(":
			in.comment()
		case `\`:
			in.skipLine()
		default:
			in.postponeName(name)
		}
	}
}

// postponeName postpones a word or a literal. A local stands for the value that it has when the code runs.
func (in *Interp) postponeName(name []byte) {
	if l := in.findLocal(name); l != nil {
		in.postponeLocal(l)
		return
	}
	if e := in.find(name); e != nil {
		in.postpone(e)
		return
	}
	for _, c := range in.literalOf(name) {
		if in.emit(c.Op, c.Arg); c.Op == ir.FConst {
			in.compileBuiltin(ir.LibFLiteral)
		} else {
			in.compileBuiltin(ir.LibLiteral)
		}
	}
}
