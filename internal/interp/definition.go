package interp

import (
	"strings"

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
	in.compileUse(in.Builtin(ir.LibSetDoes))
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
