package arm64

import "forthc/emit/arm64/isa"

// findClobbers finds the registers that f may change on a path that returns.
// No register is saved by the callee, so f's callers keep their values in the others.
func findClobbers(f *function) {
	sig := f.source.Sig
	for _, r := range isa.ItemRegs(sig.Out, sig.FOut) {
		f.clobbers |= r.Set()
	}
	for _, b := range f.blocks {
		for i := 0; b.returns && i <= len(b.code); i++ {
			// A call within the SCC changes only what its members do.
			if in := b.at(i); in.Fixed == nil || !f.scc.symbols[in.Symbol] {
				f.clobbers |= in.Changed() & isa.AllRegs
			}
		}
	}
}
