package scripts

import (
	"slices"
	"strings"
)

// statement returns a phrase that leaves the stack and HERE as they were.
func (g *generator) statement() *node {
	calls := !g.leaf && !g.hot
	variables := filter(g.registers, func(r register) bool { return r.store != "" })
	return g.choose(
		option{"", 5, true, func() *node { return g.assign(numbers) }},
		option{"", 4, true, func() *node { return g.assign(g.anyType()) }},
		option{"", 3, !g.hot, func() *node { return code("%v .", g.number()) }},
		option{"", 1, true, func() *node { return code("%v %v %v", g.number(), g.address(numbers, 1), pick(g, "+!", "c!")) }},
		option{"", 3, len(variables) > 0, func() *node {
			r := recent(g, variables)
			return code("%v %v %v", g.value(r.cellType), r.codec.encode, r.store)
		}},
		option{"", 4, calls && len(g.words) > 0, func() *node { return g.call(recent(g, g.words)) }},
		option{"token", 4, calls, func() *node { return code("%v execute", g.value(tokens)) }},
		option{"overwrite", 4, !g.hot, g.overwrite},
		option{"move", 2, true, g.move},
		option{"fill", 1, true, func() *node { return code("%v 16 %v fill", g.address(numbers, 2), g.number()) }},
		option{"read-into", 2, g.once && g.mayRead(), g.readInto},
		option{"if", 4, g.compiling, func() *node {
			flag, p := g.flag(), g.place
			p.once = false
			yes, no := g.statements(p, 1), g.statements(p, g.IntN(2))
			return code("%v if %v else %v then", flag, yes, no).or(yes).or(no)
		}},
		option{"loop", 1, g.compiling && !g.inLoop, func() *node { return g.loop(1+g.IntN(3), false) }},
		option{"long-loop", 3, g.compiling && !g.inLoop, func() *node { return g.loop(100000, true) }},
		option{"catch", 1, calls, func() *node {
			name := g.name("risky")
			g.hoist(func() *node {
				before := g.body(place{}, 1)
				return code(": %v %v %v throw %v ;", name, before, g.at(place{compiling: true, known: g.known}, g.flag), g.body(place{}, 1))
			})
			return code("%v catch .", g.tick(name))
		}},
		option{"quotation", 2, g.compiling && calls && !g.Portable, func() *node {
			return code("[: %v ;] execute", g.body(place{quoted: g.quoted}, 2))
		}},
		option{"evaluate", 1, calls && !g.quoted && (!g.compiling && g.mayShape() || g.Kind == Late), func() *node {
			return code(`s" %v" evaluate`, g.quotation())
		}},
	).optional()
}

// statements writes so many statements for a place.
func (g *generator) statements(p place, count int) *node {
	return g.at(p, func() *node {
		var all []*node
		for range count {
			all = append(all, g.statement())
		}
		return join(" ", all)
	})
}

// body writes up to so many statements for a definition.
func (g *generator) body(p place, most int) *node {
	p.compiling, p.known = true, p.known || g.known
	return g.statements(p, 1+min(g.IntN(most), g.IntN(most)))
}

// quotation writes a statement that will be interpreted from a string or a file.
func (g *generator) quotation() *node { return g.statements(place{quoted: true, known: g.known}, 1) }

func (g *generator) assign(t *cellType) *node {
	return code("%v %v %v", g.value(t), g.address(t, 1), store(t, g.put()))
}

func (g *generator) call(w word) *node {
	if w.parameter == nil {
		return code("%v", w.name)
	}
	return code("%v %v", g.value(w.parameter), w.name)
}

// overwrite sets a cell by its name, runs a statement that may reach it in another way, and prints it.
func (g *generator) overwrite() *node {
	cell := g.direct(pointerTo(numbers, 1))
	return code("%v %v %v", code("%v %v !", g.IntN(100), cell).optional(), g.assign(numbers), code("%v ?", cell))
}

func (g *generator) move() *node {
	t, cells := g.anyType(), 1+g.IntN(2)
	if t.relative {
		t = numbers
	}
	return code("%v %v %v %v", g.address(t, cells), g.address(t, cells), 8*cells, g.mover())
}

func (g *generator) loop(rounds int, hot bool) *node {
	p := g.place
	p.once, p.inLoop, p.hot, p.leaf = false, true, hot, true
	return code("%v 0 do %v loop", code("%v", rounds).or(code("1")), g.statements(p, 1))
}

// define adds a word to the model, and returns its definition. It may take an operand, as a local.
func (g *generator) define(p place) (word, *node) {
	w, head := word{name: g.name("word")}, ""
	if g.IntN(12) < g.taste("operand") {
		w.parameter, head = pointerTo(g.anyType(), 1), "{ p }"
		p.locals = []register{{cellType: w.parameter, fetch: "p"}}
		if !g.Portable {
			head = "{: p :}"
		}
	}
	return w, code(": %v %v %v ;", w.name, head, g.body(p, 3))
}

// report shows some of what the script has left: it prints numbers, and executes tokens.
func (g *generator) report() *node {
	var all []*node
	for _, o := range slices.Backward(g.objects) {
		if g.chance(3) || o.class == text {
			continue
		}
		all = append(all, g.show(o.cellType, code("%v %v", offset(o.address, o.cells-1), fetch(o.cellType, "@"))))
	}
	for _, r := range g.registers {
		all = append(all, g.show(r.cellType, r.read()))
	}
	if g.chance(2) {
		return join("\n", all)
	}
	return code(": %v %v ; %[1]v", g.name("report"), join(" ", all))
}

// show follows a value to the number or the token at its end.
func (g *generator) show(t *cellType, value *node) *node {
	var path []string
	for ; t.class == pointer; t = t.target {
		path = append(path, fetch(t.target, "@"))
	}
	use := "."
	if t.class == token {
		use = "execute"
	}
	return code("%v %v %v", value, strings.Join(path, " "), use).optional()
}
