package interp

import (
	"slices"

	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// results is the outs of a block that may be pushed at every exit.
type results struct {
	outs   []*local
	fresh  []*local // those that are not arguments or values
	always bool     // else they are a comment unless the body names a fresh one
}

// localsBlock is a block of locals as it was read.
type localsBlock struct {
	form        *parser.LocalsBlock
	opener      string
	text, after []byte                      // its own from after the opener, and all that follows it
	place       func(offset int) source.Pos // in text
}

// sizer gives the size of a buffer from the text between its brackets.
type sizer func(text string, pos source.Pos) int

// declareBlock compiles a block of locals.
func (c *compiler) declareBlock(b localsBlock, sizeOf sizer) {
	d, block, opener, place := c.definition(), b.form, b.opener, b.place
	if block.HasOuts && d.atStart() {
		d.addComment(opener+" "+string(b.text), c.cur.pos)
	}
	if opener == "{" && d.form == undecided {
		d.form = c.guessForm(b.after)
	}

	slots := opener == "{" && d.form == slotForm
	args := c.declareAll(block.Args, place, false, sizeOf)
	vals := c.declareAll(block.Vals, place, slots, sizeOf)
	for _, l := range slices.Concat(args, vals) {
		c.slot(l)
	}
	atStart := len(d.code) == 0
	if opener != "locals|" {
		slices.Reverse(args)
	}
	for _, l := range args {
		c.setLocal(l)
	}
	for _, l := range vals {
		c.zeroLocal(l)
	}
	if slots || opener == "<:" {
		c.declareResults(block.Outs, place, slices.Concat(args, vals), slots, atStart)
		return
	}
	for _, out := range block.Outs {
		if d.comments == nil {
			d.comments = map[string]source.Pos{}
		}
		d.comments[fold(out.Name)] = place(out.Offset)
	}
}

func (c *compiler) declareAll(names []parser.Local, place func(int) source.Pos, slots bool, sizeOf sizer) []*local {
	declared := make([]*local, len(names))
	for i, name := range names {
		t, size := localTypes[name.Type], 0
		if t.parts == 0 {
			size = sizeOf(name.Size, place(name.SizeOffset))
		}
		l := c.declare(name.Name, place(name.Offset), t)
		if l.size = size; slots && !t.address {
			l.address, l.slot = true, valueSlot
		}
		declared[i] = l
	}
	return declared
}

func (c *compiler) declareResults(outs []parser.Local, place func(int) source.Pos, own []*local, slots, atStart bool) {
	r := results{always: slots}
	for _, out := range outs {
		key := fold(out.Name)
		i := slices.IndexFunc(own, func(l *local) bool { return l.name == key })
		if i < 0 {
			t := localTypes[out.Type]
			if t.parts == 0 {
				t = localTypes["W:"]
			}
			l := c.declare(out.Name, place(out.Offset), t)
			if slots {
				l.address, l.slot = true, resultSlot
			}
			i, own, r.fresh = len(own), append(own, l), append(r.fresh, l)
		} else if own[i].parts == 0 {
			c.report.fail(throwArgument, place(out.Offset), "the buffer %s cannot be a result, since it ends with its definition", quote(out.Name))
		}
		own[i].zeroAtEntry = own[i].zeroAtEntry || !atStart
		r.outs = append(r.outs, own[i])
	}
	c.def.results = append(c.def.results, r)
}

// finishLocals adds to d's code what could not be known until its end:
// the zeros that locals start with, and the results at each exit.
func (c *compiler) finishLocals(d *definition) {
	outs := c.pushedResults(d)
	if d.word.Epilogue = 0; len(outs) == 0 && !slices.ContainsFunc(d.all, func(l *local) bool { return l.zeroAtEntry }) {
		return
	}
	body, pos := d.code, c.cur.pos
	d.code = make([]ir.Instr, 0, len(body)+4*len(outs))
	for _, l := range d.all {
		if c.cur.pos = l.pos; l.zeroAtEntry && (l.index != unallocated || slices.Contains(outs, l)) {
			c.zeroLocal(l)
		}
	}
	for _, instr := range body {
		if c.cur.pos = instr.Pos; instr.Op == ir.Exit {
			start := len(d.code)
			for _, l := range outs {
				c.getLocal(l)
			}
			d.word.Epilogue = len(d.code) - start
		}
		d.code = append(d.code, instr)
	}
	c.cur.pos = pos
}

// pushedResults returns the locals that d leaves on the stacks.
func (c *compiler) pushedResults(d *definition) (outs []*local) {
	for _, r := range d.results {
		if !r.always && !slices.ContainsFunc(r.fresh, func(l *local) bool { return l.index != unallocated }) {
			continue
		}
		for _, l := range r.fresh {
			if l.zeroAtEntry = true; l.read.IsValid() && !l.set.IsValid() && !l.address {
				c.failResultNotSet(l)
			}
			first := c.slot(l)
			d.word.Locals[first].Result = true
		}
		outs = append(outs, r.outs...)
	}
	return outs
}

func (c *compiler) failResultNotSet(l *local) {
	m := diag.Errorf(l.read, "the result %s is read, but never set", quote(l.name))
	m.Related = []diag.Related{{Pos: l.pos, Text: "it is declared here"}}
	m.Hint = "set it with " + quote("to "+l.name)
	if c.dict.find([]byte(l.name)) != nil {
		m.Hint += "; if you mean the word " + quote(l.name) + ", give the result another name"
	}
	c.report.raise(throwInvalidName, m)
}

// The look ahead for a "}" is only a guess, since any word that runs while
// compiling may consume one. So the guess is checked where the definition ends.
// A slot form that ends in ";" becomes a plain definition, unless code has been
// compiled that differs between the two. A "}" that was not foreseen is undefined.

// notation says how a definition seems to end, which is guessed at its first "{".
type notation uint8

const (
	undecided notation = iota
	plainForm
	slotForm
)

// ending is the guess, and the errors that are due if the definition ends in one way or the other.
type ending struct {
	form                 notation
	atBrace, atSemicolon *diag.Message
}

// slotKind says what a local is only because its block is taken for the slot form.
type slotKind uint8

const (
	noSlot slotKind = iota
	valueSlot
	resultSlot
)

// guessForm looks at the text after a "{" block.
func (c *compiler) guessForm(after []byte) notation {
	mayParse := func(name []byte) bool {
		e := c.dict.find(name)
		return e != nil && !e.Library && (e.Immediate || e.compiles != nil)
	}
	if !c.def.quotation && c.dict.find([]byte("}")) == nil && parser.EndsWithBrace(after, mayParse) {
		return slotForm
	}
	return plainForm
}

// inSlotForm reports whether a "}" ends the open definition.
func (c *compiler) inSlotForm() bool { return c.def != nil && c.def.form == slotForm }

// relyOnBrace notes that code has been compiled which is right only in the slot form.
func (e *ending) relyOnBrace(pos source.Pos, what string) {
	if e.atSemicolon == nil {
		e.atSemicolon = diag.Errorf(pos, "%s, as in the slot form, but the `}` that seemed to end the definition does not", what)
		e.atSemicolon.Hint = "write the block as `{: … :}`, which is never the slot form"
	}
}

// endWithBrace ends a definition in the slot form.
func (c *compiler) endWithBrace() {
	if m := c.def.atBrace; m != nil {
		c.report.raise(throwInvalidName, m)
	}
	c.def.form = plainForm // nothing is left to check
	c.semicolon()
}

// revokeSlotForm comes before a definition ends in anything but "}".
func (c *compiler) revokeSlotForm() {
	d := c.definition()
	if d.form != slotForm {
		return
	}
	if d.atSemicolon != nil {
		c.report.raise(throwMismatch, d.atSemicolon)
	}
	d.form, d.results = plainForm, slices.DeleteFunc(d.results, func(r results) bool { return r.always })
}
