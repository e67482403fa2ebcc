package interp

import (
	"slices"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
)

// These are the hooks that need more than one part. Each takes its operands from
// the stack and the source, and hands them to the dictionary or the compiler.

func (in *Interp) push(x uint64)      { in.Machine.Data.Push(x) }
func (in *Interp) pushItem(x ir.Item) { in.Machine.Data.PushItem(x) }
func (in *Interp) pop() uint64        { return in.Machine.Data.Pop() }

func (in *Interp) pushText(data []byte) *ir.Object {
	o := in.Alloc.Text(data)
	in.pushItem(o.At(0))
	in.push(uint64(len(data)))
	return o
}

// keepString gives a copy of a string that stays. The executable makes it if the string is unknown.
func (in *Interp) keepString() {
	m := in.Machine
	if !in.Dict.inLibrary && !m.Pinned() {
		if stop := m.Try(func() { m.PeekString(0) }); stop != nil && stop.Reason == eval.Unknown {
			in.keep(in.Dict.appendUse(nil, in.Dict.Builtin(ir.LibSaveMem)))
			return
		}
	}
	in.pushText(m.PopString()).ReadOnly = in.Dict.inLibrary
}

// create defines a word whose body starts at HERE. If that has no place that the build knows, the executable tells the token.
func (in *Interp) create(kind ir.ObjectKind, name string, pos source.Pos) {
	d := in.Dict
	if e := d.create(kind, name, pos); e.floats {
		code := d.appendUse(d.appendUse(nil, d.Builtin(ir.LibAlign)), d.Builtin(ir.LibHere))
		in.keep(d.appendCode(d.appendItem(code, e.token.At(ir.TokenBody)), ir.Instr{Op: ir.Store64}))
	}
}

// popEntry takes a token.
func (in *Interp) popEntry() *Entry {
	xt := in.pop()
	e := in.Dict.tokenEntry(xt)
	if e == nil {
		in.Reporter.fail(ir.InvalidAddress, in.cur.pos, "%s needs an execution token, but got %d", quote(in.cur.name), int64(xt))
	}
	return e
}

// needEntry parses the name of a word in the dictionary.
func (in *Interp) needEntry() *Entry {
	name, pos := in.Reader.needName()
	in.compiler.refuseLocal([]byte(name), pos)
	e := in.Dict.find([]byte(name))
	if e == nil {
		in.failUndefined(name, pos)
	}
	return e
}

// comment is the word "(".
func (in *Interp) comment() {
	if text, closed := in.Reader.parseComment(); closed {
		in.compiler.noteComment(text)
	}
}

// include interprets a file, unless once is set and it has been included before.
func (in *Interp) include(name string, pos source.Pos, once bool) {
	if src := in.Reader.includeInput(name, pos, once, len(in.Dict.entries)); src != nil {
		in.interpretFile(src)
	}
}

func (in *Interp) executeParsing() {
	xt := in.pop()
	in.readWith(in.Reader.popString(), func() { in.Machine.Execute(xt) })
}

// defineValue is ( xt size "name" -- addr ).
func (in *Interp) defineValue() {
	size, action := in.pop(), in.popEntry()
	name, pos := in.Reader.newName()
	in.pushItem(in.Dict.value(action, size, name, pos).Body())
}

// defineAlias is ( xt compiling-xt|0 flags "name" -- ).
func (in *Interp) defineAlias() {
	flags := in.pop()
	var compiles *Entry
	if xt := in.pop(); xt != 0 {
		in.push(xt)
		compiles = in.popEntry()
		compiles.Immediate = compiles.Immediate || compiles.Library
	}
	target := in.popEntry().target()
	name, pos := in.Reader.newName()
	in.Dict.alias(target, compiles, flags, name, pos)
}

func (in *Interp) code() {
	name, pos := in.Reader.newName()
	e := in.Dict.header(colonKind, name, pos)
	e.word = in.Dict.NewWord(name, pos)
	in.compiler.assemble(e.word, in.Reader.parseCode())
	in.Dict.reveal(e)
}

func (in *Interp) semicolonCode() {
	in.compiler.revokeSlotForm()
	part := in.compiler.doesPart(" ;code")
	in.compiler.assemble(part.word, in.Reader.parseCode())
	in.compiler.complete()
}

// localsBlock compiles the block that opener has begun.
func (in *Interp) localsBlock(opener string) {
	in.compiler.definition()
	in.compiler.declareBlock(in.Reader.parseLocals(opener), in.bufferSize)
}

// bufferSize interprets the text between a buffer's brackets.
func (in *Interp) bufferSize(text string, pos source.Pos) int {
	data, compiling := &in.Machine.Data, in.System.State()
	depth := data.Len()
	in.System.setCompiling(false)
	in.readWith(in.Reader.partInput(text, pos), in.interpretLine)
	in.System.setCompiling(compiling)
	if data.WhyUnknown(1) == eval.Known && data.Len() != depth+1 {
		in.Reporter.fail(throwArgument, pos, "the size of a buffer must be one number")
	}
	size := in.pop()
	if size > MaxLocalsSize {
		in.Reporter.fail(throwTooManyLocals, pos, "a buffer may have from 0 bytes to %d MiB, not %d bytes", MaxLocalsSize>>20, int64(size))
	}
	return int(size)
}

// literal compiles the top n items of a stack. Those that are unknown are
// stored by the start-up code, and fetched by the definition.
func (in *Interp) literal(stack *eval.Stack, n int, store, fetch ir.Builtin) {
	in.compiler.definition()
	if stack.WhyUnknown(n) != eval.Known {
		cells := in.Alloc.add(in.Space.Cells, "literal", ir.ValueObject, uint64(8*n))
		in.pushItem(cells.At(0))
		in.keep(in.Dict.appendUse(nil, in.Dict.Builtin(store)))
		in.compiler.emitLiteral(cells.At(0).Instr())
		in.compiler.compileBuiltin(fetch)
		return
	}
	code := make([]ir.Instr, n)
	for i := range slices.Backward(code) {
		if code[i] = stack.PopItem().Instr(); stack == &in.Machine.Floats {
			code[i].Op = ir.FConst
		}
	}
	in.compiler.emitLiteral(code...)
}

// postponeAll is "]]", which postpones everything up to "[[".
func (in *Interp) postponeAll() {
	opener := in.cur.pos
	for {
		name, pos := in.Reader.nextName()
		switch in.cur.pos = pos; string(name) {
		case "":
			in.Reporter.fail(throwMismatch, opener, "this `]]` has no `[[`")
		case "[[":
			return
		case "(":
			in.comment()
		case `\`:
			in.Reader.skipLine()
		default:
			in.postponeName(name)
		}
	}
}

// postponeName postpones a word or a literal. A local stands for the value that it has when the code runs.
func (in *Interp) postponeName(name []byte) {
	if l := in.compiler.findLocal(name); l != nil {
		in.compiler.postponeLocal(l)
		return
	}
	if e := in.Dict.find(name); e != nil {
		in.compiler.postpone(e)
		return
	}
	for _, c := range in.literalOf(name) {
		if in.compiler.emitLiteral(c); c.Op == ir.FConst {
			in.compiler.compileBuiltin(ir.LibFLiteral)
		} else {
			in.compiler.compileBuiltin(ir.LibLiteral)
		}
	}
}
