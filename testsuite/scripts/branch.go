package scripts

// branches writes the conditionals whose flags are input.
type branches struct{ *generator }

// branch returns an [IF] on input.
func (g branches) branch() *node {
	late := g.Kind == Late
	g.readInput = true
	either := func(format string, parts ...any) *node {
		return code("%v %v", g.anyOperand(2), code(format, parts...))
	}
	defining := func(format string) func() *node {
		return func() *node { return interpreted(either(format, g.name("chosen"))) }
	}
	return g.vary("[if]",
		option{"arms", 8, true, func() *node { return either("%v", g.arms(2)) }},
		option{"depth", 3, true, func() *node {
			items := []string{"", "1", "2 3", "drop", "dup 4e", "swap 5", "2drop"}
			drain := g.drain()
			return code("8 9 %v %v", either("[if] %v [else] %v [then]", pick(g, items...), pick(g, items...)), drain)
		}},
		option{"default", 3, true, func() *node {
			r := register{cellType: numbers, fetch: g.name("reg")}
			value := func() *node { return g.at(place{}, g.number) }
			n := either("[if] %v [else] %v [then] constant %v", value(), value(), r.fetch)
			g.registers = append(g.registers, r)
			return n
		}},
		option{"data", 2, true, func() *node {
			name, flag := g.name("table"), g.anyOperand(2)
			return code("create %v 1 , %v [if] 2 , 3 , [else] 4 , [then] 5 , here %[1]v - . %[1]v 2 cells + ?", name, flag)
		}},
		option{"ending", 8, true, g.ending},
		option{"included", 1, true, func() *node { return g.include(g.name("file")+".fs", either("%v", g.arms(1))) }},
		option{"in-[do]", 1, true, func() *node {
			return code("3 0 [do] [i] %v = [if] %v [else] %v [then] [loop]", g.secret(g.IntN(3)), g.arm(0), g.arm(0))
		}},
		option{"defines", 8, late, defining("[if] : %v 1 ; [else] 2 constant %[1]v [then] %[1]v .")},
		option{"may-define", 8, late, defining("[if] variable %v [then] [defined] %[1]v .")},
		option{"base", 8, late, defining("[if] hex [then] : %v 10 ; %[1]v decimal .")},
		option{"in-definition", 8, late, defining("constant %v : %[1]v [ %[1]v ] [if] 1 [else] 2 [then] ; %[1]v .")},
		// Only the arm that is skipped sees the [ELSE].
		option{"in-comment", 8, late, defining("[if] 1 . \\ %v [else] 2 .\n[then]")},
	)
}

// arms returns the part of a conditional from [IF] to [THEN], which may hold others to some depth.
func (g branches) arms(depth int) *node {
	gap, yes := pick(g, " ", "\n"), g.arm(depth)
	if g.chance(3) {
		return code("[if]%v%v%[1]v[then]", gap, yes)
	}
	return code("[if]%v%v%[1]v[else]%[1]v%[3]v%[1]v[then]", gap, yes, g.arm(depth))
}

func (g branches) arm(depth int) *node {
	return g.vary("arm",
		option{"statements", 4, true, func() *node { return g.statements(place{}, 1+g.IntN(2)) }},
		option{"text", 2, true, func() *node {
			return code(pick(g, ".( said %v )", `s" said %v" type`, "( %v ) char * emit"), g.IntN(100))
		}},
		option{"nested", 3, depth > 0, func() *node { return code("%v %v", g.at(place{}, g.flag), g.arms(depth-1)) }},
		option{"nested-known", 1, depth > 0, func() *node {
			return code("%v %v", pick(g, "0", "1", "[defined] dup", "[undefined] dup"), g.arms(depth-1))
		}},
	).optional()
}

// ending returns an [IF] with an arm that ends the program, which only some runs take.
func (g branches) ending() *node {
	is := func(text string) func() *node { return func() *node { return code(text) } }
	before, other := g.arm(0), g.arm(1)
	end := g.vary("ending",
		option{"bye", 2, true, is("bye")},
		option{"abort", 1, true, is("abort")},
		option{"throw", 1, true, is("7 throw")},
		option{"undefined", 2, true, is("no-such-word")},
		option{"word", 1, true, func() *node { return code(g.helper("usage", pick(g, `." usage" cr bye`, `true abort" usage"`))) }},
		option{"nested", 1, true, func() *node { return code("%v [if] bye [else] abort [then]", g.secret(g.IntN(2))) }},
	)
	flag := g.operand(code("0").orUpset(aborting(code("1"))))
	if g.chance(2) {
		return code("%v 0= [if] %v [else]\n%v %v\n[then]", flag, other, before, end)
	}
	return code("%v [if] %v %v [then] %v", flag, before, end, other)
}
