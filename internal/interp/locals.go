package interp

import (
	"forthc/internal/source"
	"forthc/ir"
)

// localType is what a specifier such as F: or D^ declares.
type localType struct {
	class ir.Class
	parts int // how many cells or floats it has

	address bool // its name gives the address of its memory
	char    bool
	token   bool // its name executes it

	fetch, store, add ir.Builtin // the library's words for it in memory; add works on two values
}

var localTypes = func() map[string]localType {
	types := map[string]localType{
		"W:":  {parts: 1, fetch: ir.LibFetch, store: ir.LibStore, add: ir.LibPlus},
		"C:":  {parts: 1, char: true, fetch: ir.LibCFetch, store: ir.LibCStore, add: ir.LibPlus},
		"D:":  {parts: 2, fetch: ir.LibTwoFetch, store: ir.LibTwoStore, add: ir.LibDPlus},
		"F:":  {class: ir.Float, parts: 1, fetch: ir.LibFFetch, store: ir.LibFStore, add: ir.LibFPlus},
		"Z:":  {class: ir.Float, parts: 2, fetch: ir.LibZFetch, store: ir.LibZStore, add: ir.LibZPlus},
		"XT:": {parts: 1, token: true, fetch: ir.LibFetch, store: ir.LibStore},
		"[":   {address: true},
	}
	for _, letter := range []string{"W", "C", "D", "F", "Z"} {
		t := types[letter+":"]
		t.address = true
		types[letter+"^"] = t
	}
	types[""] = types["W:"]
	return types
}()

// local is a name that a definition has declared. The locals that are visible
// at a place form a list, whose tail is shared with the places before it.
type local struct {
	localType
	name     string
	pos      source.Pos
	size     int // of a buffer
	previous *local
	depth    int // the length of the list

	index       int64 // of its first part in Word.Locals, or unallocated
	zeroAtEntry bool
	read, set   source.Pos // the first places that do so
}

const unallocated = -1

// notation says how a definition ends, which is found out at its first "{".
type notation uint8

const (
	undecided notation = iota
	plainForm
	slotForm
)

// locals is what the word being compiled has declared.
type locals struct {
	scope    *local
	all      []*local
	names    map[string]*local // the newest of each name, visible or not
	before   map[string]*local // those before DOES>
	comments map[string]source.Pos
	results  []results
	bytes    int
	form     notation
}

func (l *local) length() int {
	if l == nil {
		return 0
	}
	return l.depth
}

// commonScope returns the locals that are in both lists.
func commonScope(a, b *local) *local {
	for a != b {
		if a.length() > b.length() {
			a = a.previous
		} else {
			b = b.previous
		}
	}
	return a
}

// findLocal returns the visible local of that name, or nil.
func (in *Interp) findLocal(name []byte) *local {
	if in.def == nil || in.def.scope == nil {
		return nil
	}
	key := in.fold(name)
	if in.def.names[string(key)] == nil {
		return nil
	}
	l := in.def.scope
	for l != nil && l.name != string(key) {
		l = l.previous
	}
	return l
}

// refuseLocal fails if name is a local, where only a word of the dictionary will do.
func (in *Interp) refuseLocal(name []byte, pos source.Pos) {
	if l := in.findLocal(name); l != nil {
		in.failAt(throwInvalidName, pos, quote(string(name))+" is a local, so it has no token for "+quote(in.name), l.pos, "it is declared here")
	}
}

// declare makes a local visible. It gets its place in the word when it is first used.
func (in *Interp) declare(name string, pos source.Pos, t localType) *local {
	d := in.definition()
	if len(d.all) >= MaxLocals {
		in.fail(throwTooManyLocals, pos, "too many locals: a definition may have %d", MaxLocals)
	}
	l := &local{
		localType: t, name: string(in.fold([]byte(name))), pos: pos,
		previous: d.scope, depth: d.scope.length() + 1, index: unallocated,
	}
	if d.names == nil {
		d.names = map[string]*local{}
	}
	d.scope, d.all, d.names[l.name] = l, append(d.all, l), l
	return l
}

// slot returns the index in Word.Locals of l's first part.
func (in *Interp) slot(l *local) int64 {
	if l.index != unallocated {
		return l.index
	}
	d := in.def
	l.index = int64(len(d.word.Locals))
	switch {
	case l.address:
		size := max(l.size, 8*l.parts, 1)
		if d.bytes += size; d.bytes > MaxLocalsSize {
			in.fail(throwTooManyLocals, l.pos, "the locals of a definition may take %d MiB", MaxLocalsSize>>20)
		}
		d.word.Locals = append(d.word.Locals, ir.Local{Name: l.name, Pos: l.pos, Size: size})
	case l.parts == 1:
		d.word.Locals = append(d.word.Locals, ir.Local{Name: l.name, Pos: l.pos, Class: l.class})
	default:
		for _, part := range [...][2]string{ir.Cell: {".lo", ".hi"}, ir.Float: {".re", ".im"}}[l.class] {
			d.word.Locals = append(d.word.Locals, ir.Local{Name: l.name + part, Pos: l.pos, Class: l.class})
		}
	}
	return l.index
}

// fetchLocal compiles a use of l's name.
func (in *Interp) fetchLocal(l *local) {
	if !l.read.IsValid() {
		l.read = in.pos
	}
	if l.address {
		in.emit(ir.LocalAddr, in.slot(l))
		return
	}
	if in.getLocal(l); l.token {
		in.emit(ir.Execute, 0)
	}
}

// getLocal compiles code that pushes what l holds.
func (in *Interp) getLocal(l *local) {
	if l.address {
		in.emit(ir.LocalAddr, in.slot(l))
		in.compileBuiltin(l.fetch)
		return
	}
	for part := range int64(l.parts) {
		in.emit(ir.LocalGet, in.slot(l)+part)
	}
}

// setLocal compiles code that takes what l is to hold. A buffer takes the address of its contents.
func (in *Interp) setLocal(l *local) {
	switch {
	case l.parts == 0:
		in.emit(ir.LocalAddr, in.slot(l))
		in.emit(ir.Const, int64(l.size))
		in.emit(ir.Move, 0)
		return
	case l.address:
		in.emit(ir.LocalAddr, in.slot(l))
		in.compileBuiltin(l.store)
		return
	case l.char:
		in.emit(ir.Const, 0xff)
		in.emit(ir.And, 0)
	}
	for part := int64(l.parts) - 1; part >= 0; part-- {
		in.emit(ir.LocalSet, in.slot(l)+part)
	}
}

func (in *Interp) zeroLocal(l *local) {
	if l.parts == 0 {
		in.emit(ir.LocalAddr, in.slot(l))
		in.emit(ir.Const, int64(l.size))
		in.emit(ir.Const, 0)
		in.emit(ir.Fill, 0)
		return
	}
	for range l.parts {
		in.emit([...]ir.Op{ir.Cell: ir.Const, ir.Float: ir.FConst}[l.class], 0)
	}
	whole := *l
	if in.slot(l); l.char {
		whole.char, whole.store = false, ir.LibStore
	}
	whole.index = l.index
	in.setLocal(&whole)
}

// postponeLocal compiles code that compiles l's value as a literal.
func (in *Interp) postponeLocal(l *local) {
	if l.address || l.class == ir.Float && l.parts == 2 {
		in.refuseLocal([]byte(l.name), in.pos)
	}
	switch in.getLocal(l); {
	case l.token:
		in.compileBuiltin(ir.LibCompileComma)
	case l.class == ir.Float:
		in.compileBuiltin(ir.LibFLiteral)
	case l.parts == 2:
		in.compileBuiltin(ir.LibTwoLiteral)
	default:
		in.compileBuiltin(ir.LibLiteral)
	}
}

// localMessage is (LOCAL). Each name takes the top of the stack at once, so the last message has nothing to do.
func (in *Interp) localMessage() {
	in.definition()
	if name := in.Machine.PopString(); len(name) > 0 {
		in.setLocal(in.declare(string(name), in.pos, localTypes["W:"]))
	}
}
