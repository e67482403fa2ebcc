package scripts

import (
	"fmt"
	"strings"
)

const (
	maxOperand = 12 // those of a defining word are less, but for the one that makes it give up
	// regions is how many stretches of data space the compiler can start while HERE is unknown.
	regions = 113
)

// definers writes the defining and parsing words that are given input.
type definers struct{ *generator }

// definer defines a word that shapes the program and needs input, and uses it.
func (g definers) definer() *node {
	g.readInput = true
	return g.vary("definer",
		option{"composed", 24, true, g.composedDefiner},
		option{"parse-then-read", 2, true, func() *node {
			ask, answer := g.name("ask"), g.IntN(100)
			g.emit(code(": %v parse-name type %v s>number drop %v ;", ask, g.lineReader(), g.afterwards()))
			return &node{format: "%v %v", parts: []any{ask, g.name("question")}, line: code("%v", answer)}
		}},
		option{"parse-then-write", 2, true, func() *node {
			save, file, value := g.name("save"), g.name("file")+".txt", g.at(place{compiling: true}, g.number)
			return code(": %v parse-name w/o create-file throw >r %v 0 <# #s #> r@ write-line throw r> close-file throw ;\n"+
				`%[1]v %[3]v s" %[3]v" slurp-file type`, save, value, file)
		}},
		option{"timed", 2, true, func() *node {
			timed := g.helper("timed", `' utime 2>r execute utime 2r> d- d0< if ." backwards" then`)
			w, definition := g.define(place{})
			g.emit(definition)
			w.name = timed + " " + w.name
			return g.call(w)
		}},
		option{"many-arrays", 1, g.trait("many-arrays")%4 == 0, g.manyArrays},
	)
}

// afterwards uses up a number, in a definition.
func (g definers) afterwards() *node {
	return g.at(place{compiling: true}, func() *node {
		if g.chance(2) {
			return code(".")
		}
		return code("%v !", g.address(numbers, 1))
	})
}

// sizedObject lays down an object with room for more cells, whose number is input.
func (g definers) sizedObject(name string, o *object) *node {
	size := code("%v cells %v +", g.anyOperand(maxOperand), o.skew+8*o.cells)
	by := func(body, address string) func() *node {
		return func() *node {
			maker := g.helper("array", body)
			o.address = fmt.Sprintf(address, name, o.skew)
			return code("%v %v %v", size, maker, name)
		}
	}
	definition := g.vary("sized",
		option{"allot", 1, true, by("create allot", "%v %v +")},
		option{"does", 1, true, by("create allot does> +", "%[2]v %[1]v")},
		option{"header", 1, true, by("create dup , allot does> cell+", "%v %v +")},
		option{"loop", 1, true, by("create 0 do 0 c, loop", "%v %v +")},
		option{"constant", 1, true, by("align here swap allot constant", "%v %v +")},
		option{"heap", 1, true, by("allocate throw value", "%v %v +")},
	)
	return code("%v %v", definition, g.stores(o, o.address))
}

func (g definers) manyArrays() *node {
	array, size, stem := g.helper("array", "create cells allot does> swap cells +"), g.name("size"), g.name("array")
	var lines, uses []string
	for i := range regions + 1 + g.IntN(8) {
		name := fmt.Sprint(stem, ".", i)
		lines = append(lines, fmt.Sprint(size, " ", array, " ", name, " ", i, " ", size, " 1- ", name, " !"))
		if i > regions-2 || g.chance(40) {
			uses = append(uses, fmt.Sprint(size, " 1- ", name, " ?"))
		}
	}
	return code("%v 1+ constant %v\n%v\n: %v %v ; %[4]v",
		g.anyOperand(maxOperand), size, strings.Join(lines, "\n"), g.name("show"), strings.Join(uses, " ")).with(traits{slow: true})
}

// holder is a place where a word keeps its operand: the phrases that put it there, copy it, and take it back.
type holder struct{ keep, get, take string }

func (g definers) holder() (h holder, feature *node) {
	is := func(keep, get, take string) func() *node {
		return func() *node { h = holder{keep, get, take}; return code("") }
	}
	feature = g.vary("operand",
		option{"stack", 2, true, is("", "dup", "")},
		option{"local", 2, true, is("{ n }", "n", "n")},
		option{"return-stack", 2, true, is(">r", "r@", "r>")},
		option{"float", 1, true, is("0 d>f", "fdup f>d drop", "f>d drop")},
		option{"float-local", 1, true, is("0 d>f { f: x }", "x f>d drop", "x f>d drop")},
		option{"variable", 1, true, func() *node {
			cell := g.buffer(8)
			return is(cell+" !", cell+" @", cell+" @")()
		}},
	)
	return h, feature
}

// composition is a defining word that is being put together.
type composition struct {
	holder
	finish   string   // ( operand -- results )
	uses     []string // for each name that it parses, a phrase that shows what it has made of that NAME
	givesUp  bool     // it does so if its operand is maxOperand
	declined bool     // the compiler may leave it to the interpreter
}

// composedDefiner makes a word of some shaping and of other work before, between and after that.
func (g definers) composedDefiner() *node {
	h, feature := g.holder()
	c, name := &composition{holder: h, finish: pick(g, "drop", "drop", "3 +", "dup 2*", "0 d>f")}, g.name("define")
	body := g.at(place{compiling: true}, func() *node {
		var parts []*node
		for range pick(g, 1, 1, 1, 2, 3) {
			parts = append(parts, g.work(c, true), g.shape(c))
		}
		return join(" ", append(parts, g.work(c, false)))
	})
	g.emit(code(": %v %v %v %v %v %v ;", name, feature, c.keep, body, c.take, c.finish).with(traits{interprets: c.declined}))
	for range g.IntN(2) {
		g.emit(g.useDefiner(name, c))
	}
	return g.useDefiner(name, c)
}

func (g definers) useDefiner(definer string, c *composition) *node {
	drain, operand := g.drain(), g.anyOperand(maxOperand)
	if c.givesUp {
		operand = g.operand(code("%v", g.IntN(maxOperand)).orUpset(aborting(code("%v", maxOperand))))
	}
	var names, uses []string
	for _, use := range c.uses {
		names = append(names, g.name("made"))
		uses = append(uses, named(use, names[len(names)-1]))
	}
	shown := strings.Join(uses, " ")
	if g.chance(2) {
		shown = fmt.Sprintf(": %v %v ; %[1]v", g.name("show"), shown)
	}
	if g.Kind == Late && c.givesUp && g.chance(2) {
		discard := g.helper("discard", "dup . if begin depth while drop repeat begin fdepth while fdrop repeat then")
		return code("%v ' %v catch %v %v %v", operand, definer, strings.Join(names, " "), discard, drain)
	}
	return code("%v %v %v %v\n%v", operand, definer, strings.Join(names, " "), drain, shown)
}

// work returns a phrase of a defining word that does not shape.
func (g definers) work(c *composition, beforeShaping bool) *node {
	inner := place{compiling: true, leaf: true}
	giveUp := func(how string) *node {
		c.givesUp = true
		return code("%v %v = %v", c.get, maxOperand, how)
	}
	return g.vary("work",
		option{"none", 4, true, func() *node { return code("") }},
		option{"output", 2, true, func() *node { return code(`." at " %v .`, c.get) }},
		option{"store", 2, true, func() *node { return code("%v %v", c.get, g.afterwards()) }},
		option{"statement", 3, true, func() *node { return g.statements(inner, 1) }},
		option{"branch", 2, true, func() *node {
			return code("%v 1 and if %v else %v then", c.get, g.statements(inner, 1), g.statements(inner, g.IntN(2)))
		}},
		option{"loop", 2, true, func() *node {
			inner.inLoop = true
			return code("%v 0 ?do %v loop", c.get, g.statements(inner, 1))
		}},
		option{"delay", 1, true, func() *node { return code(g.delay()) }},
		option{"throw", 1, true, func() *node { return giveUp(pick(g, "throw", `abort" too many"`, "if 5 throw then")) }},
		option{"bye", 1, true, func() *node { return giveUp(`if ." enough" bye then`) }},
		option{"exit", 2, !beforeShaping, func() *node { return code("%v 1 and if %v %v exit then 7 .", c.get, c.take, c.finish) }},
		option{"exit-first", 4, beforeShaping && g.Kind == Late, func() *node {
			c.declined = true
			return giveUp(fmt.Sprint("if ", c.take, " ", c.finish, " exit then"))
		}},
	).optional()
}

// shape returns a phrase of a defining word that parses one name.
func (g definers) shape(c *composition) *node {
	is := func(phrase, use string) func() *node {
		return func() *node {
			c.uses = append(c.uses, use)
			return code("%v", strings.ReplaceAll(phrase, "GET", c.get))
		}
	}
	const last = "NAME dup @ cells + ?"
	return g.vary("shape",
		option{"allot", 2, true, is("create GET dup , here swap cells dup allot 1 fill", last)},
		option{"loop", 2, true, is("create GET dup , 0 ?do i 3 * , loop", last)},
		option{"bytes", 1, true, is("create GET dup c, begin dup while dup 2* c, 1- repeat drop", "NAME count + 1- c@ .")},
		option{"branch", 2, true, is("create GET 1 and if 1 , 5 , else 2 , 6 , 7 , then", last)},
		option{"size", 1, true, is("create GET here swap 0 , allot here over - swap !", "NAME ?")},
		option{"does", 2, true, func() *node { return is("create GET , "+g.helper("behave", "does> @ 2*"), "NAME .")() }},
		option{"float", 1, true, is("create GET 0 d>f f,", "NAME f@ f>d d.")},
		option{"constant", 2, true, is("GET constant", "NAME .")},
		option{"2constant", 1, true, is("GET dup 1+ 2constant", "NAME . .")},
		option{"fconstant", 1, true, is("GET 0 d>f fconstant", "NAME f>d d.")},
		option{"value", 2, true, is("GET value", "NAME . NAME 1+ to NAME NAME .")},
		option{"variable", 1, true, is("variable GET latestxt >body !", "NAME ?")},
		option{"field", 1, true, is("GET 8 +field drop", "100 NAME .")},
		option{"colon", 1, true, is("GET >r : r> postpone literal postpone ;", "NAME .")},
		option{"defer", 1, true, is("defer GET 1 and if ['] 1+ else ['] negate then latestxt defer!", "5 NAME .")},
		option{"parse", 1, true, is("GET parse-name type .", "")},
	)
}
