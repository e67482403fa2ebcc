package scripts

import "fmt"

// codec is a pair of phrases, of which the second undoes the first.
type codec struct{ encode, decode string }

// codec returns a form for values of a type. Numbers are left as they are.
func (g *generator) codec(t *cellType) codec {
	var c codec
	if t.class == number || g.plain {
		return c
	}
	pair := func(encode, decode string) func() *node {
		return func() *node { c = codec{encode, decode}; return code("") }
	}
	bias := pick(g, 1, 3, 8, 16, 32, 32, 4096, 1<<32)
	g.draw(
		option{"", 8, true, pair("", "")},
		option{"bias-down", 2, true, pair(fmt.Sprint(bias, " -"), fmt.Sprint(bias, " +"))},
		option{"bias-up", 1, true, pair(fmt.Sprint(bias, " +"), fmt.Sprint(bias, " -"))},
		option{"run-time-bias", 5, g.mayRead(), func() *node {
			return pair(fmt.Sprint(bias, " -"), fmt.Sprint(g.secret(bias), " +"))()
		}},
		option{"negate", 1, true, pair("negate", "negate")},
		option{"invert", 1, true, pair("invert", "invert")},
		option{"xor", 1, true, pair("$5a5a5a5a5a xor", "$5a5a5a5a5a xor")},
		option{"shift", 1, true, pair("8 lshift 5 or", "8 rshift")},
		option{"high-tag", 1, true, pair("1 60 lshift or", "-1 8 rshift and")},
		option{"low-tag", 1, t.class == pointer && t.target.skew == 0, pair("1 or", pick(g, "1-", "-8 and", "1 xor"))},
		option{"offset", 2, true, func() *node {
			base := g.buffer(8)
			return pair(base+" -", base+" +")()
		}},
	).write()
	return c
}

// store returns the phrase ( value address -- ) for a type, given the one that stores a cell.
func store(t *cellType, put string) string {
	if t.relative {
		put = "tuck - swap " + put
	}
	if t.codec.encode != "" {
		put = "swap " + t.codec.encode + " swap " + put
	}
	return put
}

// fetch returns the phrase ( address -- value ) for a type, given the one that fetches a cell.
func fetch(t *cellType, get string) string {
	if t.relative {
		get = "dup " + get + " +"
	}
	return get + " " + t.codec.decode
}

// put returns a phrase that does what ! does, and get one that does what @ does.
func (g *generator) put() string {
	if g.IntN(24) < g.taste("by-bytes") {
		return g.helper("put", "8 0 do over i 8 * rshift over i + c! loop 2drop")
	}
	return "!"
}

func (g *generator) get() string {
	if g.IntN(24) < g.taste("by-bytes") {
		return g.helper("get", "0 8 0 do over i + c@ i 8 * lshift or loop nip")
	}
	return "@"
}

// mover returns a phrase that does what CMOVE does.
func (g *generator) mover() string {
	if g.chance(3) {
		return g.helper("copy", "0 ?do over i + c@ over i + c! loop 2drop")
	}
	return pick(g, "move", "cmove")
}

// delay returns a word that does nothing, for longer than the build will wait.
func (g *generator) delay() string { return g.helper("delay", "100000 0 do loop") }

// carry takes a value on a detour, which leaves it as it was.
func (g *generator) carry(t *cellType, value *node) *node {
	by := func(format string, parts ...any) *node { return code("%v %v", value, code(format, parts...)) }
	return g.choose(
		option{"", 1, true, func() *node {
			c := g.codec(t)
			return by("%v %v", c.encode, c.decode)
		}},
		option{"long-detour", 4, !g.hot, func() *node {
			return by(g.helper("slowly", pick(g, "100000 0 do loop", "100000 0 do 1+ loop 100000 -")))
		}},
		option{"input-detour", 3, g.mayRead(), func() *node { return by("%v +", g.secret(0)) }},
		option{"interlude", 4, !g.pure, func() *node { return by("%v", g.statement()) }},
		option{"scratch", 1, !g.pure, func() *node { return by(pick(g, "here ! here @", "pad ! pad @", "here 11 + ! here 11 + @")) }},
		option{"byte-copy", 2, true, func() *node {
			return by("%v ! %[1]v %[1]v %[2]v + 8 %[3]v %[1]v %[2]v + @", g.buffer(24), 8+g.IntN(8), g.mover())
		}},
		option{"heap-detour", 1, true, func() *node { return by("8 allocate throw tuck ! dup @ swap free throw") }},
		option{"address-local", 1, true, func() *node { return by(g.helper("local", "{ w^ x } x @")) }},
		option{"return-stack", 1, g.compiling, func() *node { return by(">r r>") }},
	).or(value)
}
