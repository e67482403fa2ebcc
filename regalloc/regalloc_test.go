package regalloc

import "testing"

func values(vs ...Value) (list []Operand) {
	for _, v := range vs {
		list = append(list, Operand{Value: v})
	}
	return list
}

// loopAround returns a loop whose body has the instruction, and that passes on
// v2 and v3 as next. It reads v0, and the constant v1, from before it.
func loopAround(in Instr, next ...Value) *Func {
	return &Func{
		Values: []ValueInfo{1: {Constant: true}, 5: {}},
		Blocks: []Block{
			{Freq: 1, Instrs: []Instr{{Defs: values(0)}, {Defs: values(1)}, {}}, Succs: []int{1}, Args: []Value{0, 0}},
			{Freq: 8, LoopEnd: 3, Params: []Value{2, 3}, Succs: []int{2, 3}, Instrs: []Instr{
				in, {Uses: values(2, 0), Defs: values(4)}, {Uses: values(3, 1), Defs: values(5)}, {Uses: values(4)},
			}},
			{Freq: 7, Instrs: []Instr{{}}, Succs: []int{1}, Args: next},
			{Freq: 1, Instrs: []Instr{{Uses: values(5)}}},
		},
	}
}

func TestMovesInLoops(t *testing.T) {
	for _, c := range []struct {
		name string
		f    *Func
		most int
	}{
		{"parameters share their arguments' registers", loopAround(Instr{}, 4, 5), 0},
		{"values keep out of a callee's registers", loopAround(Instr{Fixed: true, Clobbers: Range(0, 0)}, 4, 5), 0},
		{"only what changes is saved again", loopAround(Instr{Fixed: true, Clobbers: Range(0, 4)}, 4, 5), 6},
	} {
		Allocate(c.f, small)
		if err := Check(c.f, small); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
		var moves []Move
		for _, b := range c.f.Blocks[1:3] {
			for _, in := range b.Instrs {
				moves = append(moves, in.Before...)
			}
		}
		if len(moves) > c.most {
			t.Errorf("%s: the loop has the moves %v, want at most %d", c.name, moves, c.most)
		}
	}
}

func TestCheckSeesWhatALaterTurnBreaks(t *testing.T) {
	for name, spoil := range map[string]func(f *Func){
		"clobber": func(f *Func) {
			invariant := f.Blocks[1].Instrs[1].Uses[1].Reg
			f.Blocks[2].Instrs[0].Clobbers = invariant.Set()
		},
		"exchanged arguments": func(f *Func) { f.Blocks[2].Args = []Value{5, 4} },
		"stale argument":      func(f *Func) { f.Blocks[2].Args = []Value{2, 5} },
	} {
		f := loopAround(Instr{}, 4, 5)
		Allocate(f, small)
		if spoil(f); Check(f, small) == nil {
			t.Errorf("%s was not found", name)
		}
	}
}
