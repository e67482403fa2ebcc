package interp

import (
	"slices"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/internal/space"
	"forthc/ir"
	"forthc/parser"
)

// kind says what a use of an entry compiles to.
type kind uint8

const (
	colonKind     kind = iota // a call of word
	primitiveKind             // inline
	constantKind              // what action fetches from its body at that time; inline if it has none
	createdKind               // body, then action if DOES> gave it one
	valueKind                 // body, then action, which fetches from it
	deferKind                 // the token at body, executed
	aliasKind                 // whatever action compiles to
	exitKind
)

// Entry is a name in the dictionary, or a definition that has none.
type Entry struct {
	Name   string
	Pos    source.Pos
	Serial int // larger in later definitions

	Immediate   bool
	CompileOnly bool
	Library     bool
	Referred    bool // the source has looked it up
	internal    bool // only the library can find it

	kind     kind
	word     *ir.Word
	inline   []ir.Instr
	object   *ir.Object // its body
	floats   bool       // it has a body with no object, whose address the executable puts in its token
	copy     *ir.Object // of the body of a constant, if that has been unknown
	action   *Entry
	compiles *Entry     // its compilation semantics, if they are special
	forward  bool       // a later definition of the name will give word its code
	token    *ir.Object // nil until it is needed

	here ir.Item // before it was defined, if that was known

	list      *wordlist
	inCurrent bool // it goes to whichever list is current when the executable comes to it
	revealed  bool
	shadowed  *Entry // the older entry of the same name
	older     *Entry // the previous entry of the list
}

// target returns the entry that e is a name for.
func (e *Entry) target() *Entry {
	if e.kind == aliasKind {
		return e.action
	}
	return e
}

// Word returns the word of a colon definition.
func (e *Entry) Word() *ir.Word { return e.target().word }

// Body returns the address of e's data.
func (e *Entry) Body() ir.Item { return e.target().object.At(0) }

func (e *Entry) hasBody() bool { return e.object != nil || e.floats }

// Search is a question that the source has put to the dictionary, with its answer.
type Search struct {
	List  uint64 // the identifier of a word list; 0 for all
	Name  []byte // empty for any
	Found *Entry // the newest that fits, or nil
}

type wordlist struct {
	id            ir.Item
	names         map[string]*Entry
	newest        *Entry
	caseSensitive bool
}

// wordlistSize is the size of the record that a word list's identifier points to. Its first cell
// tells whether the list is case-sensitive, and the rest is for the run-time dictionary.
const wordlistSize = 4 * 8

// Dictionary is the word lists, their entries, and the execution tokens of those.
// It parses nothing: whoever defines a word brings its name.
type Dictionary struct {
	Private bool // the source can find the library's internal words too

	// OnSearch is told of each search. It may be nil.
	OnSearch func(Search)
	// CurrentUnchecked says that code which the build has not run may have changed the compilation word list.
	CurrentUnchecked bool

	machine *eval.Machine
	space   *space.Space
	system  *System // has the search order
	alloc   *Allocator
	report  *Reporter
	cur     *current

	library          *wordlist // what FORTH-WORDLIST holds under the program's own names
	forth, root      *wordlist
	wordlists        map[uint64]*wordlist
	entries          []*Entry // the program's, in the order that they were revealed
	byToken          []*Entry // in the order of their tokens
	latest, latestXT *Entry

	inLibrary bool // the library is being loaded
	internal  bool // library words defined now are hidden from programs
	headers   int
	forwards  int // how many words are declared and not defined
	lastID    int // of a word
}

// Serial returns that of the newest definition.
func (d *Dictionary) Serial() int { return d.headers }

// Len returns how many names the program has.
func (d *Dictionary) Len() int { return len(d.entries) }

// NewWord returns a word with no code yet.
func (d *Dictionary) NewWord(name string, pos source.Pos) *ir.Word {
	d.lastID++
	return &ir.Word{ID: d.lastID, Name: name, Pos: pos, Internal: d.internal, Library: d.inLibrary || pos.IsValid() && pos.File.Library}
}

// nameless returns an entry for code that has no name in the dictionary.
func (d *Dictionary) nameless(description string) *Entry {
	d.countDefinition()
	return &Entry{Pos: d.cur.pos, Library: d.inLibrary, word: d.NewWord(description, d.cur.pos)}
}

func (d *Dictionary) newWordlist(caseSensitive bool) *wordlist {
	d.countDefinition()
	o := d.alloc.add(d.space.Cells, "", ir.CreatedObject, wordlistSize)
	d.alloc.preset(o.Body, cellBytes(ir.Flag(caseSensitive)))
	list := &wordlist{id: o.At(0), names: map[string]*Entry{}, caseSensitive: caseSensitive}
	d.wordlists[o.Body] = list
	return list
}

// wordlist returns the list that id stands for.
func (d *Dictionary) wordlist(id uint64) *wordlist {
	list := d.wordlists[id]
	if list == nil {
		d.report.fail(throwArgument, d.cur.pos, "%d is not a word list", int64(id))
	}
	return list
}

// fold returns name in lower case.
func fold(name string) string { return string(parser.AppendFolded(nil, []byte(name))) }

// shortName is the longest name that a lookup folds without allocating.
const shortName = 64

// key returns the spelling that the list files name under, in buffer if it differs.
func (list *wordlist) key(buffer, name []byte) []byte {
	if list.caseSensitive {
		return name
	}
	return parser.AppendFolded(buffer, name)
}

// lookup returns the list's newest entry of a name, or nil.
func (list *wordlist) lookup(name []byte) *Entry {
	var buffer [shortName]byte
	return list.names[string(list.key(buffer[:0], name))]
}

// bind makes e, which may be nil, the newest entry of a name.
func (list *wordlist) bind(name string, e *Entry) {
	var buffer [shortName]byte
	list.names[string(list.key(buffer[:0], []byte(name)))] = e
}

// find searches the search order. The library sees only itself.
func (d *Dictionary) find(name []byte) *Entry {
	if d.inLibrary {
		return d.library.lookup(name)
	}
	s := d.system
	for i := min(s.Get(s.order), maxOrder); i > 0; i-- {
		if list := d.wordlists[s.Get(s.order+8*i)]; list != nil {
			if e := d.findIn(list, name); e != nil {
				return e
			}
		}
	}
	return nil
}

func (d *Dictionary) note(s Search) {
	if d.OnSearch != nil {
		d.OnSearch(s)
	}
}

func (d *Dictionary) findIn(list *wordlist, name []byte) *Entry {
	e := list.lookup(name)
	if d.note(Search{list.id.Bits, name, e}); e != nil {
		e.Referred = true
		return e
	}
	if list != d.forth {
		return nil
	}
	e = d.library.lookup(name)
	for e != nil && e.internal && !d.Private {
		e = e.shadowed
	}
	return e
}

// Own returns the program's newest definition of a name, or nil.
func (d *Dictionary) Own(name string) *Entry {
	key := fold(name)
	for _, e := range slices.Backward(d.entries) {
		if fold(e.Name) == key {
			return e
		}
	}
	return nil
}

// Builtin returns the library's entry for b, or nil if the part that has been loaded lacks it.
func (d *Dictionary) Builtin(b ir.Builtin) *Entry { return d.library.names[b.String()] }

// Constant returns the value of a constant of the library.
func (d *Dictionary) Constant(b ir.Builtin) uint64 {
	return d.constantValue(d.Builtin(b))[0].Item().Bits
}

// Builtins returns the words that programs can use, oldest first.
func (d *Dictionary) Builtins() (all []*Entry) {
	for e := d.library.newest; e != nil; e = e.older {
		if !e.internal {
			all = append(all, e)
		}
	}
	slices.Reverse(all)
	return all
}

// builtin adds a word that Go defines. A name in parentheses is private to the library.
func (d *Dictionary) builtin(e *Entry) *Entry {
	e.Library, e.internal, e.list = true, len(e.Name) > 1 && e.Name[0] == '(', d.library
	d.reveal(e)
	return e
}

// reveal makes e findable, if it is not yet.
func (d *Dictionary) reveal(e *Entry) {
	list := e.list
	if list == nil || e.revealed {
		return
	}
	e.revealed = true
	e.shadowed, e.older = list.lookup([]byte(e.Name)), list.newest
	list.bind(e.Name, e)
	list.newest = e
	if !e.Library {
		d.entries = append(d.entries, e)
	}
}

// endLibrary makes what follows the program's own. The Root vocabulary gets the words that lead out of it.
func (d *Dictionary) endLibrary() {
	d.inLibrary, d.internal, d.latest, d.latestXT = false, false, nil, nil
	for _, b := range []ir.Builtin{ir.LibSetOrder, ir.LibForthWordlist, ir.LibForth, ir.LibOrder, ir.LibWords} {
		if e := d.Builtin(b); e != nil {
			d.reveal(&Entry{Name: b.String(), Library: true, kind: aliasKind, action: e.target(), list: d.root})
		}
	}
}

// forget removes e and all later names, gives their data space back, and returns how many the program has left.
func (d *Dictionary) forget(e *Entry) int {
	n := slices.Index(d.entries, e)
	if n < 0 {
		d.report.fail(throwForget, d.cur.pos, "%s cannot be forgotten", quote(e.Name))
	}
	for _, gone := range slices.Backward(d.entries[n:]) {
		gone.list.bind(gone.Name, gone.shadowed)
		if gone.list.newest = gone.older; gone.object != nil && gone.object.Kind == ir.CreatedObject {
			gone.object.Name = "" // if HERE goes back to its body, the next definition takes its place
		}
	}
	d.entries, d.latest = slices.Clip(d.entries[:n]), nil // a Snapshot may share the rest
	if n > 0 {
		d.latest = d.entries[n-1]
	}
	if d.latestXT = d.latest; e.here.Origin != nil {
		d.alloc.moveHere(e.here)
	}
	return n
}

// older returns the next entry that TRAVERSE-WORDLIST visits after e, or first if e is nil.
func (d *Dictionary) older(list *wordlist, e *Entry) *Entry {
	d.note(Search{List: list.id.Bits})
	next := list.newest
	if e != nil {
		next = e.older
	}
	if next == nil && list == d.forth {
		next = d.library.newest
	}
	for next != nil && next.internal {
		next = next.older
	}
	return next
}

// appendUse adds the code that executes e now.
func (d *Dictionary) appendUse(code []ir.Instr, e *Entry) []ir.Instr {
	switch e.kind {
	case colonKind:
		return d.appendCode(code, ir.Instr{Op: ir.Call, Callee: e.word})
	case primitiveKind, exitKind:
		return d.appendCode(code, e.inline...)
	case constantKind:
		if value := d.constantValue(e); value != nil {
			return d.appendCode(code, value...)
		}
	}
	switch code = d.appendBody(code, e); {
	case e.kind == deferKind:
		return d.appendCode(code, ir.Instr{Op: ir.Load64}, ir.Instr{Op: ir.Execute})
	case e.action == nil:
		return code
	case e.action.hasBody(): // a closure may be its own action, so only its token can stand for it
		return d.appendCode(code, d.xt(e.action).Instr(), ir.Instr{Op: ir.Execute})
	}
	return d.appendUse(code, e.action)
}

// appendBody adds the code that pushes the address of e's data.
func (d *Dictionary) appendBody(code []ir.Instr, e *Entry) []ir.Instr {
	if e.floats {
		return d.appendCode(d.appendItem(code, e.token.At(ir.TokenBody)), ir.Instr{Op: ir.Load64})
	}
	return d.appendItem(code, e.Body())
}

// appendCode adds instructions at the current place.
func (d *Dictionary) appendCode(code []ir.Instr, more ...ir.Instr) []ir.Instr {
	for _, in := range more {
		in.Pos = d.cur.pos
		code = append(code, in)
	}
	return code
}

func (d *Dictionary) appendItem(code []ir.Instr, x ir.Item) []ir.Instr {
	return d.appendCode(code, x.Instr())
}
