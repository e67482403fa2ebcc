package late

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// findClobbers finds the registers that f may change on a path that returns.
// No register is saved by the callee, so f's callers keep their values in the others.
func findClobbers(f *mir.Function) {
	sig := f.Source.Sig
	for _, r := range isa.ItemRegs(sig.Out, sig.FOut) {
		f.Clobbers |= r.Set()
	}
	for _, b := range f.Blocks {
		for i := 0; b.Returns && i <= len(b.Code); i++ {
			// A call within the SCC changes only what its members do.
			if in := b.At(i); in.Fixed == nil || !f.SCC.Symbols[in.Symbol] {
				f.Clobbers |= in.Changed() & isa.AllRegs
			}
		}
	}
}
