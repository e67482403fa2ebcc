package scripts

import (
	"fmt"
	"strings"
)

// newObject defines an object of at least so many cells, and sets them all.
func (g *generator) newObject(t *cellType, cells int) object {
	name := g.name("obj")
	o := object{t, name, max(cells, pick(g, 1, 1, 2, 2, 3))}
	g.hoist(func() *node {
		if t == texts {
			return g.stringObject(&o)
		}
		g.depth++ // initial values are mostly simple
		defer func() { g.depth-- }()
		return g.layOut(name, &o)
	})
	g.objects = append(g.objects, o)
	return o
}

func (g *generator) layOut(name string, o *object) *node {
	skew, size, plain := "", o.skew+8*o.cells, o.cellType == numbers
	if o.skew > 0 {
		skew, o.address = fmt.Sprint(o.skew, " allot"), fmt.Sprint(name, " ", o.skew, " +")
	}
	refusable := g.Kind == Refusable && plain
	return g.choose(
		option{"", 2, true, func() *node { return code("create %v %v %v", name, skew, g.commas(o, o.cells)) }},
		option{"", 3, plain && o.cells == 1, func() *node { return code("variable %v", name) }},
		option{"array", 2, plain, func() *node {
			o.cells += g.IntN(32)
			return code("create %v %v cells allot %[1]v %[2]v cells erase", name, o.cells)
		}},
		option{"nameless", 2, true, func() *node {
			return code("align here %v %v constant %v", skew, g.commas(o, o.cells), name)
		}},
		option{"heap", 2, true, func() *node {
			return code("%v allocate throw constant %v %v", size, name, g.stores(o, o.address))
		}},
		option{"buffer:", 2, !g.Portable, func() *node { return code("%v buffer: %v %v", size, name, g.stores(o, o.address)) }},
		option{"negative-allot", 2, true, func() *node {
			kept := g.IntN(o.cells + 1)
			return code("create %v %v %v 98 , 99 , -2 cells allot %v", name, skew, g.commas(o, kept), g.commas(o, o.cells-kept))
		}},
		option{"fill-then-allot", 2, true, func() *node {
			laid := g.IntN(o.cells)
			rest := &object{cellType: o.cellType, cells: o.cells - laid}
			fill := g.at(place{compiling: true, known: g.known, pure: true}, func() *node { return g.stores(rest, "dup") })
			g.emit(code(": fill-%v %v %v drop ;", name, code(g.delay()).optional(), fill))
			return code("create %v %v %v here fill-%[1]v %[4]v cells allot", name, skew, g.commas(o, laid), rest.cells)
		}},
		option{"defining-word", 2, true, func() *node {
			o.address = name
			data := g.shaping(place{compiling: true}, func() *node { return g.commas(o, o.cells) })
			return code(": make-%v create 0 , %v %v does> %v + ;\nmake-%[1]v %[1]v", name, skew, data, 8+o.skew)
		}},
		option{"", 8, g.mayGiveInput(), func() *node { return definers{g}.sizedObject(name, o) }},
		option{"written-literal", 6, refusable, func() *node {
			return refused(code(`: %v s" %v" drop aligned ;`, name, strings.Repeat("x", size+7)))
		}},
		option{"constant-then-comma", 6, refusable && g.mayShape(), func() *node {
			return refused(code(": make-%v 1 constant %v does> ;\nmake-%[1]v %[1]v", name, strings.Repeat("2 , ", o.cells-1)))
		}},
	)
}

func refused(n *node) *node { return n.with(traits{refusable: true}) }

func (g *generator) stringObject(o *object) *node {
	letters := make([]byte, 8*o.cells)
	for i := range letters {
		letters[i] = byte('a' + g.IntN(26))
	}
	name, c := o.address, g.codec(pointerTo(texts, 1))
	o.address += " " + c.decode
	return code(pick(g, `s" %[2]s" drop %[3]v constant %[1]v`, `: %v s" %s" drop %v ;`), name, letters, c.encode)
}

// commas lays down some cells of an object.
func (g *generator) commas(o *object, count int) *node {
	comma := ","
	if o.relative {
		comma = "here - ,"
	}
	var cells []*node
	for range count {
		cells = append(cells, code("%v %v %v", g.value(o.cellType), o.codec.encode, comma))
	}
	return join(" ", cells)
}

// stores sets each cell of an object, whose address is pushed by base.
func (g *generator) stores(o *object, base string) *node {
	var cells []*node
	for i := range o.cells {
		cells = append(cells, code("%v %v swap %v", offset(base, i), g.value(o.cellType), store(o.cellType, "!")))
	}
	return join(" ", cells)
}

func offset(address string, cells int) *node {
	if cells == 0 {
		return code("%v", address)
	}
	return code("%v %v +", address, 8*cells)
}

// newRegister defines a constant, a value or a deferred word.
func (g *generator) newRegister(t *cellType) *node {
	name := g.name("reg")
	r := register{&cellType{class: t.class, target: t.target, span: t.span, codec: g.codec(t)}, name, ""}
	value := func() *node { return code("%v %v", g.value(t), r.codec.encode) }
	n := g.choose(
		option{"", 2, true, func() *node { return code("%v constant %v", value(), name) }},
		option{"literal", 1, true, func() *node {
			return code(": %v [ %v ] literal ;", name, g.at(place{once: true, leaf: true, known: g.known, pure: true}, value))
		}},
		option{"value", 2, true, func() *node {
			r.store = "to " + name
			return code("%v value %v", value(), name)
		}},
		option{"defer", 6, t.class == token, func() *node {
			r = register{tokens, "action-of " + name, "is " + name}
			return code("defer %v %v is %[1]v", name, value())
		}},
	)
	g.registers = append(g.registers, r)
	return n
}

// variables defines a run of variables, and words that save and restore them as one block.
func (g *generator) variables() *node {
	start, end, size, saved := g.name("start"), g.name("end"), g.name("size"), g.buffer(1024)
	save, restore := g.name("save"), g.name("restore")
	var run []*node
	for range 1 + g.IntN(3) {
		o := object{numbers, g.name("obj"), 1}
		g.objects, run = append(g.objects, o), append(run, code("variable %v", o.address).optional())
	}
	g.words = append(g.words, word{name: save}, word{name: restore})
	return code("create %v %v create %v %[3]v %[1]v - constant %[4]v\n"+
		": %[5]v %[1]v %[7]v %[4]v move ; : %[6]v %[7]v %[1]v %[4]v move ; %[5]v",
		start, join(" ", run), end, size, save, restore, saved)
}
