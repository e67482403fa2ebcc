package late

import (
	"fmt"
	"strings"
	"testing"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

func TestFrameProofRefuses(t *testing.T) {
	push := isa.Instr{Op: isa.Str, C: isa.LR, A: isa.SP, Imm: -linkBytes, Mode: isa.PreIndex}
	for want, in := range map[string]isa.Instr{
		"16-byte aligned": {Op: isa.Str, C: isa.LR, A: isa.SP, Imm: -8, Mode: isa.PreIndex},
		"still open":      push,
		"not saved":       {Op: isa.Bl, Symbol: "f"},
		"x18":             {Op: isa.Mov, D: isa.X18},
		"x9":              {Op: isa.Mov, D: isa.LSP},
	} {
		f := functionOf(blockOf([]isa.Instr{in}))
		if _, err := checkFrames(f); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want an error about %q", in, err, want)
		}
	}
	join := &mir.Block{Index: 2, Terminator: isa.Instr{Op: isa.Udf}}
	side := &mir.Block{Index: 1, Code: []isa.Instr{push}, Terminator: isa.Instr{Op: isa.B}, Succs: []*mir.Block{join}}
	entry := &mir.Block{Terminator: isa.Instr{Op: isa.Bcond}, Succs: []*mir.Block{side, join}}
	if _, err := checkFrames(functionOf(entry, side, join)); err == nil {
		t.Error("paths with different frames were let meet")
	}
}
