package interp

import (
	"strings"

	"forthc/internal/eval"

	"forthc/internal/source"
	"forthc/ir"
)

// An item of the control-flow stack is three cells of the data stack: one that
// its kind uses as it likes, a label, and one of these tags.
const (
	origTag = -7001 - iota
	destTag
	doTag
	caseTag
	scopeTag
	forTag
)

// structures tells, for each tag, what opens and what closes its kind of item.
var structures = map[int64]struct{ opener, closer string }{
	origTag:  {"`if`", "`then`"},
	destTag:  {"`begin`", "`until`, `again` or `repeat`"},
	doTag:    {"`do`", "`loop` or `+loop`"},
	caseTag:  {"`case`", "`endcase`"},
	scopeTag: {"`scope`", "`endscope`"},
	forTag:   {"`for`", "`next`"},
}

// flow is what is known of the control flow of the word being compiled.
type flow struct {
	labels []*label
	open   int  // items on the control-flow stack
	dead   bool // no path leads to the next operation
}

type label struct {
	id     uint64 // how Forth code knows it
	number int64  // in its word
	word   *ir.Word

	placed  bool
	used    bool   // some jump goes to it
	reached bool   // a live path leads to it, so scope counts
	scope   *local // the locals that every such path has

	open   bool // it is on the control-flow stack
	tag    int64
	opener string
	pos    source.Pos
}

func (c *compiler) newLabel() *label {
	d := c.definition()
	c.grow(1)
	l := &label{id: uint64(len(c.labels) + 1), number: int64(len(d.labels)), word: d.word, opener: c.cur.name, pos: c.cur.pos}
	c.labels, d.labels = append(c.labels, l), append(d.labels, l)
	return l
}

// labelOf returns the label of the current word that id stands for, or nil.
func (c *compiler) labelOf(id uint64) *label {
	if d := c.definition(); id-1 < uint64(len(c.labels)) && c.labels[id-1].word == d.word {
		return c.labels[id-1]
	}
	return nil
}

func (c *compiler) popLabel() *label {
	l := c.labelOf(c.pop())
	if l == nil {
		c.report.fail(throwMismatch, c.cur.pos, "this %s is not inside a `do` loop", quote(c.cur.name))
	}
	return l
}

// place puts l here. The locals that stay visible are those of every path to it.
func (c *compiler) place(l *label) {
	d := c.def
	if l.placed {
		c.report.failAt(throwMismatch, c.cur.pos, "this "+quote(c.cur.name)+" resolves a branch for the second time", l.pos, "the branch")
	}
	if l.reached && d.dead {
		d.scope = l.scope
	} else if l.reached {
		d.scope = commonScope(d.scope, l.scope)
	}
	d.dead = d.dead && l.used && !l.reached
	l.placed, l.scope = true, d.scope
	c.emit(ir.Label, l.number)
}

func (c *compiler) jump(op ir.Op, l *label) {
	d := c.def
	switch l.used = true; {
	case d.dead:
	case l.placed:
		// The loop was entered in its middle, so a local that its start sees may not have been set.
		for v, common := l.scope, commonScope(l.scope, d.scope); v != common; v = v.previous {
			v.zeroAtEntry = true
		}
	case l.reached:
		l.scope = commonScope(l.scope, d.scope)
	default:
		l.reached, l.scope = true, d.scope
	}
	c.emit(op, l.number)
	d.dead = d.dead || op == ir.Jump
}

// openItem notes that an item goes on the control-flow stack: ( x label tag -- x label tag ).
func (c *compiler) openItem() {
	tag := c.pop()
	l := c.popLabel()
	l.open, l.tag = true, int64(tag)
	if c.def.open++; c.def.open > MaxNesting {
		c.machine.Exceed("control structures nest over %d deep", MaxNesting)
	}
	c.push(l.id)
	c.push(tag)
}

// closeItem takes an item of a given kind: ( x label tag wanted -- x label ).
func (c *compiler) closeItem() {
	d, wanted := c.definition(), int64(c.pop())
	if why := c.machine.Data.WhyUnknown(3); why != eval.Known && why != eval.Doomed && c.machine.Data.Bottom() != eval.Known && d.open > 0 {
		c.machine.Need(why, "the depth of the stack, which is known only at run time")
	}
	var l *label
	if items := c.machine.Data.Known(); len(items) >= 3 {
		if l = c.labelOf(items[len(items)-2].Bits); l != nil && l.tag != int64(items[len(items)-1].Bits) {
			l = nil
		}
	}
	if l == nil || l.tag != wanted {
		c.failMismatch(l, wanted)
	}
	if l.open {
		l.open = false
		d.open--
	}
	c.pop()
}

// failMismatch reports that the top of the control-flow stack is l, or nothing, and not what is wanted.
func (c *compiler) failMismatch(l *label, wanted int64) {
	this := "this " + quote(c.cur.name)
	if l != nil {
		c.report.failAt(throwMismatch, c.cur.pos, this+" does not match "+quote(l.opener), l.pos, "this "+quote(l.opener)+" needs "+l.closer()+" first")
	}
	if l = c.def.innermost(); l != nil {
		c.report.failAt(throwMismatch, c.cur.pos, this+" finds other items on the stack, above those of "+quote(l.opener), l.pos, "the structure starts here")
	}
	c.report.fail(throwMismatch, c.cur.pos, "%s has no %s before it", this, structures[wanted].opener)
}

func (l *label) closer() string {
	switch strings.ToLower(l.opener) {
	case ir.LibOf.String(), ir.LibQuestionOf.String():
		return "`endof`"
	case ir.LibWhile.String():
		return "`repeat` or `then`"
	}
	return structures[l.tag].closer
}

// innermost returns the newest label that still waits for something, or nil.
func (f *flow) innermost() *label {
	for i := len(f.labels) - 1; i >= 0; i-- {
		if f.labels[i].open {
			return f.labels[i]
		}
	}
	for _, l := range f.labels {
		if l.used && !l.placed {
			return l
		}
	}
	return nil
}

func (c *compiler) checkClosed(d *definition) {
	if l := d.innermost(); l != nil {
		closer := l.closer()
		if closer == "" {
			closer = "end"
		}
		c.report.failAt(throwMismatch, l.pos, "this "+quote(l.opener)+" has no "+closer, c.cur.pos, "the definition ends here")
	}
}

func (c *compiler) beginScope() {
	l := c.newLabel()
	l.scope = c.def.scope
	c.push(0)
	c.push(l.id)
	c.pushTag(scopeTag)
	c.openItem()
}

func (c *compiler) endScope() {
	c.pushTag(scopeTag)
	c.closeItem()
	c.def.scope = commonScope(c.def.scope, c.popLabel().scope)
	c.pop()
}

func (c *compiler) pushTag(tag int64) { c.push(uint64(tag)) }

func (c *compiler) push(x uint64) { c.machine.Data.Push(x) }
func (c *compiler) pop() uint64   { return c.machine.Data.Pop() }
