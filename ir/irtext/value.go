package irtext

import (
	"strings"

	"forthc/ir"
)

// unnamed is the ID of a value that the text gives no name, until its function is read.
const unnamed = -1

// valueName is a name such as v3 or f3.
type valueName struct {
	class ir.Class
	id    int
}

func (n valueName) String() string { return (&ir.Value{Class: n.class, ID: n.id}).String() }

func (p *funcParser) valueName(l *line) valueName {
	letter, id := l.numbered("a value", "vf", p.maxID)
	if letter == 'f' {
		return valueName{ir.Float, id}
	}
	return valueName{ir.Cell, id}
}

func (p *funcParser) defineValue(l *line) *ir.Value {
	site := p.site(l)
	name := p.valueName(l)
	v := p.values.define(name, site.Pos)
	v.ID, v.Class, v.Site = name.id, name.class, site
	return v
}

// operand reads the name of a value, or a number or an & and an address, which stands for a constant in the entry block.
func (p *funcParser) operand(l *line) *ir.Value {
	if site := p.site(l); strings.HasPrefix(l.rest, "&") {
		l.skip(1)
		v := &ir.Value{ID: unnamed, Op: ir.Addr, Site: site}
		p.address(l, v)
		p.literals = append(p.literals, v)
		return v
	}
	if pos := l.pos(); !l.atNumber() {
		return p.values.use(p.valueName(l), pos)
	}
	v := &ir.Value{ID: unnamed, Op: ir.Const, Site: p.site(l)}
	v.Const, p.literals = l.cell(), append(p.literals, v)
	return v
}

// address reads that of an Addr: the body of its origin, and an offset in brackets if it has one.
func (p *funcParser) address(l *line, v *ir.Value) {
	v.Origin = p.origin(l)
	if v.Const = int64(v.Origin.Body); l.accept("[") {
		v.Const += l.cell()
		l.expect("]")
	}
}

func (p *funcParser) operands(l *line) []*ir.Value {
	if l.atEnd() {
		return nil
	}
	return list(l, p.operand)
}

// value reads a line such as "v3 = add v1, v2". The verifier checks the operands.
func (p *funcParser) value(l *line) *ir.Value {
	v := &ir.Value{ID: unnamed, Class: ir.Void, Site: p.site(l)}
	if l.atNumbered("vf") {
		v = p.defineValue(l)
		l.expect("=")
	}
	switch v.Op = operation(l); v.Op {
	case ir.Const, ir.Result, ir.SlotAddr:
		v.Const = l.cell()
	case ir.Addr:
		p.address(l, v)
		l.end() // its comment names the object
		return v
	case ir.FConst:
		v.Const = l.float()
	case ir.StackLoad, ir.StackStore, ir.StackAdjust:
		v.Stack, v.Const = stackItem(l)
	case ir.Call:
		v.Class, v.Callee = ir.Void, p.funcRef(l)
	case ir.Select:
		if v.Class == ir.Void {
			fail(v.Site.Pos, "a select needs a name")
		}
	}
	v.Args = p.operands(l)
	if v.Local = local(l); v.Local != nil {
		v.Local.Class = v.Class
	}
	return v
}

// operations has those that a line can hold, by name.
var operations = func() map[string]ir.Op {
	ops := map[string]ir.Op{}
	for _, op := range ir.Ops() {
		if op.InSSA() && op != ir.Param {
			ops[op.String()] = op
		}
	}
	return ops
}()

func operation(l *line) ir.Op {
	op, ok := operations[l.peek()]
	if !ok {
		l.expected("an operation")
	}
	l.next()
	return op
}

// stackItem reads a place such as data[-1].
func stackItem(l *line) (ir.Stack, int64) {
	const maxDepth = 1 << 24
	stack := ir.Stack(l.choice(ir.DataStack.String(), ir.FloatStack.String(), ir.ReturnStack.String()))
	l.expect("[")
	depth := l.number("a depth", -maxDepth, maxDepth)
	l.expect("]")
	return stack, int64(depth)
}
