package lower

import (
	"forthc/internal/effect"
	"forthc/ir"
)

// unit is a word with one way of calling it.
type unit struct {
	fn     *ir.Func
	body   *effect.Body
	passes [2]passing // by ir.Class
	plan   []counts   // nil until it is first asked for
	needed bool

	// thrower says that it may be caught, and throws. It first puts its items
	// in memory, so that the catcher finds there what it would in Gforth.
	thrower bool
}

// passing is how the items of one stack reach a unit and come back.
type passing struct {
	in, out int  // the top ones, in registers
	memory  bool // the others are in memory
}

// unit returns the usual way of calling w.
func (l *lowerer) unit(w *ir.Word) *unit {
	if u := l.units[w]; u != nil {
		return u
	}
	u := &unit{fn: &ir.Func{Word: w}, body: l.effects.Body(w)}
	l.units[w] = u
	summary := l.effects.Summary(w)
	u.thrower = l.caught[w] && summary.Stacks[ir.Cell].In+summary.Stacks[ir.Float].In > 0 && l.throws(u.body)
	for class, c := range summary.Stacks {
		u.passes[class] = l.passing(w, ir.Class(class), c)
	}
	if u.body != nil && !u.body.Recursive && (u.passes[ir.Cell].memory || u.passes[ir.Float].memory) {
		l.returnCached(u)
	}
	u.sign(summary)
	return u
}

func (l *lowerer) throws(body *effect.Body) bool {
	for s := range body.Steps() {
		if s.Op == ir.Call && l.effects.Step(body, s).NoReturn || s.Calls(ir.LibThrow) {
			return true
		}
	}
	return false
}

func (l *lowerer) passing(w *ir.Word, class ir.Class, c effect.Change) passing {
	switch {
	case w.Import != nil:
		return passing{memory: true}
	case w == l.program.Uncaught && class == ir.Cell:
		return passing{in: 1, memory: c.Deep || c.In > 1}
	case w == l.program.Uncaught, l.program.IsEntry(w), w.Startup && c.In > 0 && !l.alone:
		return passing{memory: c.Deep || c.In > 0 || c.Out > 0}
	case c.Deep, c.In > ir.MaxRegisterItems, c.Out > ir.MaxRegisterItems:
		return l.throughMemory(w, c)
	case class == ir.Cell && !w.Library && l.effects.Summary(w).NoReturn:
		// A catcher then finds its items as the word left them, as it does in Gforth.
		return l.throughMemory(w, c)
	}
	return passing{in: c.In, out: c.Out}
}

// throughMemory keeps registers for the items that are sure to exist.
func (l *lowerer) throughMemory(w *ir.Word, c effect.Change) passing {
	p := passing{in: min(l.sure(w, c), ir.MaxRegisterItems), memory: true}
	if !c.Unknown {
		p.out = min(max(p.in+c.Out-c.In, 0), ir.MaxRegisterItems)
	}
	return p
}

func (l *lowerer) sure(w *ir.Word, c effect.Change) int {
	if l.underflows && !w.Library {
		return 0
	}
	return c.Sure
}

// returnCached makes u return in registers what it has in them at every exit anyway.
func (l *lowerer) returnCached(u *unit) {
	if w := u.fn.Word; l.program.IsEntry(w) || w == l.program.Uncaught {
		return
	}
	atExit := l.plan(u)[len(u.body.Blocks)]
	for class := range u.passes {
		if p := &u.passes[class]; p.memory && u.body.Blocks[0].Returns {
			p.out = min(atExit[class], ir.MaxRegisterItems)
		}
	}
}

func (u *unit) sign(summary effect.Summary) {
	data, float := u.passes[ir.Cell], u.passes[ir.Float]
	u.fn.Sig = ir.Effect{
		In: data.in, Out: data.out, FIn: float.in, FOut: float.out,
		Varies: data.memory || float.memory || u.thrower || u.fn.Word.Macro, NoReturn: summary.NoReturn,
	}
}

// callee returns the way to call w for a caller that knows of only so many items.
//
// A word may touch an item on some paths only, as "IF 1+ THEN" does. Loading
// that item for it could fault where the program does not. Such a caller gets
// a second copy of the word, which leaves doubtful items in memory until it needs them.
func (l *lowerer) callee(w *ir.Word, known [2]int) *unit {
	u := l.unit(w)
	for class, c := range l.effects.Summary(w).Stacks {
		if p := u.passes[class]; !p.memory && p.in > max(known[class], l.sure(w, c)) {
			return l.lazyUnit(w)
		}
	}
	return u
}

func (l *lowerer) lazyUnit(w *ir.Word) *unit {
	if u := l.lazyUnits[w]; u != nil {
		return u
	}
	usual, summary := l.unit(w), l.effects.Summary(w)
	u := &unit{fn: &ir.Func{Word: l.effects.Twin(w)}, body: usual.body, passes: usual.passes, thrower: usual.thrower}
	for class, c := range summary.Stacks {
		if p := &u.passes[class]; !p.memory && p.in > l.sure(w, c) {
			*p = l.throughMemory(w, c)
		}
	}
	u.sign(summary)
	l.lazyUnits[w] = u
	return u
}

// target returns the unit that u calls at s, with so many items in its caches.
func (l *lowerer) target(u *unit, s *effect.Step, cached counts) *unit {
	var known [2]int
	for class, p := range u.passes {
		known[class] = cached[class]
		if !p.memory { // u was given all that it can come to need
			known[class] = ir.MaxRegisterItems
		}
	}
	return l.callee(s.Callee, known)
}
