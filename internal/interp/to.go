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

// accessors holds, for the word that a value fetches with, those that do toStore, toAdd and toFetch.
var accessors = map[string][3]string{
	"@":  {"!", "+!", "@"},
	"2@": {"2!", "(2+!)", "2@"},
	"f@": {"f!", "f+!", "f@"},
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
		words := accessors["@"]
		if e.kind == valueKind {
			words = accessors[e.action.Name]
		}
		code = in.appendUse(code, in.Builtin(words[op]))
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
