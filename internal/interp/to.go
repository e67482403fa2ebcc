package interp

import (
	"forthc/internal/source"
	"forthc/ir"
)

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
func (in *Interp) accessor(e *Entry, op uint64) *Entry {
	for _, words := range accessors {
		if e.kind == valueKind && e.action == in.Builtin(words[toFetch]) {
			return in.Builtin(words[op])
		}
	}
	return in.Builtin(accessors[0][op])
}

// to parses a name, and does op to it or compiles that.
func (in *Interp) to(op uint64, compile bool) {
	name, pos := in.needName()
	if l := in.findLocal([]byte(name)); l != nil {
		if !compile {
			in.failInterpretedLocal(name, pos)
		}
		in.toLocal(op, l, pos)
		return
	}
	e := in.find([]byte(name))
	if e == nil {
		in.failUndefined(name, pos)
	}
	if e = e.target(); e.object == nil || e.kind == constantKind {
		in.failNotAssignable(e, name, pos)
	}
	code := []ir.Instr{{Op: ir.Const, Arg: int64(e.body), Pos: in.pos}}
	if op != toAddress {
		code = in.appendUse(code, in.accessor(e, op))
	}
	if !compile {
		in.keep(code)
		return
	}
	d := in.definition()
	in.grow(len(code))
	d.code = append(d.code, code...)
}

func (in *Interp) toLocal(op uint64, l *local, pos source.Pos) {
	switch {
	case l.address:
		in.failAddressLocal(l, pos)
	case op == toAddress:
		in.failAt(throwInvalidName, pos, "the local "+quote(l.name)+" has no address", l.pos, "declare it with `w^` or its kin to give it one")
	case op == toFetch:
		in.getLocal(l)
		return
	case op == toAdd && l.token:
		in.fail(throwInvalidName, pos, "nothing can be added to %s, which holds an execution token", quote(l.name))
	case op == toAdd:
		in.getLocal(l)
		in.compileBuiltin(l.add)
	}
	if in.setLocal(l); !l.set.IsValid() {
		l.set = pos
	}
}
