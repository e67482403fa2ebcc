package interp

import (
	"slices"

	"forthc/internal/source"
	"forthc/internal/space"
	"forthc/ir"
)

// kind says what a use of an entry compiles to.
type kind uint8

const (
	colonKind     kind = iota // a call of word
	primitiveKind             // inline
	constantKind              // inline; its token fetches from body
	createdKind               // body, then action if DOES> gave it one
	valueKind                 // body, then action, which fetches from it
	deferKind                 // the token at body, executed
	aliasKind                 // whatever action compiles to
	exitKind
)

// Entry is a name in the dictionary, or a definition that has none.
type Entry struct {
	Name string
	Pos  source.Pos

	Immediate   bool
	CompileOnly bool
	Library     bool
	Referred    bool // the source has looked it up
	internal    bool // only the library can find it

	kind     kind
	word     *ir.Word
	inline   []ir.Instr
	body     uint64
	object   *space.Object
	action   *Entry
	compiles *Entry // its compilation semantics, if they are special
	forward  bool   // a later definition of the name will give word its code
	token    uint64 // 0 until it is needed

	list     *wordlist
	revealed bool
	shadowed *Entry // the older entry of the same name
	older    *Entry // the previous entry of the list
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
func (e *Entry) Body() uint64 { return e.target().body }

type wordlist struct {
	id            uint64
	names         map[string]*Entry
	newest        *Entry
	caseSensitive bool
}

// wordlistSize is the size of the record that a word list's identifier points to. Its first cell
// tells whether the list is case-sensitive, and the rest is for the run-time dictionary.
const wordlistSize = 4 * 8

type dictionary struct {
	library     *wordlist // what FORTH-WORDLIST holds under the program's own names
	forth, root *wordlist
	wordlists   map[uint64]*wordlist
	entries     []*Entry // the program's, in the order that they were revealed
	byToken     []*Entry
	headers     int

	latest, latestXT *Entry
	nextname         *string // the name for the next definition, in place of a parsed one
	fileID           uint64  // the SOURCE-ID of files
	folded           []byte
}

func (in *Interp) newWordlist(caseSensitive bool) *wordlist {
	in.countDefinition()
	o := in.add(&in.Space.Cells, "", ir.CreatedObject, wordlistSize)
	in.preset(o.Body, cellBytes(ir.Flag(caseSensitive)))
	list := &wordlist{id: o.Body, names: map[string]*Entry{}, caseSensitive: caseSensitive}
	if in.wordlists == nil {
		in.wordlists = map[uint64]*wordlist{}
	}
	in.wordlists[list.id] = list
	return list
}

// wordlist returns the list that id stands for.
func (in *Interp) wordlist(id uint64) *wordlist {
	list := in.wordlists[id]
	if list == nil {
		in.fail(throwArgument, in.pos, "%d is not a word list", int64(id))
	}
	return list
}

// fold returns name in lower case. The result lasts until the next call.
func (d *dictionary) fold(name []byte) []byte {
	d.folded = append(d.folded[:0], name...)
	for i, c := range name {
		if 'A' <= c && c <= 'Z' {
			d.folded[i] = c + 'a' - 'A'
		}
	}
	return d.folded
}

func (d *dictionary) key(list *wordlist, name []byte) []byte {
	if list.caseSensitive {
		return name
	}
	return d.fold(name)
}

// find searches the search order. The library sees only itself.
func (in *Interp) find(name []byte) *Entry {
	if in.inLibrary {
		return in.library.names[string(in.fold(name))]
	}
	s := &in.System
	for i := min(s.Get(s.order), maxOrder); i > 0; i-- {
		if list := in.wordlists[s.Get(s.order+8*i)]; list != nil {
			if e := in.findIn(list, name); e != nil {
				return e
			}
		}
	}
	return nil
}

func (in *Interp) findIn(list *wordlist, name []byte) *Entry {
	key := in.key(list, name)
	if e := list.names[string(key)]; e != nil {
		e.Referred = true
		return e
	}
	if list != in.forth {
		return nil
	}
	e := in.library.names[string(key)]
	for e != nil && e.internal && !in.Private {
		e = e.shadowed
	}
	return e
}

// Own returns the program's newest definition of a name, or nil.
func (in *Interp) Own(name string) *Entry {
	key := string(in.fold([]byte(name)))
	for _, e := range slices.Backward(in.entries) {
		if string(in.fold([]byte(e.Name))) == key {
			return e
		}
	}
	return nil
}

// Builtin returns the library's entry for b, or nil if the part that has been loaded lacks it.
func (in *Interp) Builtin(b ir.Builtin) *Entry { return in.library.names[b.String()] }

// Builtins returns the words that programs can use, oldest first.
func (in *Interp) Builtins() (all []*Entry) {
	for e := in.library.newest; e != nil; e = e.older {
		if !e.internal {
			all = append(all, e)
		}
	}
	slices.Reverse(all)
	return all
}

// Redefined returns the library's words that hide an older one of its own.
func (in *Interp) Redefined() (all []*Entry) {
	for e := in.library.newest; e != nil; e = e.older {
		if e.shadowed != nil {
			all = append(all, e)
		}
	}
	return all
}

// builtin adds a word that Go defines. A name in parentheses is private to the library.
func (in *Interp) builtin(e *Entry) *Entry {
	e.Library, e.internal, e.list = true, len(e.Name) > 1 && e.Name[0] == '(', in.library
	in.reveal(e)
	return e
}

// reveal makes e findable, if it is not yet.
func (in *Interp) reveal(e *Entry) {
	list := e.list
	if list == nil || e.revealed {
		return
	}
	key := string(in.key(list, []byte(e.Name)))
	e.revealed = true
	e.shadowed, e.older = list.names[key], list.newest
	list.names[key], list.newest = e, e
	if !e.Library {
		in.entries = append(in.entries, e)
	}
}

// fillRoot gives the Root vocabulary the words that lead out of it.
func (in *Interp) fillRoot() {
	for _, b := range []ir.Builtin{ir.LibSetOrder, ir.LibForthWordlist, ir.LibForth, ir.LibOrder, ir.LibWords} {
		if e := in.Builtin(b); e != nil {
			in.reveal(&Entry{Name: b.String(), Library: true, kind: aliasKind, action: e.target(), list: in.root})
		}
	}
	if e := in.Builtin(ir.LibSourceFile); e != nil {
		in.fileID = e.body
	}
}

// forget removes the name whose token is on the stack, and all later ones.
func (in *Interp) forget() {
	e := in.popEntry()
	n := slices.Index(in.entries, e)
	if n < 0 {
		in.fail(throwForget, in.pos, "%s cannot be forgotten", quote(e.Name))
	}
	for _, gone := range slices.Backward(in.entries[n:]) {
		gone.list.names[string(in.key(gone.list, []byte(gone.Name)))], gone.list.newest = gone.shadowed, gone.older
	}
	in.entries, in.latest = in.entries[:n], nil
	if n > 0 {
		in.latest = in.entries[n-1]
	}
	in.latestXT = in.latest
	in.includes.forget(n)
}

// older returns the next entry that TRAVERSE-WORDLIST visits after e, or first if e is nil.
func (in *Interp) older(list *wordlist, e *Entry) *Entry {
	next := list.newest
	if e != nil {
		next = e.older
	}
	if next == nil && list == in.forth {
		next = in.library.newest
	}
	for next != nil && next.internal {
		next = next.older
	}
	return next
}

// needEntry parses the name of a word in the dictionary.
func (in *Interp) needEntry() *Entry {
	name, pos := in.needName()
	in.refuseLocal([]byte(name), pos)
	e := in.find([]byte(name))
	if e == nil {
		in.failUndefined(name, pos)
	}
	return e
}
