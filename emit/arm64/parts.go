package arm64

import (
	"fmt"
	"maps"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// connectParts gives each import its code. The records of tokens start with the code of the general part.
// While a specialized part runs, those that it has a copy for hold that.
func connectParts(p *mir.Program, specialized []*ir.Module, tokenCode map[*ir.Module]map[uint64]string) {
	imports, exports := map[*ir.Word]*mir.Function{}, map[*ir.Word]*mir.Function{}
	for _, f := range p.Module.Funcs {
		if f.Word.Import != nil {
			imports[f.Word.Import.Word] = p.Words[f]
		}
	}
	for _, f := range p.Module.Exports {
		exports[f.Word] = p.Words[f]
	}
	for _, part := range specialized {
		way := imports[part.Entry.Word]
		if way == nil { // the code before it never returns
			continue
		}
		own, general := tokenTable(way, tokenCode[part], tokenCode[part]), tokenTable(way, tokenCode[part], tokenCode[p.Module])
		cross(way, own, p.Words[part.Entry], general)
		for _, f := range part.Funcs {
			if f.Word.Import != nil {
				cross(p.Words[f], general, exports[f.Word.Import.Word], "")
			}
		}
	}
}

// tokenTable gives f a table for rt.switch_tokens, with the code of some tokens, and returns its symbol.
func tokenTable(f *mir.Function, tokens, code map[uint64]string) string {
	t := mir.AddressTable{Symbol: f.NewLabel("tokens")}
	for _, addr := range slices.Sorted(maps.Keys(tokens)) {
		t.Labels = append(t.Labels, fmt.Sprintf("%#x, %s", addr, code[addr]))
	}
	t.Labels = append(t.Labels, "0")
	f.Tables = append(f.Tables, t)
	return t.Symbol
}

// cross makes f call a function of another part, between two switches of the tokens. The second is "" if it never returns.
func cross(f *mir.Function, enter string, callee *mir.Function, leave string) {
	switchTo := func(table string) []isa.Instr {
		return []isa.Instr{
			{Op: isa.Adrp, D: isa.X0, Symbol: table},
			{Op: isa.AddLow, D: isa.X0, A: isa.X0, Symbol: table},
			{Op: isa.Bl, Symbol: "rt.switch_tokens"},
		}
	}
	body := append(switchTo(enter), isa.Instr{Op: isa.Bl, Symbol: callee.Symbol})
	if leave != "" {
		body = append(body, switchTo(leave)...)
	}
	f.Adapter, f.Lines = true, []mir.Line{{Instr: isa.Instr{Op: isa.Str, C: isa.LR, A: isa.SP, Imm: -16, Mode: isa.PreIndex}}}
	for _, in := range append(body, isa.Instr{Op: isa.Ldr, D: isa.LR, A: isa.SP, Imm: 16, Mode: isa.PostIndex}) {
		f.Lines = append(f.Lines, mir.Line{Instr: in, LinkSaved: true})
	}
	f.Lines = append(f.Lines, mir.Line{Instr: isa.Instr{Op: isa.Ret}})
}
