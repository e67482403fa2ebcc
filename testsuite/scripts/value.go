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
	directly := 12
	if isPointer {
		directly = 1 + g.taste("direct") // code that names an object hides the other ways in which it reaches it
	}
	return g.choose(
		option{"", directly, true, func() *node { return code("%v", direct) }},
		option{"", 6, len(fitting) > 0, func() *node { return g.load(pick(g, fitting...)) }},
		option{"", 5, len(registers) > 0, func() *node { return recent(g, registers).read() }},
		option{"", 4, !isNumber && len(fitting) == 0 && len(g.types) < 4, func() *node { return g.load(g.newType(t)) }},
		option{"alias", 4, !isNumber && len(registers) == 0, func() *node {
			g.hoist(func() *node { return g.newRegister(t) })
			return g.registers[len(g.registers)-1].read()
		}},
		option{"", 2, true, func() *node { return g.carry(t, g.value(t)) }},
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
		option{"index", 2, isPointer && t.span < 4, func() *node {
			return code("%v %v cells +", g.address(t.target, t.span+1), g.flag())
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
		cell := o.cells - t.span // the last is the favourite, so that phrases meet there
		if g.chance(3) {
			cell = g.IntN(cell + 1)
		}
		return offset(o.address, cell)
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

// flag pushes 0 or 1.
func (g *generator) flag() *node {
	if g.mayRead() && !g.plain && !g.chance(3) {
		return code("%v 1 and", g.input())
	}
	return code("%v 1 and", g.number())
}

// address pushes the address of at least so many cells of a type.
func (g *generator) address(t *cellType, cells int) *node { return g.value(pointerTo(t, cells)) }

// load fetches from some cell of a type.
func (g *generator) load(t *cellType) *node {
	return code("%v %v", g.address(t, 1), fetch(t, g.get()))
}
