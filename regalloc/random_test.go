package regalloc

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// small has so few registers that most functions spill.
var small = &Target{Regs: [Classes]RegSet{Range(0, 4), Range(8, 10)}, Scratch: [Classes]Reg{5, 11}, Transit: 6}

// generator makes functions of nested branches and loops.
type generator struct {
	*rand.Rand
	f    Func
	pool []Value // those that the last block may use
}

func randomFunc(seed uint64) *Func {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.open(1)
	for class := range Class(Classes) {
		g.add(Instr{Defs: []Operand{{Value: g.define(ValueInfo{Class: class})}}})
	}
	g.region(3, 1)
	g.add(Instr{Uses: g.operands(3)})
	return &g.f
}

func (g *generator) last() int { return len(g.f.Blocks) - 1 }

func (g *generator) open(freq float64, params ...Class) int {
	b := Block{Freq: freq}
	for _, class := range params {
		b.Params = append(b.Params, g.define(ValueInfo{Class: class}))
	}
	g.f.Blocks = append(g.f.Blocks, b)
	return g.last()
}

func (g *generator) define(info ValueInfo) Value {
	g.f.Values = append(g.f.Values, info)
	g.pool = append(g.pool, Value(len(g.f.Values)-1))
	return g.pool[len(g.pool)-1]
}

func (g *generator) add(in Instr) {
	g.f.Blocks[g.last()].Instrs = append(g.f.Blocks[g.last()].Instrs, in)
}

func (g *generator) link(from int, to ...int) { g.f.Blocks[from].Succs = to }

func (g *generator) pick(class Class) Value {
	for {
		if v := g.pool[g.IntN(len(g.pool))]; g.f.Values[v].Class == class {
			return v
		}
	}
}

func (g *generator) classes(most int) (list []Class) {
	for range g.IntN(most + 1) {
		list = append(list, Class(g.IntN(3)/2))
	}
	return list
}

func (g *generator) operands(most int) (list []Operand) {
	for _, class := range g.classes(most) {
		list = append(list, Operand{Value: g.pick(class)})
	}
	return list
}

// jump ends the last block with arguments of these classes, and returns it.
func (g *generator) jump(params []Class) int {
	g.add(Instr{})
	for _, class := range params {
		g.f.Blocks[g.last()].Args = append(g.f.Blocks[g.last()].Args, g.pick(class))
	}
	return g.last()
}

func (g *generator) region(depth int, freq float64) {
	for range g.IntN(8) {
		switch kind := g.IntN(10); {
		case kind == 0 && depth > 0:
			g.branch(depth-1, freq)
		case kind == 1 && depth > 0:
			g.loop(depth-1, freq)
		case kind == 2:
			g.call()
		case kind == 3:
			g.add(Instr{Defs: []Operand{{Value: g.define(ValueInfo{Class(g.IntN(Classes)), true})}}})
		default:
			uses := g.operands(3)
			g.add(Instr{Uses: uses, Defs: []Operand{{Value: g.define(ValueInfo{Class: Class(g.IntN(Classes))})}}})
		}
	}
}

func (g *generator) call() {
	in := Instr{Fixed: true, Clobbers: RegSet(g.Uint64()|g.Uint64()) & (small.Regs[0] | small.Regs[1])}
	fix := func(list *[]Operand, value func(Class) Value) {
		for i, class := range g.classes(3) {
			r := small.Regs[class].first() + Reg(i)
			*list, in.Clobbers = append(*list, Operand{value(class), r}), in.Clobbers|r.Set()
		}
	}
	fix(&in.Uses, g.pick)
	fix(&in.Defs, func(class Class) Value { return g.define(ValueInfo{Class: class}) })
	g.add(in)
}

func (g *generator) branch(depth int, freq float64) {
	g.add(Instr{Uses: g.operands(2)})
	from, pool, params := g.last(), slices.Clip(g.pool), g.classes(6)
	var starts, ends []int
	for range 2 + g.IntN(2) {
		share := freq / float64(1+g.IntN(10))
		starts = append(starts, g.open(share))
		g.region(depth, share)
		ends, g.pool = append(ends, g.jump(params)), pool
	}
	g.link(from, starts...)
	join := g.open(freq, params...)
	for _, end := range ends {
		g.link(end, join)
	}
}

func (g *generator) loop(depth int, freq float64) {
	params := g.classes(6)
	before := g.jump(params)
	header := g.open(8*freq, params...)
	g.link(before, header)
	g.region(depth, 8*freq)
	g.add(Instr{Uses: g.operands(2)})
	test, pool := g.last(), slices.Clip(g.pool)
	body := g.open(7 * freq)
	g.region(depth, 7*freq)
	g.link(g.jump(params), header)
	g.pool = pool
	exit := g.open(freq)
	g.link(test, body, exit)
	g.f.Blocks[header].LoopEnd = exit
}

func TestRandomAllocationsAreProved(t *testing.T) {
	for seed := range uint64(3000) {
		f := randomFunc(seed)
		Allocate(f, small)
		if err := Check(f, small); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestCheckFindsPlantedFaults(t *testing.T) {
	// Each changes an instruction so that it must read the wrong value, if it can.
	faults := map[string]func(in *Instr) bool{
		"lost reload": func(in *Instr) bool {
			n := len(in.Before) - 1
			if n < 0 || in.Before[n].From.Kind != InSlot || len(in.Uses) == 0 || in.Fixed {
				return false
			}
			in.Before[n].From = inReg(7)
			return true
		},
		"wrong operand": func(in *Instr) bool {
			if len(in.Uses) == 0 {
				return false
			}
			in.Uses[0].Reg = 7
			return true
		},
		"slot outside the frame": func(in *Instr) bool {
			in.Before = append(in.Before, Move{From: inReg(0), To: Place{InSlot, 1 << 20}})
			return true
		},
	}
	for name, plant := range faults {
		planted := 0
		for seed := range uint64(100) {
			f := randomFunc(seed)
			Allocate(f, small)
			instrs := f.Blocks[int(seed)%len(f.Blocks)].Instrs
			if !plant(&instrs[int(seed)%len(instrs)]) {
				continue
			}
			if planted++; Check(f, small) == nil {
				t.Errorf("seed %d: %s was not found", seed, name)
			}
		}
		if planted == 0 {
			t.Errorf("%s was never planted", name)
		}
	}
}
