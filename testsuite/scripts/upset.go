package scripts

import (
	"fmt"
	"strings"
)

// named puts a name in the place of each NAME in a text.
func named(text, name string) string { return strings.ReplaceAll(text, "NAME", name) }

// scene is some input between the text that it needs and the text that it may upset. All three
// may use NAME, and any name that starts so. Afterwards the system is fit for any step again.
type scene struct {
	before          string
	harmless, upset []string // the input is one of the first kind, or in a run of its own one of the second
	after           []string // any one of these follows
}

func list(texts ...string) []string { return texts }

// upset returns input that in one run changes what the rest of the file relies on.
func (g evaluations) upset() *node {
	name, late := g.name("name"), g.Kind == Late
	play := func(s scene) func() *node { return func() *node { return g.play(s, name, false) } }
	apart := func(s scene) func() *node { return func() *node { return g.play(s, name, true) } }
	uses := list("NAME .", ": NAME-use NAME 1+ ; NAME-use .", "NAME constant NAME-c NAME-c .", "' NAME execute .")
	const restore = " only forth also definitions"
	const vocabulary = "vocabulary NAME-v : NAME 1 ; also NAME-v definitions : NAME 2 ; previous definitions"
	return g.vary("upset",
		option{"redefines", 2, true, apart(scene{
			": NAME 1 ; : NAME-old NAME ;", list(": NAME-other 2 ;", "NAME-old ."),
			list(": NAME 2 ;", "3 constant NAME", "4 value NAME", ": NAME NAME 5 + ;"), append(uses, "NAME-old . NAME ."),
		})},
		option{"redefines-as-parsing", 1, true, apart(scene{
			": NAME 1 . ;", nil, list(": NAME parse-name type ; immediate"), list("NAME noop", ": NAME-use NAME noop ; 2 . NAME-use"),
		})},
		option{"redefines-built-in", 1, true, play(scene{"", nil, list(": max min ;"), list("1 2 max .", ": NAME 3 max ; 4 NAME .")})},
		option{"redefines-number", 1, true, func() *node {
			number := fmt.Sprint(7_000_000 + g.Seed%1000*1000 + uint64(g.names))
			return g.play(scene{"", list("NAME drop"), list(": NAME 5 ;"), uses[:3]}, number, true)
		}},
		option{"defines-tested", 2, true, apart(scene{"", list(": NAME-other 2 ;"), list(": NAME 2 ;", "3 constant NAME"), list(
			"[defined] NAME [if] NAME . [else] 0 . [then]", "[undefined] NAME [if] : NAME 1 ; [then] NAME .",
			"[ifdef] NAME NAME . [then]", `s" NAME" find-name 0<> .`,
		)})},
		option{"defines-used", 4, late, func() *node {
			input := g.interpret(code(": %v 2 ;", name).orUpset(aborting(code(""))))
			return code("%v\n%v", input, named(pick(g, uses...), name))
		}},
		option{"base", 2, true, play(scene{"", list("hex 10 decimal .", "decimal"), list("hex", "8 base !"), list(
			"10 decimal .", ": NAME 11 ; decimal NAME .", "decimal 12 .", "#20 . decimal",
		)})},
		option{"state", 1, true, play(scene{
			": NAME-end state @ if postpone ; then ; immediate", list(": NAME 1 . ;"), list(": NAME 2 ."),
			list("3 . NAME-end [defined] NAME [if] 4 . NAME [then]"),
		})},
		option{"search-order", 2, true, play(scene{
			vocabulary, list("also NAME-v NAME . previous"), list("also NAME-v", "also NAME-v also forth previous"),
			list("NAME ."+restore, ": NAME-use NAME ;"+restore+" NAME-use ."),
		})},
		option{"current", 1, true, play(scene{
			vocabulary, list("definitions"), list("also NAME-v definitions previous"),
			list(": NAME 3 ;" + restore + " NAME . also NAME-v NAME . previous"),
		})},
		option{"immediate", 1, true, play(scene{": NAME 1 . ;", nil, list("immediate"), list(": NAME-use NAME ; 2 . NAME-use")})},
		option{"latest", 1, true, play(scene{
			": NAME 1 . ;", nil, list(": NAME-other 3 . ;"), list("immediate : NAME-use NAME ; 2 . NAME-use"),
		})},
		option{"latest-does", 1, true, play(scene{
			": NAME-does does> @ 1+ ; create NAME 1 ,", nil, list("create NAME-other 5 ,"),
			list("NAME-does [defined] NAME-other [if] NAME-other . NAME ? [else] NAME . [then]"),
		})},
		option{"does", 1, true, play(scene{
			": NAME-does does> cell+ ; create NAME 1 , 2 ,", nil, list("NAME-does"), list("NAME ?", ": NAME-use NAME ? ; NAME-use"),
		})},
		option{"marker", 2, true, play(scene{
			"create NAME 1 , marker NAME-m create NAME 2 , : NAME-late ;", list("marker NAME-own : NAME 3 ; NAME-own"), list("NAME-m"),
			list("NAME ?", "[defined] NAME-late .", "create NAME-new 4 , 5 , NAME ? NAME-new ?"),
		})},
		option{"requires", 2, true, func() *node {
			n := g.play(scene{pick(g, "", "", "require NAME.fs"), nil, list("require NAME.fs", "include NAME.fs"), list(
				"require NAME.fs NAME .", `s" NAME.fs" required NAME .`,
			)}, name, false)
			n.file, n.contents = name+".fs", code(": %v 1 ; 2 .", name)
			return n
		}},
		option{"variable", 2, true, apart(scene{"variable NAME 1 NAME !", list("NAME ?"), list("0 NAME !", "NAME 8 erase"), list(
			"NAME @ [if] : NAME-use 1 ; [else] : NAME-use 2 ; [then] NAME-use .", ": NAME-use [ NAME @ ] literal ; NAME-use .",
			"NAME @ 2 + 0 [do] [i] . [loop]", "NAME ?",
		)})},
		option{"value", 1, true, apart(scene{"1 value NAME", list("NAME ."), list("2 to NAME"), uses})},
		option{"constant", 1, true, apart(scene{
			"1 constant NAME : NAME-old NAME ;", nil, list("2 ' NAME >body !"), append(uses, "NAME-old . NAME ."),
		})},
		option{"deferred", 2, true, apart(scene{
			"defer NAME :noname 1 ; is NAME : NAME-old NAME ;", list("NAME ."),
			list(":noname 2 ; is NAME", "' true is NAME", ":noname 3 4 0 do i + loop ; is NAME"), append(uses, "NAME-old ."),
		})},
		option{"deferred-parses", 1, true, apart(scene{
			"defer NAME ' noop is NAME", nil, list(":noname parse-name type ; is NAME"), list("NAME noop"),
		})},
		option{"allots", 2, true, play(scene{"create NAME 1 ,", list("2 ,"), list("3 , 4 ,", "-8 allot 5 , 6 ,", "here 16 allot 16 erase"), list(
			"7 , here NAME - . NAME 2@ . .", "7 , create NAME-next 8 , NAME 2@ . . NAME-next ?",
		)})},
		option{"scratch", 1, true, play(scene{"create NAME 1 , 2 , -8 allot", nil, list("3 here !"), list("8 allot NAME 2@ . .")})},
		option{"stacks", 2, true, func() *node {
			return g.play(scene{"1 2", list("+", "3 4"), list("2drop", "swap 5e", "depth"), list(
				g.drain(), "depth constant NAME NAME . "+g.drain(), ": NAME 6 ; NAME "+g.drain(),
			)}, name, false)
		}},
		option{"ends", 2, true, func() *node {
			return g.interpret(code("1 .").orUpset(aborting(code("2 . %v 3 .", pick(g, "bye", "abort", "no-such-word", "5 throw")))))
		}},
		option{"caught", 1, true, func() *node {
			read, supply := g.reader(code("").orUpset(code("2 . %v 3 .", pick(g, "no-such-word", "5 throw", "hex 6 throw"))), false)
			return code(": %v %v ; ' %[1]v catch %[3]v 10 decimal . .", name, read, supply)
		}},
		option{"main", 8, late && !g.hasMain && !g.inMarker, g.entry},
	)
}

// play writes a scene. If it is apart, other steps may come between the input and what it upsets.
func (g evaluations) play(s scene, name string, apart bool) *node {
	one := func(texts []string) *node { return code("%v", named(pick(g, texts...), name)) }
	input := g.interpret(one(append(s.harmless, "")).orUpset(one(s.upset)))
	first := code("%v\n%v", named(s.before, name), input)
	if !apart || g.depth > 2 || g.chance(2) {
		return code("%v\n%v", first, one(s.after))
	}
	g.emit(interpreted(first))
	g.steps(1)
	return one(s.after)
}

// entry returns input that calls or defines MAIN. The latest word of that name runs last, unless something refers to it.
func (g evaluations) entry() *node {
	g.hasMain = true
	runs := func(text string) *node { return code(text).with(traits{runsMain: true}) }
	is := func(before string, first, other *node, after string) func() *node {
		return func() *node { return code("%v\n%v\n%v", before, g.interpret(first.orUpset(other)), after) }
	}
	const own, theirs = ": main 1 . ;", ": main 2 . ;"
	return g.vary("main",
		option{"called", 1, true, is(own, runs(""), code("main"), "")},
		option{"redefined", 1, true, is(own, runs(""), runs(theirs), "")},
		option{"defined", 1, true, is("", code(""), runs(theirs), "")},
		option{"called-by-the-rest", 1, true, is(own, code("main"), code(theirs), "main")},
	)
}
