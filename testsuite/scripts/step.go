package scripts

import "slices"

func (g *generator) steps(count int) {
	for range count {
		g.emit(g.step())
		if !g.chance(3) {
			g.emit(g.probe(numbers))
		}
	}
}

// step returns a top-level line, or a few.
func (g *generator) step() *node {
	shapes, late, refusable := g.mayShape(), g.Kind == Late && !g.inInput, g.Kind == Refusable
	return g.choose(
		option{"", 4, true, g.statement},
		option{"", 4, true, func() *node { return g.defineAndCall(false) }},
		option{"", 5, true, func() *node { return g.defineAndCall(true) }},
		option{"", 2, true, func() *node { return g.newRegister(g.anyType()) }},
		option{"", 1, true, func() *node { return g.probe(g.anyType()) }},
		option{"", 2, true, func() *node {
			return code(": %v %v ; %[1]v", g.name("check"), g.at(place{compiling: true}, g.overwrite))
		}},
		option{"input-word", 2, g.mayRead(), func() *node {
			return code(": %v %v ; %[1]v", g.name("once"), g.body(place{once: true}, 3))
		}},
		option{"variables", 1, true, g.variables},
		option{"", 12, g.mayGiveInput(), definers{g}.definer},
		option{"", 10, g.mayGiveInput(), branches{g}.branch},
		option{"", 60, g.mayGiveInput() && g.Kind != Parametric, evaluations{g}.evaluation},
		option{"marker", 2, shapes || g.mayGiveInput(), g.marker},
		option{"parsing-word", 2, true, g.parsingWord},
		option{"immediate-word", 1, shapes, func() *node {
			body := g.shaping(place{}, func() *node { return g.body(place{leaf: true, pure: true}, 2) })
			return code(": %v %v postpone noop ; immediate : %v %[1]v ;", g.name("macro"), body, g.name("user"))
		}},
		option{"[if]", 2, shapes, g.conditional},
		option{"[do]", 1, shapes, func() *node {
			return code("2 0 [do] [i] . %v [loop]", g.shaping(place{}, g.conditional))
		}},
		option{"include", 1, true, func() *node { return g.include(g.name("file")+".fs", g.quotation()) }},
		option{"written-file", 3, late, g.writtenFile},
		option{"evaluate-input", 3, late, func() *node { return code("%v evaluate", g.readLine(g.quotation())) }},
		option{"marker-loop", 1, late, func() *node {
			return code(`: %v %v 0 do s" marker m~ create big~ 400000 allot m~" evaluate loop ; %[1]v`, g.name("churn"), pick(g, 3, 3000))
		}},
		option{"written-source", 4, refusable && shapes, func() *node {
			digit := g.shaping(place{compiling: true}, g.number)
			return refused(code(": %v %v 7 and '0 + source drop >in @ + 1+ c! ;\n%[1]v 999 .", g.name("patch"), digit))
		}},
		option{"written-constant", 4, refusable, func() *node {
			name := g.name("con")
			return refused(code("5 constant %v %v ' %[1]v >body ! %[1]v .", name, g.number()))
		}},
	)
}

// defineAndCall defines a word and calls it, perhaps from a word that first runs long.
func (g *generator) defineAndCall(long bool) *node {
	w, definition := g.define(place{})
	g.emit(definition)
	if long {
		inner := code(w.name)
		if w.parameter == nil && g.chance(3) {
			inner = code("%v if %v then", g.at(place{compiling: true}, g.flag), inner).or(inner)
		}
		w.name = g.name("long")
		g.emit(code(": %v %v %v ;", w.name, g.delay(), inner))
	}
	call := g.call(w)
	g.words = append(g.words, w)
	return call
}

// probe has the build read a cell, which earlier code may have written, and shows what it got.
func (g *generator) probe(t *cellType) *node {
	name := g.name("seen")
	keep := func(format string) func() *node {
		return func() *node {
			value := g.at(place{pure: true, plain: !g.chance(4)}, func() *node { return g.load(t) })
			return code("%v %v", code(format, name, value), g.show(t, code(name)))
		}
	}
	return g.choose(
		option{"", 4, true, keep("%[2]v constant %[1]v")},
		option{"literal", 1, true, keep(": %v [ %v ] literal ;")},
		option{"comma", 1, true, keep("create %[1]v-at %[2]v , : %[1]v %[1]v-at @ ;")},
		option{"allot", 1, true, func() *node { return code("create %v %v 15 and allot here %[1]v - .", name, g.load(numbers)) }},
		option{"[if]", 2, g.mayShape(), func() *node {
			value := g.shaping(place{}, func() *node { return g.load(numbers) })
			return code("%v 1 and [if] : %v 1 ; [else] : %[2]v 2 ; [then] %[2]v .", value, name)
		}},
	)
}

func (g *generator) conditional() *node {
	flag := g.shaping(place{once: g.once}, g.flag)
	arm := place{known: g.known}
	yes, no := g.statements(arm, 1), g.statements(arm, 1)
	return code("%v [if] %v [else] %v [then]", flag, yes, no).or(yes).or(no)
}

// parsingWord defines a word that stores what it parses, and uses it between other statements.
func (g *generator) parsingWord() *node {
	t, name := g.anyType(), g.name("parse")
	var operand *node
	g.emit(g.shaping(place{compiling: true}, func() *node {
		parse := "parse-name s>number drop"
		switch t.class {
		case token:
			parse, operand = "'", code(g.leafWord())
		case pointer:
			parse, operand = "[char] | parse evaluate", code("%v |", g.direct(t))
		default:
			operand = g.direct(t)
		}
		return code(": %v %v %v %v %v ;", name, parse, g.address(t, 1), store(t, g.put()), g.statement())
	}))
	return code("%v %v %v", g.statement(), name, operand)
}

// marker runs some steps, forgets them, and lays an array over their objects.
// The steps see only numbers, so they leave no dangling pointer.
func (g *generator) marker() *node {
	outer, lines, name := g.model, g.lines, g.name("mark")
	g.lines, g.model = nil, model{
		types:   []*cellType{numbers},
		objects: filter(g.objects, func(o object) bool { return o.cellType == numbers }),
		helpers: slices.Clone(g.helpers),
	}
	defer func(was bool) { g.inMarker = was }(g.inMarker)
	g.inMarker = true
	g.newObject(numbers, 1)
	g.steps(g.IntN(3))
	inner := join("\n", g.lines)
	g.lines, g.model = lines, outer
	g.emit(code("marker %v\n%v\n%[1]v", name, inner).or(inner))
	o := object{numbers, g.name("obj"), 1 + g.IntN(64)}
	g.objects = append(g.objects, o)
	return code("align here %v cells allot constant %v %[2]v %[1]v cells erase", o.cells, o.address)
}

// include includes a file, which holds the given contents before the build unless they are nil.
func (g *generator) include(file string, contents *node) *node {
	n := code(pick(g, "include %v", `s" %v" included`), file)
	if contents != nil {
		n.file, n.contents = file, contents
	}
	return n
}

// writtenFile writes a file and includes it. An earlier run may have left another in its place.
func (g *generator) writtenFile() *node {
	var stale *node
	file := g.name("file") + ".fs"
	if !g.chance(3) {
		stale = g.quotation()
	}
	write := code(`s" %v" w/o create-file throw dup s" %v" rot write-line throw close-file throw`, file, g.quotation())
	if g.chance(2) {
		write = code(": %v %v ; %[1]v", g.name("write"), write)
	}
	g.readInput = true
	return code("%v\n%v", write, g.include(file, stale))
}
