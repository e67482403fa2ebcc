package mir

import (
	"maps"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// Globals is what the globals pointers hold. It is nil for the library part, which cannot know.
type Globals []int64

// globalsReach is how far above a globals pointer a cell can be loaded in one instruction.
const globalsReach = 1 << 15

// rareWeight discounts the accesses of the library, and those that start-up code makes only once.
// They are seldom what a program spends its time on.
const rareWeight = 1.0 / 64

// PlaceGlobals aims the globals pointers at the stretches of memory that constant addresses use most.
func PlaceGlobals(p *ir.Program, funcs []*Function) Globals {
	g := make(Globals, len(isa.GlobalPointers))
	weights := map[int64]float64{}
	for _, f := range funcs {
		weighAddresses(p, f, weights)
	}
	addrs := slices.Sorted(maps.Keys(weights))
	for i := range g {
		start := heaviestStretch(addrs, weights)
		g[i] = start
		addrs = slices.DeleteFunc(addrs, func(addr int64) bool { return start <= addr && addr < start+globalsReach })
	}
	return g
}

// Load returns the code that sets the globals pointers.
func (g Globals) Load() (code []isa.Instr) {
	for i, addr := range g {
		code = isa.AppendConstant(code, isa.GlobalPointers[i], addr)
	}
	return code
}

// Reach returns a globals pointer and the offset of addr from it, if there is one that fits.
func (g Globals) Reach(addr int64, fits func(offset int64) bool) (isa.Reg, int64) {
	for i, start := range g {
		if fits(addr - start) {
			return isa.GlobalPointers[i], addr - start
		}
	}
	return isa.NoReg, 0
}

func heaviestStretch(addrs []int64, weights map[int64]float64) int64 {
	start, end := int64(ir.DataBase), 0
	var best, sum float64
	for _, addr := range addrs {
		for ; end < len(addrs) && addrs[end] < addr+globalsReach; end++ {
			sum += weights[addrs[end]]
		}
		if sum > best {
			start, best = addr, sum
		}
		sum -= weights[addr]
	}
	return start
}

func weighAddresses(p *ir.Program, f *Function, weights map[int64]float64) {
	for _, b := range f.Blocks {
		if b.Source == nil {
			continue
		}
		weight := b.Freq
		if w := f.Source.Word; w.Library || w.Startup && b.Freq <= 1 {
			weight *= rareWeight
		}
		for _, v := range b.Source.Values {
			if v.Op.Info().Size == 0 {
				continue
			}
			if addr := v.Args[len(v.Args)-1]; addr.Op == ir.Const && p.IsMapped(uint64(addr.Const), 1) {
				weights[addr.Const&^7] += weight
			}
		}
	}
}
