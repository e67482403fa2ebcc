package scripts

import "fmt"

// hasInput reports whether the style has input at all.
func (g *generator) hasInput() bool { return g.Kind == Late || g.trait("input")%2 == 0 }

// mayRead reports whether the present phrase may depend on input.
func (g *generator) mayRead() bool { return !g.known && g.hasInput() }

// mayShape reports whether shaping may now need what earlier code has done.
// Unless the script is late, no input may come before it in the file.
func (g *generator) mayShape() bool {
	return g.Kind == Late || !g.hasInput() || g.Seed == g.Style && !g.readInput
}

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

// readLine pushes the next line of the input, which will be the given one.
func (g *generator) readLine(line *node) *node {
	g.readInput = true
	n := code("%v dup 4000 stdin read-line throw drop", g.buffer(4002))
	n.line = line
	return n
}

// readInto reads a line straight into a cell. READ-LINE may store the terminator too, so the rest is erased.
func (g *generator) readInto() *node {
	g.readInput = true
	n := code("%v dup 6 stdin read-line throw drop tuck + 8 rot - erase", g.address(numbers, 1))
	n.line = code("%v", g.IntN(1000))
	return n
}
