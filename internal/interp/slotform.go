package interp

import (
	"slices"

	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/parser"
)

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
