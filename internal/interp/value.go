package interp

import (
	"cmp"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
)

// Values and constants: words with a body of a fixed size, which TO and its kin reach by name.

// What TO and its kin do to the word that they name. The library knows the same numbers.
const (
	toStore = iota // TO and IS
	toAdd          // +TO
	toFetch        // ACTION-OF
	toAddress
)

// accessors holds, for each type of value, the words that do toStore, toAdd and toFetch.
var accessors = [...][3]ir.Builtin{
	{ir.LibStore, ir.LibPlusStore, ir.LibFetch},
	{ir.LibTwoStore, ir.LibTwoPlusStore, ir.LibTwoFetch},
	{ir.LibFStore, ir.LibFPlusStore, ir.LibFFetch},
}

// accessor returns the word that does op to e's body. A value's action tells its type, and all else holds a cell.
func (d *Dictionary) accessor(e *Entry, op uint64) *Entry {
	for _, words := range accessors {
		if (e.kind == valueKind || e.kind == constantKind) && e.action == d.Builtin(words[toFetch]) {
			return d.Builtin(words[op])
		}
	}
	return d.Builtin(accessors[0][op])
}

// to parses a name, and does op to it or compiles that.
func (in *Interp) to(op uint64, compile bool) {
	name, pos := in.Reader.needName()
	if l := in.compiler.findLocal([]byte(name)); l != nil {
		if !compile {
			in.Reporter.failInterpretedLocal(name, pos)
		}
		in.compiler.toLocal(op, l, pos)
		return
	}
	e := in.Dict.find([]byte(name))
	if e == nil {
		in.failUndefined(name, pos)
	}
	if e = e.target(); e.kind == constantKind && e.copy != nil { // one that only the executable knows can serve as a value
		e.kind = valueKind
	}
	if !e.hasBody() || e.kind == constantKind {
		in.failNotAssignable(e, name, pos)
	}
	code := in.Dict.appendBody(nil, e)
	if op != toAddress {
		code = in.Dict.appendUse(code, in.Dict.accessor(e, op))
	} else if !e.floats {
		in.Alloc.exposeTail(e.object)
	}
	if !compile {
		in.keep(code)
		return
	}
	in.compiler.emitCode(code)
}

func (c *compiler) toLocal(op uint64, l *local, pos source.Pos) {
	if l.address && l.slot == valueSlot && !l.read.IsValid() { // it is a value, unless a } does end the definition
		c.def.atBrace, l.address = cmp.Or(c.def.atBrace, c.cannotChange(l, pos)), false
	}
	switch {
	case l.address:
		c.report.raise(throwInvalidName, c.cannotChange(l, pos))
	case op == toAddress:
		c.report.failAt(throwInvalidName, pos, "the local "+quote(l.name)+" has no address", l.pos, "declare it with `w^` or its kin to give it one")
	case op == toFetch:
		c.getLocal(l)
		return
	case op == toAdd && l.token:
		c.report.fail(throwInvalidName, pos, "nothing can be added to %s, which holds an execution token", quote(l.name))
	case op == toAdd:
		c.getLocal(l)
		c.compileBuiltin(l.add)
	}
	if c.setLocal(l); !l.set.IsValid() {
		l.set = pos
	}
}

func (in *Interp) failNotAssignable(e *Entry, name string, pos source.Pos) {
	m := diag.Errorf(pos, "%s cannot change %s, which is not a value, a deferred word or a local", quote(in.cur.name), quote(name))
	if e.kind == constantKind {
		m.Text, m.Hint = quote(name)+" is a constant, so it cannot be changed", "define it with `value`"
	}
	if !e.Library {
		m.Related = []diag.Related{{Pos: e.Pos, Text: "it is defined here"}}
	}
	if e.word != nil && in.Machine.HookOf(e.word) != nil && !e.Library {
		m = consequence
	}
	in.Reporter.raise(throwInvalidName, m)
}

func (c *compiler) cannotChange(l *local, pos source.Pos) *diag.Message {
	m := diag.Errorf(pos, "the local %s is an address, so %s cannot change it", quote(l.name), quote(c.cur.name))
	if m.Related = []diag.Related{{Pos: l.pos, Text: "it is declared here"}}; l.parts > 0 {
		m.Hint = "store into it with " + quote(l.name+" "+l.store.String())
	}
	return m
}

// A constant's body can be written, as in Gforth. Where its name is interpreted, it gives what the
// body holds then. Where it is compiled, the definition keeps that: as a literal if it is known,
// and else in a copy that the start-up code makes.

// constantValue returns the code that pushes what e's body holds now, or nil if that is unknown.
func (d *Dictionary) constantValue(e *Entry) (code []ir.Instr) {
	if e.object == nil {
		return e.inline
	}
	offsets := []uint64{0}
	if e.action == d.Builtin(ir.LibTwoFetch) {
		offsets = []uint64{8, 0}
	}
	for _, offset := range offsets {
		x, why := d.machine.Memory.Peek(e.object.Body + offset)
		if why != eval.Known {
			return nil
		}
		if code = append(code, x.Instr()); e.action == d.Builtin(ir.LibFFetch) {
			code[0] = ir.Instr{Op: ir.FConst, Arg: int64(d.machine.Memory.Load(e.object.Body, 8))}
		}
	}
	return code
}

// freeze turns the newest value into a constant.
func (in *Interp) freeze() {
	e := in.Dict.latestXT
	if e.kind = constantKind; in.Dict.constantValue(e) == nil {
		in.copyConstant(e)
	}
}

// copyConstant returns an object that holds for good what e's body does now, which is unknown.
func (in *Interp) copyConstant(e *Entry) *ir.Object {
	if e.copy != nil && e.token == nil && !in.Stager.MayReach(e.object) {
		return e.copy
	}
	size := uint64(8)
	if e.action == in.Dict.Builtin(ir.LibTwoFetch) {
		size = 16
	}
	e.copy = in.Alloc.add(in.Space.Cells, e.Name, ir.ValueObject, size)
	code := append(in.Dict.appendUse(in.Dict.appendItem(nil, e.object.At(0)), e.action), in.Dict.appendItem(nil, e.copy.At(0))...)
	in.keep(in.Dict.appendUse(code, in.Dict.accessor(e, toStore)))
	return e.copy
}
