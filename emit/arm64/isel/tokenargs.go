package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// traffic is what the code of a token moves on one stack in memory.
type traffic struct {
	pointer isa.Reg
	in, out int64
	// popped is how many of the arguments leave the stack at the start. A word
	// that does not look at the stack moves its pointer only once, at the end.
	popped int64
}

func tokenTraffic(f *mir.Function) [2]traffic {
	sig := f.Source.Sig
	t := [...]traffic{{isa.DSP, int64(sig.In), int64(sig.Out), 0}, {isa.FSP, int64(sig.FIn), int64(sig.FOut), 0}}
	if sig.Varies {
		t[0].popped, t[1].popped = t[0].in, t[1].in
	}
	return t
}

// popArguments starts the code of a token.
func popArguments(b *builder, params []isa.Reg) {
	for _, t := range tokenTraffic(b.f) {
		for i := range t.in {
			b.emit(isa.Instr{Op: isa.Ldr, D: params[i], A: t.pointer, Imm: 8 * (t.in - 1 - i)})
		}
		params = params[t.in:]
		adjustStack(b, t.pointer, t.popped)
	}
}

// pushResults ends the code of a token.
func pushResults(b *builder, results []*ir.Value) {
	for _, t := range tokenTraffic(b.f) {
		for i := range t.out {
			b.emit(isa.Instr{Op: isa.Str, C: b.stored(results[i]), A: t.pointer, Imm: 8 * (t.in - t.popped - 1 - i)})
		}
		results = results[t.out:]
		adjustStack(b, t.pointer, t.in-t.popped-t.out)
	}
}
