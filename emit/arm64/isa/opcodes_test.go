package isa

import (
	"slices"
	"testing"
)

// pseudo has the opcodes that are never printed: a late pass drops or expands each.
var pseudo = []Op{None, Entry, Label, JumpTable, TailCall, TailExecute, Throw, NoReturn}

func TestEachOpcodeHasARow(t *testing.T) {
	for op := range opcodeCount {
		in := Instr{Op: op, A: D0, B: D0 + 1, C: D0 + 2, D: D0 + 3, E: D0 + 4}
		switch row := opcodes[op]; {
		case slices.Contains(pseudo, op):
		case row.name == "":
			t.Errorf("opcode %d, the one after %q, has no row", op, opcodes[op-1].name)
		case in.Is(Loads|Stores) != (row.size > 0):
			t.Errorf("%s: loads and stores have a size, and nothing else does", in)
		case slices.Contains(row.form, cond) && !in.Is(ReadsFlags):
			t.Errorf("%s has a condition, and lacks the trait ReadsFlags", in)
		}
	}
}

// A backtrace has rows only for the instructions that can trap.
func TestCanTrap(t *testing.T) {
	for op, want := range map[Op]bool{Ldr: true, LdrLiteral: true, Stp: true, VLdp: true, Bl: true, Blr: true, Add: false, B: false} {
		if in := (Instr{Op: op}); in.CanTrap() != want {
			t.Errorf("CanTrap of %s is %v", opcodes[op].name, !want)
		}
	}
}

func TestSpelling(t *testing.T) {
	const x2, d1, d2 = X0 + 2, D0 + 1, D0 + 2
	for want, in := range map[string]Instr{
		"add\tx0, x1, #8":          {Op: Add, D: X0, A: X1, Imm: 8},
		"add\tx0, x1, w2, uxtb #3": {Op: Add, D: X0, A: X1, B: x2, Shift: UXTB, ShiftBy: 3},
		"eor\tw0, w1, w2, lsl #5":  {Op: Eor, Narrow: true, D: X0, A: X1, B: x2, ShiftBy: 5},
		"and\t%1, %0, #0xffffffff": {Op: And, D: VirtualReg(1), A: VirtualReg(0), Imm: 1<<32 - 1},
		"movk\tx0, #0x1f, lsl #16": {Op: Movk, D: X0, Imm: 31, ShiftBy: 16},
		"cset\tx0, ne":             {Op: Csinc, D: X0, A: ZR, B: ZR, Cond: EQ},
		"ccmp\tx0, #3, #4, lt":     {Op: Ccmp, A: X0, Imm: 3, NZCV: 4, Cond: LT},
		"fmov\td0, #2.0":           {Op: FmovImm, D: D0, Imm: 1 << 62},
		"ldrb\tw0, [x1, x2]":       {Op: Ldrb, D: X0, A: X1, B: x2},
		"ldr\tx0, [x1, :lo12:a]":   {Op: Ldr, D: X0, A: X1, Symbol: "a"},
		"stp\tx0, x1, [sp, #-16]!": {Op: Stp, C: X0, B: X1, A: SP, Imm: -16, Mode: PreIndex},
		"b.hs\t.L1":                {Op: Bcond, Cond: HS, Symbol: ".L1"},
		"add\tv0.4s, v1.4s, v2.4s": {Op: VAdd, Lanes: S4, D: D0, A: d1, B: d2},
		"uaddlp\tv0.8h, v1.16b":    {Op: VUaddlp, Lanes: B16, D: D0, A: d1},
		"mov\tv0.d[1], x1":         {Op: VSetLane, Lanes: D2, D: D0, A: X1, Imm: 1},
		"ldp\tq0, q1, [x1], #32":   {Op: VLdp, D: D0, E: d1, A: X1, Imm: 32, Mode: PostIndex},
	} {
		if got := in.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
