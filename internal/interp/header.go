package interp

import (
	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/internal/space"
	"forthc/ir"
)

// headroom is what a region of data space keeps beyond the limit of HERE.
const headroom = 64 << 10

// header starts an entry whose name is parsed, unless NEXTNAME or NONAME has set it.
func (in *Interp) header(k kind) *Entry {
	if in.nextname == nil {
		name, pos := in.needName()
		return in.headerNamed(k, name, pos)
	}
	name := *in.nextname
	in.nextname = nil
	return in.headerNamed(k, name, in.pos)
}

func (in *Interp) headerNamed(k kind, name string, pos source.Pos) *Entry {
	if len(name) > MaxNameLength {
		in.fail(throwLongName, pos, "a name may have %d bytes, and this one has %d", MaxNameLength, len(name))
	}
	in.countDefinition()
	e := &Entry{Name: name, Pos: pos, kind: k, Library: in.inLibrary, internal: in.internal}
	if name != "" {
		if e.list = in.library; !in.inLibrary {
			e.list = in.wordlist(in.System.Get(in.System.current))
		}
		if k != createdKind {
			in.openObject("", ir.CreatedObject)
		}
		in.latest = e
	}
	in.latestXT = e
	return e
}

func (in *Interp) countDefinition() {
	if in.headers++; in.headers > MaxDefinitions {
		in.Machine.Exceed("a program may have %d definitions and word lists", MaxDefinitions)
	}
}

// openObject ends the newest object of data space and starts another. If HERE
// is unknown, or deferred code may have used what lies beyond it, that is in a fresh region.
func (in *Interp) openObject(name string, kind ir.ObjectKind) *space.Object {
	here, doubt := in.Machine.Memory.Peek(in.System.DP)
	var o *space.Object
	switch doubt {
	case eval.Known:
		if last := in.dp.Last(); name == "" && last.Name == "" && here == last.Body && in.dp.Touched <= here {
			return last
		}
		if pad := -here % 8; pad != 0 && in.dp.Contains(here) { // Gforth fills with blanks, and some programs read them
			in.Machine.Memory.Write(here, []byte("       ")[:pad])
		}
		o = in.dp.Open(name, kind, here)
	case eval.Doomed:
		in.Machine.Need(doubt, "HERE")
	}
	area := in.dp
	if o == nil {
		if area = in.Space.AddRegion(); area == nil {
			in.Machine.Need(eval.Input, "a HERE that is known only at run time")
		}
		in.dp.Touched = in.dp.End()
		o = area.Open(name, kind, 0)
	}
	in.enter(area, o)
	return o
}

// enter moves HERE to the body of o.
func (in *Interp) enter(area *space.Area, o *space.Object) {
	in.dp = area
	in.Machine.Memory.Write(in.System.DP, cellBytes(o.Body, area.End()-headroom))
}

func (in *Interp) create(kind ir.ObjectKind) {
	e := in.header(createdKind)
	name := e.Name
	if name == "" {
		name = "noname"
	}
	e.object = in.openObject(name, kind)
	e.body = e.object.Body
	in.reveal(e)
}

// value defines a word that runs a token on a body of its own: ( xt size "name" -- addr ).
func (in *Interp) value() {
	size, action := in.pop(), in.popEntry()
	k, kind := valueKind, ir.ValueObject
	if action == in.Builtin(ir.LibPerform) {
		k, kind = deferKind, ir.DeferObject
	}
	e := in.header(k)
	e.action, e.object = action, in.add(&in.Space.Cells, e.Name, kind, size)
	e.body = e.object.Body
	in.reveal(e)
	in.push(e.body)
}

// freeze turns the newest value into a constant, if what it holds is known.
func (in *Interp) freeze() {
	e := in.latestXT
	op, offsets := ir.Const, []uint64{0}
	switch e.action {
	case in.Builtin(ir.LibTwoFetch):
		offsets = []uint64{8, 0}
	case in.Builtin(ir.LibFFetch):
		op = ir.FConst
	}
	var code []ir.Instr
	for _, offset := range offsets {
		x, doubt := in.Machine.Memory.Peek(e.body + offset)
		if doubt != eval.Known {
			return
		}
		code = append(code, ir.Instr{Op: op, Arg: int64(x)})
	}
	e.kind, e.inline = constantKind, code
}

func constant(name string, x uint64) *Entry {
	return &Entry{Name: name, kind: constantKind, inline: constants(x)}
}

// alias defines another name for a token: ( xt compiling-xt|0 flags "name" -- ).
func (in *Interp) alias() {
	flags := in.pop()
	var compiles *Entry
	if xt := in.pop(); xt != 0 {
		in.push(xt)
		compiles = in.popEntry()
		compiles.Immediate = compiles.Immediate || compiles.Library
	}
	target := in.popEntry().target()
	e := in.header(aliasKind)
	e.action, e.compiles = target, compiles
	e.Immediate, e.CompileOnly = flags&flagImmediate != 0, flags&flagCompileOnly != 0
	in.reveal(e)
}

// setDoes gives the newest definition the behaviour of action.
func (in *Interp) setDoes(e, action *Entry) {
	if e == nil || e.object == nil {
		in.fail(throwNotCreated, in.pos, "DOES> changes the newest definition, and that was not made by CREATE")
	}
	e.kind, e.action = createdKind, action.target()
	in.refresh(e)
}

// mark changes the newest definition, as IMMEDIATE does.
func (in *Interp) mark(change func(*Entry)) {
	if in.latestXT == nil {
		in.fail(throwUnsupported, in.pos, "%s needs a definition before it", quote(in.name))
	}
	e := in.latestXT
	if change(e); e.kind == colonKind {
		e.word.Immediate = e.Immediate
	}
	in.refresh(e)
}

// forward declares a word that a later colon definition of the same name defines.
func (in *Interp) forward() {
	e := in.header(colonKind)
	e.word, e.forward = in.NewWord(e.Name, e.Pos), true
	in.reveal(e)
}
