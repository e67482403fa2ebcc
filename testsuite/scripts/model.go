package scripts

import "slices"

type class int

const (
	number class = iota
	text         // a number in a string, which is only read
	pointer
	token // of a leaf word with no stack effect
)

// cellType says what a cell holds, and in what form.
type cellType struct {
	class    class
	target   *cellType // of a pointer
	span     int       // how many cells a pointer has at least
	codec    codec
	relative bool // the cell's own address is subtracted
	skew     int  // how many bytes such cells lie off alignment
}

var (
	numbers = &cellType{class: number}
	texts   = &cellType{class: text, skew: 1}
	tokens  = &cellType{class: token}
)

// fits reports whether a value of type t will do where one of type want is due.
func (t *cellType) fits(want *cellType) bool {
	return t.class == want.class && t.target == want.target && t.span >= want.span
}

func pointerTo(t *cellType, span int) *cellType {
	return &cellType{class: pointer, target: t, span: span}
}

// object is a row of cells. Its address is any phrase that works in both states.
type object struct {
	*cellType
	address string
	cells   int
}

// register is a cell that is used by name: a constant, a value, a deferred word or a local.
type register struct {
	*cellType
	fetch, store string // it has no store if it is constant
}

func (r register) read() *node { return code("%v %v", r.fetch, r.codec.decode) }

// word is a definition with no results. It takes an operand if it has a parameter.
type word struct {
	name      string
	parameter *cellType
	leaf      bool
}

// model is what the script has defined so far.
type model struct {
	types     []*cellType
	objects   []object
	registers []register
	words     []word
	helpers   []helper
}

type helper struct{ body, name string }

// helper returns the name of a word with a fixed body, which is defined at its first use.
func (g *generator) helper(stem, body string) string {
	if i := slices.IndexFunc(g.helpers, func(h helper) bool { return h.body == body }); i >= 0 {
		return g.helpers[i].name
	}
	name := g.name(stem)
	g.emit(code(": %v %v ;", name, body))
	g.helpers = append(g.helpers, helper{body, name})
	return name
}

// buffer returns the name of some new bytes that the model does not know.
func (g *generator) buffer(size int) string {
	name := g.name("buf")
	g.emit(code("create %v %v allot", name, size))
	return name
}

// anyType returns one of the script's types, which are few so that phrases meet in the same objects.
func (g *generator) anyType() *cellType {
	if len(g.types) >= 4 || !g.chance(len(g.types)) {
		return pick(g, g.types...)
	}
	t := pointerTo(pick(g, g.types...), pick(g, 1, 1, 2))
	switch {
	case g.IntN(12) < g.taste("token")+2:
		t = &cellType{class: token}
	case g.IntN(24) < g.taste("string"):
		t.target = texts
	}
	return g.newType(t)
}

// newType adds a type to the model, whose cells hold values like those of another in some form.
func (g *generator) newType(like *cellType) *cellType {
	t := &cellType{class: like.class, target: like.target, span: like.span}
	t.codec = g.codec(t)
	t.relative = g.IntN(16) < g.taste("self-relative")
	if g.IntN(16) < g.taste("unaligned") {
		t.skew = 1 + g.IntN(7)
	}
	g.types = append(g.types, t)
	return t
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}

// recent picks an item, and favours the last.
func recent[T any](g *generator, items []T) T {
	if g.chance(2) {
		return pick(g, items...)
	}
	return items[len(items)-1]
}

// object returns an object with at least so many cells, and defines one if need be.
func (g *generator) object(t *cellType, cells int) object {
	found := filter(g.objects, func(o object) bool { return o.cellType == t && o.cells >= cells })
	if len(found) == 0 || g.depth < 5 && g.chance(10*len(found)) {
		return g.newObject(t, cells)
	}
	return recent(g, found)
}

// leafWord returns a word whose token may go anywhere.
func (g *generator) leafWord() string {
	found := filter(g.words, func(w word) bool { return w.leaf })
	if len(found) == 0 || g.depth < 7 && g.chance(len(found)) {
		w := word{name: g.name("leaf"), leaf: true}
		g.hoist(func() *node {
			return code(": %v %v %v ;", w.name, code("%v .", g.names).optional(), g.body(place{leaf: true}, 1))
		})
		g.words = append(g.words, w)
		return w.name
	}
	return pick(g, found...).name
}
