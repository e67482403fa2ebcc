package scripts

import "slices"

// value pushes a value of a type, not encoded.
func (g *generator) value(t *cellType) *node {
	if t.class == text {
		t = numbers
	}
	direct := g.direct(t)
	fitting := filter(g.types, func(u *cellType) bool { return u.fits(t) })
	registers := filter(slices.Concat(g.registers, g.locals, g.locals), func(r register) bool { return r.fits(t) })
	isNumber, isPointer := t.class == number, t.class == pointer
	return g.choose(
		option{"", 6, true, func() *node { return code("%v", direct) }},
		option{"", 4, len(fitting) > 0, func() *node { return g.load(pick(g, fitting...)) }},
		option{"", 5, len(registers) > 0, func() *node {
			r := recent(g, registers)
			return code("%v %v", r.fetch, r.codec.decode)
		}},
		option{"", 3, true, func() *node { return g.carry(t, g.value(t)) }},
		option{"select", 1, true, func() *node {
			return code("%v %v %v %v", g.value(t), g.value(t), g.flag(), g.helper("select", "if swap then drop"))
		}},
		option{"", 3, isNumber && g.mayRead(), g.input},
		option{"", 3, isNumber && g.inLoop, func() *node { return code("i") }},
		option{"", 1, isNumber, func() *node { return code("%v %v %v", g.number(), g.number(), pick(g, "+", "-", "xor", "*")) }},
		option{"string", 2, isNumber, func() *node { return code("%v c@", g.address(texts, 1)) }},
		option{"compare", 1, isNumber, func() *node {
			u := g.anyType()
			return code("%v %v =", g.address(u, 1), g.address(u, 1))
		}},
		option{"index", 3, isPointer && t.span < 4, func() *node {
			return code("%v %v 1 and cells +", g.address(t.target, t.span+1), g.number())
		}},
		option{"fresh-block", 1, isPointer && !g.hot && t.target != texts, func() *node {
			o := &object{cellType: t.target, cells: t.span}
			return code("%v allocate throw %v + %v", o.skew+8*o.cells, o.skew, g.stores(o, "dup"))
		}},
	).or(direct)
}

// direct pushes a literal, or the address or token of something by its name.
func (g *generator) direct(t *cellType) *node {
	switch t.class {
	case pointer:
		o := g.object(t.target, t.span)
		return offset(o.address, g.IntN(o.cells-t.span+1))
	case token:
		return g.tick(g.leafWord())
	default:
		return code("%v", g.IntN(100))
	}
}

func (g *generator) tick(name string) *node {
	if g.compiling {
		return code("['] %v", name)
	}
	return code("' %v", name)
}

func (g *generator) number() *node { return g.value(numbers) }

func (g *generator) flag() *node { return code("%v 1 and", g.number()) }

// address pushes the address of at least so many cells of a type.
func (g *generator) address(t *cellType, cells int) *node { return g.value(pointerTo(t, cells)) }

// load fetches from some cell of a type.
func (g *generator) load(t *cellType) *node {
	return code("%v %v", g.address(t, 1), fetch(t, g.get()))
}
