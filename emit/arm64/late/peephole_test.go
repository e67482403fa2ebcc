package late

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

const x0, x1, x2, x3 = isa.X0, isa.X0 + 1, isa.X0 + 2, isa.X0 + 3

// peepholeCases has the code of a block, and the text that the pass makes of it.
// A case that wants nothing is one that the pass must leave alone.
var peepholeCases = []struct {
	name string
	code []isa.Instr
	want string
}{
	{"loads of neighbours pair", []isa.Instr{
		{Op: isa.Ldr, D: x1, A: x0, Imm: 8},
		{Op: isa.Ldr, D: x2, A: x0},
	}, "ldp x2, x1, [x0]"},
	{"stores of neighbours pair", []isa.Instr{
		{Op: isa.Str, C: x1, A: x0},
		{Op: isa.Mov, D: x2, Imm: 7},
		{Op: isa.Str, C: x2, A: x0, Imm: 8},
	}, "mov x2, #7; stp x1, x2, [x0]"},
	{"no load passes a store that may overlap it", []isa.Instr{
		{Op: isa.Ldr, D: x1, A: x0},
		{Op: isa.Str, C: x3, A: x3},
		{Op: isa.Ldr, D: x2, A: x0, Imm: 8},
	}, ""},
	{"no load passes a call", []isa.Instr{
		{Op: isa.Ldr, D: x1, A: x0},
		{Op: isa.Bl, Symbol: "f", Fixed: &isa.FixedRegs{}},
		{Op: isa.Ldr, D: x2, A: x0, Imm: 8},
	}, ""},

	{"steps merge", []isa.Instr{
		{Op: isa.Add, D: x0, A: x0, Imm: 24},
		{Op: isa.Sub, D: x0, A: x0, Imm: 8},
	}, "add x0, x0, #16"},
	{"steps cancel, and the access between them moves", []isa.Instr{
		{Op: isa.Sub, D: x0, A: x0, Imm: 8},
		{Op: isa.Str, C: x1, A: x0},
		{Op: isa.Add, D: x0, A: x0, Imm: 8},
	}, "str x1, [x0, #-8]"},

	{"a step after an access post-indexes it", []isa.Instr{
		{Op: isa.Ldr, D: x1, A: x0},
		{Op: isa.Add, D: x0, A: x0, Imm: 8},
	}, "ldr x1, [x0], #8"},
	{"a step before a pair pre-indexes it", []isa.Instr{
		{Op: isa.Sub, D: x0, A: x0, Imm: 16},
		{Op: isa.Str, C: x1, A: x0},
		{Op: isa.Str, C: x2, A: x0, Imm: 8},
	}, "stp x1, x2, [x0, #-16]!"},
	{"a store of its own base cannot step", []isa.Instr{
		{Op: isa.Str, C: x0, A: x0},
		{Op: isa.Add, D: x0, A: x0, Imm: 8},
	}, ""},

	{"a subtraction does the compare with zero", []isa.Instr{
		{Op: isa.Sub, D: x0, A: x0, Imm: 1},
		{Op: isa.Cmp, A: x0},
		{Op: isa.Cset, D: x1, Cond: isa.LT},
	}, "subs x0, x0, #1; cset x1, mi"},
	{"but not for a condition that overflow would change", []isa.Instr{
		{Op: isa.Sub, D: x0, A: x0, Imm: 1},
		{Op: isa.Cmp, A: x0},
		{Op: isa.Cset, D: x1, Cond: isa.GT},
	}, ""},

	{"a repeated compare goes", []isa.Instr{
		{Op: isa.Cmp, A: x0, B: x1},
		{Op: isa.Cset, D: x2, Cond: isa.LT},
		{Op: isa.Cmp, A: x0, B: x1},
		{Op: isa.Cset, D: x3, Cond: isa.EQ},
	}, "cmp x0, x1; cset x2, lt; cset x3, eq"},
	{"unless an operand has changed", []isa.Instr{
		{Op: isa.Cmp, A: x0, B: x1},
		{Op: isa.Cset, D: x1, Cond: isa.LT},
		{Op: isa.Cmp, A: x0, B: x1},
		{Op: isa.Cset, D: x3, Cond: isa.EQ},
	}, ""},
}

func blockOf(code []isa.Instr) *mir.Block {
	return &mir.Block{Code: slices.Clone(code), Terminator: isa.Instr{Op: isa.Ret}}
}

func functionOf(blocks ...*mir.Block) *mir.Function {
	return &mir.Function{CFG: mir.CFG{Blocks: blocks}}
}

func text(code []isa.Instr) string {
	var lines []string
	for _, in := range code {
		lines = append(lines, strings.ReplaceAll(in.String(), "\t", " "))
	}
	return strings.Join(lines, "; ")
}

func TestPeephole(t *testing.T) {
	for _, c := range peepholeCases {
		t.Run(c.name, func(t *testing.T) {
			b := blockOf(c.code)
			peephole(functionOf(b))
			if got, want := text(b.Code), cmp.Or(c.want, text(c.code)); got != want {
				t.Errorf("from %s\n got %s\nwant %s", text(c.code), got, want)
			}
		})
	}
}

func TestEachRuleHasACase(t *testing.T) {
	for row, r := range rules {
		applies := false
		for _, c := range peepholeCases {
			b := blockOf(c.code)
			r.applyTo(b)
			applies = applies || !slices.Equal(b.Code, c.code)
		}
		if !applies {
			t.Errorf("rules[%d] changes none of peepholeCases", row)
		}
	}
}
