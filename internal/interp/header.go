package interp

import (
	"cmp"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
)

// header starts an entry, which cannot be found until it is revealed.
func (d *Dictionary) header(k kind, name string, pos source.Pos) *Entry {
	if len(name) > MaxNameLength {
		d.report.fail(throwLongName, pos, "a name may have %d bytes, and this one has %d", MaxNameLength, len(name))
	}
	d.countDefinition()
	e := &Entry{Name: name, Pos: pos, kind: k, Serial: d.headers, Library: d.inLibrary, internal: d.internal, inCurrent: d.CurrentUnchecked}
	if here, why := d.machine.Memory.Peek(d.system.DP); why == eval.Known {
		e.here = here
	}
	if name != "" {
		if e.list = d.library; !d.inLibrary {
			e.list = d.wordlist(d.system.Get(d.system.current))
		}
		if k != createdKind {
			d.alloc.openObject("", ir.CreatedObject)
		}
		d.latest = e
	}
	d.latestXT = e
	return e
}

func (d *Dictionary) countDefinition() {
	if d.headers++; d.headers > MaxDefinitions {
		d.machine.Exceed("a program may have %d definitions and word lists", MaxDefinitions)
	}
}

// colonHeader starts the entry of a colon definition, or returns the one that FORWARD has made for it.
func (d *Dictionary) colonHeader(name string, pos source.Pos) *Entry {
	e := d.header(colonKind, name, pos)
	if e.list != nil {
		if old := e.list.lookup([]byte(name)); old != nil && old.forward {
			old.forward, old.word.Pos = false, pos
			d.forwards--
			d.latest, d.latestXT = old, old
			return old
		}
	}
	e.word = d.NewWord(name, pos)
	return e
}

// create defines a word whose body starts at HERE.
func (d *Dictionary) create(kind ir.ObjectKind, name string, pos source.Pos) *Entry {
	e := d.header(createdKind, name, pos)
	if e.object = d.alloc.openObject(cmp.Or(name, "noname"), kind); e.object == nil {
		e.floats = true
		d.nt(e).Origin.ReadOnly = false
	}
	d.reveal(e)
	return e
}

// value defines a word that runs a token on a body of its own.
func (d *Dictionary) value(action *Entry, size uint64, name string, pos source.Pos) *Entry {
	k, kind := valueKind, ir.ValueObject
	if action == d.Builtin(ir.LibPerform) {
		k, kind = deferKind, ir.DeferObject
	}
	e := d.header(k, name, pos)
	if e.action = action; d.inLibrary {
		e.object = d.alloc.add(d.space.Cells, e.Name, kind, size)
	} else {
		e.object = d.alloc.fixed(cmp.Or(name, "noname"), kind, size)
	}
	d.reveal(e)
	return e
}

func constant(name string, x ir.Item) *Entry {
	return &Entry{Name: name, kind: constantKind, inline: []ir.Instr{x.Instr()}}
}

// alias defines another name for target. It has special compilation semantics unless compiles is nil.
func (d *Dictionary) alias(target, compiles *Entry, flags uint64, name string, pos source.Pos) {
	e := d.header(aliasKind, name, pos)
	e.action, e.compiles = target, compiles
	e.Immediate, e.CompileOnly = flags&flagImmediate != 0, flags&flagCompileOnly != 0
	d.reveal(e)
}

// setDoes gives the newest definition the behaviour of action.
func (d *Dictionary) setDoes(action *Entry) {
	e := d.newest()
	if e == nil || !e.hasBody() {
		d.report.fail(throwNotCreated, d.cur.pos, "DOES> changes the newest definition, and that was not made by CREATE")
	}
	e.kind, e.action = createdKind, action.target()
	if !e.floats {
		d.alloc.exposeTail(e.object)
		d.alloc.dp.NoteAction(e.object)
	}
	d.refresh(e)
}

// newest returns the newest definition, for the source to use.
func (d *Dictionary) newest() *Entry {
	d.note(Search{Found: d.latestXT})
	return d.latestXT
}

// newestNamed is newest for those that have a name.
func (d *Dictionary) newestNamed() *Entry {
	d.note(Search{Found: d.latest})
	return d.latest
}

// mark changes the newest definition, as IMMEDIATE does.
func (d *Dictionary) mark(change func(*Entry)) {
	e := d.newest()
	if e == nil {
		d.report.fail(throwUnsupported, d.cur.pos, "%s needs a definition before it", quote(d.cur.name))
	}
	if change(e); e.kind == colonKind {
		e.word.Immediate = e.Immediate
	}
	d.refresh(e)
}

// forward declares a word that a later colon definition of the same name defines.
func (d *Dictionary) forward(name string, pos source.Pos) {
	e := d.header(colonKind, name, pos)
	e.word, e.forward = d.NewWord(e.Name, e.Pos), true
	d.forwards++
	d.reveal(e)
}
