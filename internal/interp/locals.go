package interp

import (
	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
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
	slot        slotKind
	read, set   source.Pos // the first places that do so
}

const unallocated = -1

// locals is what the word being compiled has declared.
type locals struct {
	scope    *local
	all      []*local
	names    map[string]*local // the newest of each name, visible or not
	before   map[string]*local // those before DOES>
	comments map[string]source.Pos
	results  []results
	bytes    int
}

func (l *local) inMemory() bool { return l.address || l.slot != noSlot }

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
func (c *compiler) findLocal(name []byte) *local {
	if c.def == nil || c.def.scope == nil {
		return nil
	}
	var buffer [shortName]byte
	key := parser.AppendFolded(buffer[:0], name)
	if c.def.names[string(key)] == nil {
		return nil
	}
	l := c.def.scope
	for l != nil && l.name != string(key) {
		l = l.previous
	}
	return l
}

// refuseLocal fails if name is a local, where only a word of the dictionary will do.
func (c *compiler) refuseLocal(name []byte, pos source.Pos) {
	if l := c.findLocal(name); l != nil {
		c.report.failAt(throwInvalidName, pos, quote(string(name))+" is a local, so it has no token for "+quote(c.cur.name), l.pos, "it is declared here")
	}
}

// declare makes a local visible. It gets its place in the word when it is first used.
func (c *compiler) declare(name string, pos source.Pos, t localType) *local {
	d := c.definition()
	if len(d.all) >= MaxLocals {
		c.report.fail(throwTooManyLocals, pos, "too many locals: a definition may have %d", MaxLocals)
	}
	l := &local{
		localType: t, name: fold(name), pos: pos,
		previous: d.scope, depth: d.scope.length() + 1, index: unallocated,
	}
	if d.names == nil {
		d.names = map[string]*local{}
	}
	d.scope, d.all, d.names[l.name] = l, append(d.all, l), l
	return l
}

// slot returns the index in Word.Locals of l's first part.
func (c *compiler) slot(l *local) int64 {
	if l.index != unallocated {
		return l.index
	}
	d := c.def
	l.index = int64(len(d.word.Locals))
	switch {
	case l.inMemory():
		size := max(l.size, 8*l.parts, 1)
		if d.bytes += size; d.bytes > MaxLocalsSize {
			c.report.fail(throwTooManyLocals, l.pos, "the locals of a definition may take %d MiB", MaxLocalsSize>>20)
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
func (c *compiler) fetchLocal(l *local) {
	if !l.read.IsValid() {
		l.read = c.cur.pos
	}
	if l.address {
		if l.slot != noSlot {
			c.def.relyOnBrace(c.cur.pos, quote(l.name)+" is compiled as an address")
		}
		c.emit(ir.LocalAddr, c.slot(l))
		return
	}
	if c.getLocal(l); l.token {
		c.emit(ir.Execute, 0)
	}
}

// getLocal compiles code that pushes what l holds.
func (c *compiler) getLocal(l *local) {
	if l.inMemory() {
		c.emit(ir.LocalAddr, c.slot(l))
		c.compileBuiltin(l.fetch)
		return
	}
	for part := range int64(l.parts) {
		c.emit(ir.LocalGet, c.slot(l)+part)
	}
}

// setLocal compiles code that takes what l is to hold. A buffer takes the address of its contents.
func (c *compiler) setLocal(l *local) {
	switch {
	case l.parts == 0:
		c.emit(ir.LocalAddr, c.slot(l))
		c.emit(ir.Const, int64(l.size))
		c.emit(ir.Move, 0)
		return
	case l.inMemory():
		c.emit(ir.LocalAddr, c.slot(l))
		c.compileBuiltin(l.store)
		return
	case l.char:
		c.emit(ir.Const, 0xff)
		c.emit(ir.And, 0)
	}
	for part := int64(l.parts) - 1; part >= 0; part-- {
		c.emit(ir.LocalSet, c.slot(l)+part)
	}
}

func (c *compiler) zeroLocal(l *local) {
	if l.parts == 0 {
		c.emit(ir.LocalAddr, c.slot(l))
		c.emit(ir.Const, int64(l.size))
		c.emit(ir.Const, 0)
		c.emit(ir.Fill, 0)
		return
	}
	for range l.parts {
		c.emit([...]ir.Op{ir.Cell: ir.Const, ir.Float: ir.FConst}[l.class], 0)
	}
	whole := *l
	if c.slot(l); l.char {
		whole.char, whole.store = false, ir.LibStore
	}
	whole.index = l.index
	c.setLocal(&whole)
}

// postponeLocal compiles code that compiles l's value as a literal.
func (c *compiler) postponeLocal(l *local) {
	if l.address || l.class == ir.Float && l.parts == 2 {
		c.refuseLocal([]byte(l.name), c.cur.pos)
	}
	switch c.getLocal(l); {
	case l.token:
		c.compileBuiltin(ir.LibCompileComma)
	case l.class == ir.Float:
		c.compileBuiltin(ir.LibFLiteral)
	case l.parts == 2:
		c.compileBuiltin(ir.LibTwoLiteral)
	default:
		c.compileBuiltin(ir.LibLiteral)
	}
}

// localMessage is (LOCAL). Each name takes the top of the stack at once, so the last message has nothing to do.
func (c *compiler) localMessage() {
	c.definition()
	if name := c.machine.PopString(); len(name) > 0 {
		c.setLocal(c.declare(string(name), c.cur.pos, localTypes["W:"]))
	}
}
