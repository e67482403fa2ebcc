package interp

import (
	"slices"
	"strings"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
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
	ending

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
func (c *compiler) begin(e *Entry) *definition {
	s := c.system
	d := &definition{
		entry: e, self: e, word: e.word, opener: c.cur.pos, outer: c.def,
		cells: c.machine.Data.Len(), leave: s.Get(s.leave), wasCompiling: c.system.State(),
	}
	if d.outer != nil {
		if d.depth = d.outer.depth + 1; d.depth > MaxNesting {
			c.machine.Exceed("definitions nest over %d deep", MaxNesting)
		}
	}
	c.def = d
	s.set(s.leave, 0)
	c.system.setCompiling(true)
	return d
}

// definition returns the open definition, which the current word needs.
func (c *compiler) definition() *definition {
	if c.def == nil {
		c.report.fail(throwCompileOnly, c.cur.pos, "%s compiles code, but no definition is open", quote(c.cur.name))
	}
	return c.def
}

// redefine opens a definition that replaces the code of w, as :RUNTIME does.
func (c *compiler) redefine(w *ir.Word) {
	w.Pos, w.Promised, w.Locals, w.Comment = c.cur.pos, nil, nil, ""
	c.dict.latestXT = &Entry{Library: true, word: w}
	c.begin(c.dict.latestXT)
}

// noteComment is told of each comment in parentheses, from after its "(".
func (c *compiler) noteComment(text []byte) {
	if c.def != nil && c.def.atStart() {
		c.def.addComment("( "+string(text), c.cur.pos)
	}
}

func (c *compiler) noname() {
	e := c.dict.header(colonKind, "", c.cur.pos)
	e.word = c.dict.NewWord(":noname", c.cur.pos)
	c.machine.Data.PushItem(c.dict.xt(e))
	c.begin(e)
}

func (c *compiler) semicolon() {
	d := c.definition()
	if d.quotation {
		c.report.failAt(throwMismatch, d.opener, "this `[:` has no `;]`", c.cur.pos, "the definition ends here")
	}
	c.revokeSlotForm()
	c.endPart()
	c.complete()
}

// complete closes the open definition, whose parts all have their code, and makes it findable.
func (c *compiler) complete() {
	e := c.def.entry
	c.end()
	c.dict.reveal(e)
	c.system.setCompiling(false)
}

// assemble makes w a word in assembly.
func (c *compiler) assemble(w *ir.Word, lines []ir.AsmLine) {
	w.Asm = lines
	c.record(w)
}

// endPart gives the current word its code.
func (c *compiler) endPart() {
	d := c.def
	c.checkClosed(d)
	c.emit(ir.Exit, 0)
	c.finishLocals(d)
	d.word.Code, d.word.Labels = d.code, len(d.labels)
	c.record(d.word)
}

func (c *compiler) record(w *ir.Word) {
	if !w.Library {
		c.defined = append(c.defined, w)
	}
	if !c.dict.inLibrary {
		c.made = append(c.made, w)
	}
}

func (c *compiler) end() {
	c.system.set(c.system.leave, c.def.leave)
	if c.def = c.def.outer; c.def == nil {
		c.labels = c.labels[:0]
	}
}

// abandon closes the definitions inside outer, which are faulty. After an error
// their names are defined all the same, so that each use is not another error.
func (c *compiler) abandon(outer *definition) {
	for c.def != nil && c.def != outer {
		d := c.def
		d.word.Code, d.word.Labels = throwingCode(d.word.Pos), 0
		if c.report.Failed() && !c.machine.Catching() {
			c.machine.SetHook(d.entry.word, &eval.Hook{Shapes: true, Run: func() { c.report.raise(throwUndefined, consequence) }})
			c.dict.reveal(d.entry)
		}
		c.end()
	}
}

func (c *compiler) beginQuotation() {
	name := "[:"
	if c.def != nil {
		name = strings.TrimSuffix(c.def.word.Name, " [:") + " [:"
	}
	c.begin(c.dict.nameless(name)).quotation = true
}

func (c *compiler) endQuotation() {
	d := c.definition()
	if !d.quotation {
		c.report.fail(throwMismatch, c.cur.pos, "this `;]` has no `[:`")
	}
	c.endPart()
	c.end()
	if c.system.setCompiling(d.wasCompiling); d.wasCompiling {
		c.emitLiteral(c.dict.xt(d.entry).Instr())
	} else {
		c.machine.Data.PushItem(c.dict.xt(d.entry))
	}
}

// doesPart ends the current word with code that makes a new part the behaviour of the newest definition.
func (c *compiler) doesPart(suffix string) *Entry {
	d := c.definition()
	part := c.dict.nameless(strings.TrimSuffix(d.word.Name, suffix) + suffix)
	part.word.Does = true
	c.emitLiteral(c.dict.xt(part).Instr())
	c.compileUse(c.dict.Builtin(ir.LibSetDoes))
	c.endPart()
	return part
}

func (c *compiler) does() {
	if c.def == nil {
		part := c.dict.nameless("does>")
		part.word.Does = true
		c.dict.setDoes(part)
		c.begin(part)
		return
	}
	d, part := c.def, c.doesPart(" does>")
	if slices.ContainsFunc(d.results, func(r results) bool { return r.always && len(r.outs) > 0 }) {
		d.relyOnBrace(c.cur.pos, "results are pushed here")
	}
	d.self, d.word, d.code, d.flow = part, part.word, nil, flow{}
	d.locals = locals{before: d.names}
}

// throwingCode is the code of a word that must not run.
func throwingCode(pos source.Pos) []ir.Instr {
	return []ir.Instr{{Op: ir.Const, Arg: throwUnsupported, Pos: pos}, {Op: ir.Throw, Pos: pos}, {Op: ir.Exit, Pos: pos}}
}
