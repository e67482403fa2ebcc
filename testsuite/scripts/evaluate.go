package scripts

import (
	"fmt"
	"slices"
)

// evaluations writes the steps that need the run-time interpreter.
type evaluations struct{ *generator }

// evaluation returns a step that interprets input, or that runs long and could do so.
func (g evaluations) evaluation() *node {
	g.readInput = true
	return interpreted(g.vary("evaluation",
		option{"statements", 2, true, func() *node { return g.interpret(g.quotation().orElse(g.quotation())) }},
		option{"token", 1, true, func() *node {
			t := &cellType{class: token}
			if found := filter(g.types, func(u *cellType) bool { return u.class == token }); len(found) > 0 {
				t = pick(g, found...)
			} else {
				t = g.newType(t)
			}
			body, cell := g.body(place{leaf: true}, 2), g.direct(pointerTo(t, 1))
			stored := g.interpret(code("").orElse(code(":noname 77 . %v ; %v %v", body, cell, store(t, "!"))))
			return code("%v %v", stored, g.show(t, code("%v %v", cell, fetch(t, "@"))))
		}},
		option{"upset", 16, true, g.upset},
		option{"shared", 3, true, g.sharedWork},
		option{"simulation", 4, true, g.simulation},
		option{"own-words", 3, true, g.ownWords},
		option{"own-script", 2, true, g.ownScript},
	))
}

// reader returns a phrase that interprets the next piece of input, and an empty one that supplies it with text.
func (g evaluations) reader(text *node, isFile bool) (phrase, supply *node) {
	file := g.name("input") + ".fs"
	supply = &node{file: file, contents: text, data: true}
	byArgument := func(phrase string) func() *node {
		return func() *node { supply.arg = code(file); return code(phrase) }
	}
	phrase = g.vary("reader",
		option{"included", 2, true, byArgument("next-arg included")},
		option{"required", 1, true, byArgument("next-arg required")},
		option{"named-by-line", 1, true, func() *node {
			supply.line = code(file)
			return code("%v included", g.lineReader())
		}},
		option{"evaluate", 4, !isFile, func() *node {
			supply = &node{line: text}
			return code("%v evaluate", g.lineReader())
		}},
	)
	return phrase, supply
}

// interpret returns a top-level phrase that has text interpreted as input. It defines nothing
// in its place, and does nothing else to HERE or the stacks.
func (g evaluations) interpret(text *node) *node {
	phrase, supply := g.reader(text, false)
	return code("%v %v", g.wrap(phrase), supply)
}

// wrap returns a phrase that runs another once, perhaps from deep in some words.
func (g evaluations) wrap(phrase *node) *node {
	word := func(format string, parts ...any) *node {
		name := g.name("load")
		g.emit(code(": %v %v ;", name, code(format, parts...)))
		return code(name)
	}
	aside := func() *node { return g.body(place{leaf: true, pure: true}, 1) }
	return g.vary("caller",
		option{"top-level", 6, true, func() *node { return phrase }},
		option{"word", 3, true, func() *node { return g.wrap(word("%v %v %v", aside(), phrase, aside())) }},
		option{"after-delay", 1, true, func() *node { return word("%v %v", g.delay(), phrase) }},
		option{"in-loop", 1, true, func() *node { return word("3 0 do i 1 = if %v then i . loop", phrase) }},
		option{"with-locals", 1, true, func() *node { return word("%v { n } 4 >r %v n . r> .", g.secret(3), phrase) }},
		option{"catch", 1, true, func() *node { return word("['] %v catch throw", word("%v", phrase)) }},
		option{"deferred", 1, true, func() *node {
			name := g.name("load")
			g.emit(code("defer %v ' %v is %[1]v", name, word("%v", phrase)))
			return code(name)
		}},
	)
}

// sharedWork runs a long word before and after input that changes its variable, its value and its deferred word.
func (g evaluations) sharedWork() *node {
	total, amount, step, spin := g.name("total"), g.name("amount"), g.name("step"), g.name("spin")
	g.emit(code("variable %v 3 value %v defer %v ' 1+ is %[3]v", total, amount, step))
	round := code("%v @ %v %v + %[1]v ! %[4]v", total, step, amount,
		g.statements(place{compiling: true, inLoop: true, hot: true, leaf: true}, 1))
	g.emit(code(": %v 100000 0 do %v loop %v ? ;", spin, round, total))
	changes := []string{
		"", "5 " + total + " !", "7 to " + amount, "' negate is " + step, spin, total + " ?",
		":noname 3 * 1023 and ; is " + step, ":noname " + amount + " 1+ 15 and to " + amount + " ; is " + step,
	}
	change := func() *node { return code("%v %v", pick(g, changes...), pick(g, changes...)) }
	read, supply := g.reader(change().orElse(change()), false)
	return g.vary("shared",
		option{"top-level", 1, true, func() *node { return code("%v %v %v %[1]v", spin, g.wrap(read), supply) }},
		option{"one-word", 1, true, func() *node { return code(": %v %v %v %[2]v ; %[1]v %[4]v", g.name("run"), spin, read, supply) }},
		option{"mid-loop", 1, true, func() *node {
			return code(": %v 100000 0 do %v i 60000 = if %v then loop ; %[1]v %[4]v %[5]v", g.name("run"), round, read, supply, spin)
		}},
		option{"twice", 1, true, func() *node {
			return code("%v %v %v %[1]v %[4]v %[1]v", spin, g.wrap(read), supply, g.interpret(change().orElse(change())))
		}},
	)
}

// simulation runs a word that can shape the program and runs long. The rest may need what it makes.
func (g evaluations) simulation() *node {
	name, made, rounds := g.name("simulate"), g.name("made"), pick(g, 100000, 100000, 100000, 1500000)
	work := g.at(place{compiling: true}, func() *node {
		return code("%v 0 %v 0 do i + loop", g.loop(100000, true), rounds)
	})
	is := func(before, shaping, after string) func() *node {
		return func() *node {
			return code("%v\n: %v %v %v ;\n%[2]v %[5]v", named(before, made), name, work, named(shaping, made), named(after, made))
		}
	}
	const define = `s" constant NAME" evaluate`
	return g.vary("simulation",
		option{"never-shapes", 2, true, is("", `dup . 0< if s" 1 ." evaluate then`, "")},
		option{"only-evaluates", 1, true, is("", `s" 1+ ." evaluate`, "")},
		option{"unneeded", 2, true, is("", define, "")},
		option{"needed", 2, true, is("", define, ": NAME NAME 1+ ; NAME .")},
		option{"tested", 1, true, is("", define, "[defined] NAME .")},
		option{"redefines", 1, true, is("1 constant NAME", define, "NAME .")},
		option{"parses", 1, true, is("", "create ,", "NAME NAME ?")},
		option{"names-itself", 1, true, is("", `s" NAME" nextname create ,`, "NAME ?")},
		option{"lays-data", 1, true, is("", `s" create NAME" evaluate dup , 1+ ,`, "7 , NAME cell+ 2@ . .")},
		option{"base", 1, true, is("", `. s" hex" evaluate`, "10 decimal .")},
		option{"compiles-and-runs", 2, true, is("", `3 0 do s" :noname 3 * 1+ ;" evaluate execute loop .`, "")},
	)
}

// ownWords returns input that defines a word, and runs it.
func (g evaluations) ownWords() *node {
	name, rounds := g.name("own"), pick(g, 1, 7, 3000)
	mix := func() string {
		return fmt.Sprint(1+g.IntN(100), " ", pick(g, "+", "-", "xor", "*", "or", "tuck + swap /", "63 and rshift", "over < +", "2dup u> if swap then drop"))
	}
	is := func(format string) func() *node {
		return func() *node { return code("%v", named(fmt.Sprintf(format, rounds, mix(), mix()), name)) }
	}
	text := g.vary("own",
		option{"do", 1, true, is(": NAME %v 0 ?do i + %v 3 0 do j i * + %v loop loop ; 5 NAME .")},
		option{"leave", 1, true, is(": NAME 0 %v do %v i 5 = if leave then %v -2 +loop ; 5 NAME .")},
		option{"while", 1, true, is(": NAME %v begin dup while >r %v r@ 1 and if %v then r> 1- repeat drop ; 5 NAME .")},
		option{"locals", 1, true, is(": NAME { a b } %v 0 do a %v b to a %v to b loop a b ; 5 6 NAME . .")},
		option{"does", 1, true, is(": NAME create , does> >r %v 0 do %v loop r@ @ + %v dup r> ! ; 4 NAME NAME 5 NAME . 6 NAME .")},
		option{"recursion", 1, true, is(": NAME dup 2 < if %v + %v exit then dup 1- recurse swap 2 - recurse + %v ; 9 NAME .")},
		option{"floats", 1, true, is(": NAME 0e %v 0 do i %v 255 and 0 d>f f+ loop f>d drop %v ; NAME .")},
		option{"catch", 1, true, is(": NAME %v 0 do %v i 5 = throw loop %v . ; : NAME 5 ['] NAME catch dup . if drop then ; NAME")},
		option{"statements", 3, true, func() *node { return code(": %v %v ; %[1]v", name, g.body(place{}, 3)) }},
	)
	return g.interpret(text)
}

// ownScript includes a file of input that holds whole steps. They use the script's objects, and it never names theirs.
func (g evaluations) ownScript() *node {
	outer, lines, kind := g.model, g.lines, g.Kind
	g.lines, g.Kind, g.inInput = nil, Late, true
	g.model = model{slices.Clip(g.types), slices.Clip(g.objects), slices.Clip(g.registers), slices.Clip(g.words), slices.Clip(g.helpers)}
	g.steps(1 + g.IntN(2))
	text := join("\n", g.lines)
	g.model, g.lines, g.Kind, g.inInput = outer, lines, kind, false
	phrase, supply := g.reader(text, true)
	return code("%v %v", g.wrap(phrase), supply)
}
