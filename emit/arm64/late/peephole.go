package late

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// A rule looks at instruction i of a block, which has its machine registers,
// and may rewrite it and those near it. It deletes an instruction by zeroing
// it, and never moves the others, so it must expect to meet isa.None. It looks
// no further than window, and not past a barrier. What it makes keeps the
// Site of what it replaces.
type rule func(b *mir.Block, i int)

// rules has the peephole rules. Each goes once over a block, in this order.
// A new one needs a row here, and cases in peephole_test.go.
var rules = []rule{
	pairAccesses, // first, since a pair can absorb a step but an access that steps cannot be paired
	mergeSteps,
	foldStep,
	mergeCompare, // last, since no access can absorb a step that sets the flags
}

// peephole merges and deletes instructions that have their registers.
func peephole(f *mir.Function) {
	for _, b := range f.Blocks {
		for _, r := range rules {
			r.applyTo(b)
		}
	}
	dropRepeatedCompares(f)
}

func (r rule) applyTo(b *mir.Block) {
	for i := range b.Code {
		r(b, i)
	}
	dropDeleted(b)
}

// window is how far a rule looks from the instruction in hand.
const window = 12

func dropDeleted(b *mir.Block) {
	b.Code = slices.DeleteFunc(b.Code, func(in isa.Instr) bool { return in.Op == isa.None })
}
