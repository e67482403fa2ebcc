package fuzz

import (
	"fmt"
	"strings"
)

// Gforth 0.7.3 has room for the names of about twenty locals in a definition.
const maxPortableLocals = 16

// localType is a specifier, with the phrases that use a local of its type, in which @@ stands for the name.
type localType struct {
	specifier string
	shape     shape
	modern    bool   // Gforth 0.7.3 lacks it
	prepare   string // what to push for it, if it takes nothing that is on the stacks
	read      string
	write     string
	add       string // modern
}

var localTypes = []localType{
	{specifier: "w:", shape: shape{1, 0}, read: "@@", write: "to @@", add: "+to @@"},
	{specifier: "f:", shape: shape{0, 1}, read: "@@", write: "to @@", add: "+to @@"},
	{specifier: "d:", shape: shape{2, 0}, read: "@@", write: "to @@", add: "+to @@"},
	{specifier: "c:", shape: shape{1, 0}, read: "@@", write: "to @@", add: "+to @@"},
	{specifier: "w^", shape: shape{1, 0}, read: "@@ @", write: "@@ !", add: "@@ +!"},
	{specifier: "f^", shape: shape{0, 1}, read: "@@ f@", write: "@@ f!", add: "@@ f+!"},
	{specifier: "d^", shape: shape{2, 0}, read: "@@ 2@", write: "@@ 2!", add: "@@ 2@ d+ @@ 2!"},
	{specifier: "c^", shape: shape{1, 0}, read: "@@ c@", write: "@@ c!", add: "@@ opaque c!"},
	{specifier: "z:", shape: shape{0, 2}, modern: true, read: "@@", write: "to @@", add: "+to @@"},
	{specifier: "z^", shape: shape{0, 2}, modern: true, read: "@@ z@", write: "@@ z!", add: "@@ z+!"},
	{specifier: "xt:", shape: shape{1, 0}, modern: true, prepare: "['] -", read: "hash @ #x @@",
		write: "7 and cells operators + @ is @@", add: "#x action-of @@ execute mix"},
	{specifier: "[", shape: shape{1, 0}, modern: true, prepare: "#b", read: "@@ #n + @",
		write: "@@ #n opaque + !", add: "@@ 16 mix-bytes @@ #n + c!"},
}

type local struct {
	name string
	*localType
}

// declaration returns the local as a block spells it.
func (l local) declaration() string {
	switch l.specifier {
	case "w:":
		return l.name
	case "[":
		return l.name + " 16 ]"
	}
	return l.specifier + " " + l.name
}

// scope is what a definition knows about its locals.
type scope struct {
	locals   []local // those that are visible
	declared int
	results  shape // what its named results push at each exit
	slotForm bool
}

func (d *definition) exitShape() shape { return d.out.minus(d.results) }

func (d *definition) closer() string {
	if d.slotForm {
		return "}"
	}
	return ";"
}

func (d *definition) someLocal(specifier string) string {
	var names []string
	for _, l := range d.locals {
		if l.specifier == specifier {
			names = append(names, l.name)
		}
	}
	if n := d.Uint64(); len(names) > 0 {
		return names[n%uint64(len(names))]
	}
	return ""
}

func (d *definition) newLocal(t *localType) local {
	d.declared++
	l := local{fmt.Sprint("n", d.declared), t}
	if t.specifier == "[" {
		l.name += "["
	}
	return l
}

func (d *definition) someType() *localType {
	t := &localTypes[d.IntN(len(localTypes))]
	if d.oneIn(2) || t.modern && d.program.Portable {
		return &localTypes[0]
	}
	return t
}

func typeOf(specifier string) *localType {
	for i := range localTypes {
		if localTypes[i].specifier == specifier {
			return &localTypes[i]
		}
	}
	panic("no local type " + specifier)
}

// newLocals makes n locals of one type, and returns their declarations.
func (d *definition) newLocals(n int, specifier string) (made []local, declarations string) {
	for range n {
		l := d.newLocal(typeOf(specifier))
		made = append(made, l)
		declarations += l.declaration() + " "
	}
	return made, declarations
}

// openingLocals may give the word named results, in one of their two notations.
func (d *definition) openingLocals() {
	switch choice := d.IntN(8); {
	case d.program.Portable:
	case choice == 0:
		d.slotForm = true
		d.results = shape{d.IntN(d.out.cells + 1), 0}
		args, argText := d.newLocals(d.in.cells, "w:")
		slots, _ := d.newLocals(1+d.results.cells, "w^")
		d.put("{ %s| %s --", argText, slots[0].name)
		for _, l := range slots[1:] {
			d.put("%s", l.name)
		}
		d.put("}")
		d.locals, d.depth.cells = append(args, slots...), 0
	case choice <= 2 && d.out.cells > 0:
		d.results = shape{d.between(1, d.out.cells), d.IntN(d.out.floats + 1)}
		args, argText := d.newLocals(d.in.cells, "w:")
		cells, cellText := d.newLocals(d.results.cells, "w:")
		floats, floatText := d.newLocals(d.results.floats, "f:")
		d.put("<: %s-- %s%s:>", argText, cellText, floatText)
		d.locals, d.depth.cells = args, 0
		for _, l := range append(cells, floats...) { // a result that is read must be set somewhere
			d.apply(l.shape, shape{}, "to "+l.name)
			d.locals = append(d.locals, l)
		}
	}
}

func (d *definition) declareLocals() {
	n := d.between(1, 4)
	if d.program.Portable && d.declared+n > maxPortableLocals {
		return
	}
	if d.oneIn(8) {
		made, names := d.newLocals(n, "w:")
		d.apply(shape{n, 0}, shape{}, "locals| "+names+"|")
		d.locals = append(d.locals, made...)
		return
	}
	made, names := d.arguments(n)
	opener, closer := "{", "}"
	if !d.program.Portable && (d.slotForm || d.oneIn(2)) {
		opener, closer = "{:", ":}"
	}
	if !d.program.Portable && d.oneIn(3) {
		zeroed, zeroedNames := d.newLocals(1, d.oneOf("w:", "w:", "f:", "d:", "w^"))
		made, names = append(made, zeroed...), names+"| "+zeroedNames
	}
	d.put("%s %s%s", opener, names, closer)
	d.locals = append(d.locals, made...)
}

// arguments makes up to n locals of any type, and takes their first values off the stacks.
func (d *definition) arguments(n int) (made []local, declarations string) {
	var taken shape
	prepare := ""
	for len(made) < n && prepare == "" {
		l := d.newLocal(d.someType())
		made = append(made, l)
		declarations += l.declaration() + " "
		if prepare = l.prepare; prepare == "" {
			taken = taken.plus(l.shape)
		}
	}
	d.apply(taken, shape{}, prepare)
	return made, declarations
}

func (d *definition) useLocal() {
	n, use := d.Uint64(), d.IntN(5)
	if len(d.locals) == 0 {
		d.declareLocals()
		return
	}
	l := d.locals[n%uint64(len(d.locals))]
	in, out, phrase := shape{}, l.shape, l.read
	if use < 2 {
		in, out, phrase = l.shape, shape{}, l.write
	}
	if use == 0 && !d.program.Portable {
		phrase = l.add
	}
	d.apply(in, out, strings.ReplaceAll(phrase, "@@", l.name))
}
