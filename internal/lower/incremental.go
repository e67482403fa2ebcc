package lower

import (
	"forthc/internal/effect"
	"forthc/ir"
)

// Incremental lowers words as they are asked for, while the program is still being loaded.
// Its functions are for analysis: top-level code takes its operands in registers too, and hooks get no code.
type Incremental struct{ l *lowerer }

// NewIncremental returns an Incremental that takes the words' effects from effects.
func NewIncremental(effects *effect.Analyzer) Incremental {
	return Incremental{&lowerer{
		Options: Options{Optimize: true}, program: &ir.Program{}, effects: effects, alone: true,
		units: map[*ir.Word]*unit{}, lazyUnits: map[*ir.Word]*unit{},
	}}
}

// Func returns w's function. It and all that it calls have their code, if their words are complete.
func (inc Incremental) Func(w *ir.Word) *ir.Func {
	l := inc.l
	fn := l.need(l.unit(w))
	for ; l.built < len(l.queue); l.built++ {
		if u := l.queue[l.built]; u.body != nil && !u.fn.Word.Hook {
			l.build(u)
		}
	}
	return fn
}
