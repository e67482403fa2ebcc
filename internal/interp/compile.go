package interp

import (
	"strings"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// definition is a word that is being compiled. Its code is kept here until it
// ends, so that nothing can run half of it.
type definition struct {
	entry  *Entry // what ; reveals
	self   *Entry // this part: the entry, a DOES> part or a quotation
	word   *ir.Word
	opener source.Pos
	code   []ir.Instr
	flow
	locals

	outer        *definition
	quotation    bool
	depth        int    // how many definitions it lies in
	cells        int    // the depth of the data stack when it began
	leave        uint64 // the outer definition's
	wasCompiling bool
}

func (d *definition) atStart() bool { return len(d.code) == 0 && len(d.word.Locals) == 0 }

// addComment keeps the stack comments that follow the name.
func (d *definition) addComment(text string, pos source.Pos) {
	switch {
	case !strings.Contains(text, "--"):
	case d.word.Comment == "":
		d.word.Comment, d.word.CommentPos = text, pos
	case text[0] == '(':
		d.word.Comment += " " + text
	}
}

// begin opens a definition of e's word.
func (in *Interp) begin(e *Entry) *definition {
	s := &in.System
	d := &definition{
		entry: e, self: e, word: e.word, opener: in.pos, outer: in.def,
		cells: in.Machine.Data.Len(), leave: s.Get(s.leave), wasCompiling: in.compiling(),
	}
	if d.outer != nil {
		if d.depth = d.outer.depth + 1; d.depth > MaxNesting {
			in.Machine.Exceed("definitions nest over %d deep", MaxNesting)
		}
	}
	in.def = d
	s.set(s.leave, 0)
	in.setCompiling(true)
	return d
}

// definition returns the open definition, which the current word needs.
func (in *Interp) definition() *definition {
	if in.def == nil {
		in.fail(throwCompileOnly, in.pos, "%s compiles code, but no definition is open", quote(in.name))
	}
	return in.def
}

func (in *Interp) colon() {
	e := in.header(colonKind)
	if e.list != nil {
		if old := e.list.names[string(in.key(e.list, []byte(e.Name)))]; old != nil && old.forward {
			old.forward, old.word.Pos = false, e.Pos
			e, in.latest, in.latestXT = old, old, old
		}
	}
	if e.word == nil {
		e.word = in.NewWord(e.Name, e.Pos)
	}
	in.begin(e)
}

// nameless returns an entry for code that has no name in the dictionary.
func (in *Interp) nameless(description string) *Entry {
	in.countDefinition()
	return &Entry{Pos: in.pos, Library: in.inLibrary, word: in.NewWord(description, in.pos)}
}

func (in *Interp) noname() {
	e := in.headerNamed(colonKind, "", in.pos)
	e.word = in.NewWord(":noname", in.pos)
	in.push(in.xt(e))
	in.begin(e)
}

func (in *Interp) semicolon() {
	d := in.definition()
	if d.quotation {
		in.failAt(throwMismatch, d.opener, "this `[:` has no `;]`", in.pos, "the definition ends here")
	}
	in.endPart()
	in.end()
	in.reveal(d.entry)
	in.setCompiling(false)
}

// endPart gives the current word its code.
func (in *Interp) endPart() {
	d := in.def
	in.checkClosed(d)
	in.emit(ir.Exit, 0)
	in.finishLocals(d)
	d.word.Code, d.word.Labels = d.code, len(d.labels)
	in.record(d.word)
}

func (in *Interp) record(w *ir.Word) {
	if !w.Library {
		in.Defined = append(in.Defined, w)
	}
}

func (in *Interp) end() {
	in.System.set(in.System.leave, in.def.leave)
	if in.def = in.def.outer; in.def == nil {
		in.labels = in.labels[:0]
	}
}

func (in *Interp) beginQuotation() {
	name := "[:"
	if in.def != nil {
		name = strings.TrimSuffix(in.def.word.Name, " [:") + " [:"
	}
	in.begin(in.nameless(name)).quotation = true
}

func (in *Interp) endQuotation() {
	d := in.definition()
	if !d.quotation {
		in.fail(throwMismatch, in.pos, "this `;]` has no `[:`")
	}
	in.endPart()
	in.end()
	if in.setCompiling(d.wasCompiling); d.wasCompiling {
		in.emit(ir.Const, int64(in.xt(d.entry)))
	} else {
		in.push(in.xt(d.entry))
	}
}

// doesPart ends the current word with code that makes a new part the behaviour of the newest definition.
func (in *Interp) doesPart(suffix string) *Entry {
	d := in.definition()
	part := in.nameless(strings.TrimSuffix(d.word.Name, suffix) + suffix)
	part.word.Does = true
	in.emit(ir.Const, int64(in.xt(part)))
	in.compileUse(in.Builtin("set-does>"))
	in.endPart()
	return part
}

func (in *Interp) does() {
	if in.def == nil {
		part := in.nameless("does>")
		part.word.Does = true
		in.setDoes(in.latestXT, part)
		in.begin(part)
		return
	}
	d, part := in.def, in.doesPart(" does>")
	d.self, d.word, d.code, d.flow = part, part.word, nil, flow{}
	d.locals = locals{form: d.form, before: d.names}
}

func (in *Interp) code() {
	e := in.header(colonKind)
	e.word = in.NewWord(e.Name, e.Pos)
	in.assemble(e.word)
	in.reveal(e)
}

func (in *Interp) semicolonCode() {
	d := in.definition()
	in.assemble(in.doesPart(" ;code").word)
	in.end()
	in.reveal(d.entry)
	in.setCompiling(false)
}

// assemble gives w the lines up to END-CODE.
func (in *Interp) assemble(w *ir.Word) {
	text, place := in.rest()
	lines, end, err := parser.Code(text)
	in.checkForm(err, place)
	w.Asm = make([]ir.AsmLine, len(lines))
	for i, line := range lines {
		w.Asm[i] = ir.AsmLine{Text: line.Text, Pos: place(line.Offset)}
	}
	in.advance(end)
	in.record(w)
}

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

func (in *Interp) compileBuiltin(names ...string) {
	for _, name := range names {
		in.compileUse(in.Builtin(name))
	}
}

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
func (in *Interp) literal(stack *eval.Stack, n int, store, fetch string) {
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

// postpone compiles e's compilation semantics.
func (in *Interp) postpone(e *Entry) {
	switch {
	case e.compiles != nil:
		in.compileUse(e.compiles)
	case e.Immediate:
		in.compileUse(e)
	default:
		in.emit(ir.Const, int64(in.xt(e)))
		in.compileBuiltin("compile,")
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
			in.compileBuiltin("fliteral")
		} else {
			in.compileBuiltin("literal")
		}
	}
}
