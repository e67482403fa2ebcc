package scripts

import "fmt"

// hasInput reports whether the style has input at all.
func (g *generator) hasInput() bool {
	return g.Kind != Early && g.Kind != Refusable || g.trait("input")%2 == 0
}

// mayRead reports whether the present phrase may depend on input.
func (g *generator) mayRead() bool { return !g.known && g.hasInput() }

// mayShape reports whether shaping may now need what earlier code has done.
// Unless the script is late, no input may come before it in the file.
func (g *generator) mayShape() bool {
	return g.Kind == Late || !g.hasInput() || g.Seed == g.Style && !g.readInput
}

// mayGiveInput reports whether a defining word or an [IF] may now be given input.
func (g *generator) mayGiveInput() bool {
	return g.Kind != Early && g.Kind != Refusable && !g.known && !g.inInput
}

// interpreted marks a phrase that needs the interpreter.
func interpreted(n *node) *node { return n.with(traits{interprets: true}) }

// aborting marks input that may end the program with an uncaught THROW.
func aborting(n *node) *node { return n.with(traits{aborts: true}) }

// shaping writes a phrase that the build has to run. It is plain if it may not need earlier code.
func (g *generator) shaping(p place, write func() *node) *node {
	p.known, p.plain = g.Kind != Late, !g.mayShape()
	return g.at(p, write)
}

// secret returns a phrase that consumes no input, and pushes n in a way that the build cannot know.
func (g *generator) secret(n int) string {
	g.readInput = true
	if n == 0 {
		return "argc @ 0< 8 and"
	}
	return fmt.Sprint("argc @ 0> ", n, " and")
}

// input pushes a number from the input.
func (g *generator) input() *node {
	g.readInput = true
	n := g.IntN(20)
	return g.choose(
		option{"", 2, true, func() *node { return code(g.secret(n)) }},
		option{"argc", 1, true, func() *node { return code("argc @") }},
		option{"argument", 3, g.once, func() *node { return &node{format: "next-arg s>number drop", arg: code("%v", n)} }},
		option{"stdin", 3, g.once, func() *node { return code("%v s>number drop", g.readLine(code("%v", n))) }},
	).or(code("%v", n))
}

// operand pushes a number that it consumes from the input. That may differ from run to run.
func (g *generator) operand(n *node) *node {
	g.readInput = true
	if g.chance(2) {
		return &node{format: "next-arg s>number drop", arg: n}
	}
	return code("%v s>number drop", g.readLine(n))
}

// anyOperand pushes a number from the input that is less than limit.
func (g *generator) anyOperand(limit int) *node {
	n := g.IntN(limit)
	if g.chance(4) {
		return code(g.secret(n))
	}
	return g.operand(code("%v", n).orElse(code("%v", (n+1+g.IntN(limit-1))%limit)))
}

// readLine pushes the next line of the input, which will be the given one.
func (g *generator) readLine(line *node) *node { return &node{format: g.lineReader(), line: line} }

// lineReader returns a phrase that pushes the next line of the input.
func (g *generator) lineReader() string {
	g.readInput = true
	return g.buffer(4002) + " dup 4000 stdin read-line throw drop"
}

// drain returns a word that prints all that is on the stacks, and leaves them empty.
func (g *generator) drain() string {
	return g.helper("drain", "begin depth while . repeat begin fdepth while f>d d. repeat")
}

// readInto reads a line straight into a cell. READ-LINE may store the terminator too, so the rest is erased.
func (g *generator) readInto() *node {
	g.readInput = true
	n := code("%v dup 6 stdin read-line throw drop tuck + 8 rot - erase", g.address(numbers, 1))
	n.line = code("%v", g.IntN(1000))
	return n
}
