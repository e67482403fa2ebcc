package arm64

import (
	"maps"
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// globals is what the globals pointers hold.
type globals [len(isa.GlobalPointers)]int64

// globalsReach is how far above a globals pointer a cell can be loaded in one instruction.
const globalsReach = 1 << 15

// libraryWeight discounts the library's accesses, which are seldom what a program spends its time on.
const libraryWeight = 1.0 / 64

// placeGlobals aims the globals pointers at the stretches of memory that constant addresses use most.
func placeGlobals(funcs []*function) (g globals) {
	weights := map[int64]float64{}
	for _, f := range funcs {
		weighAddresses(f, weights)
	}
	addrs := slices.Sorted(maps.Keys(weights))
	for i := range g {
		start := heaviestStretch(addrs, weights)
		g[i] = start
		addrs = slices.DeleteFunc(addrs, func(addr int64) bool { return start <= addr && addr < start+globalsReach })
	}
	return g
}

// load returns the code that sets the globals pointers.
func (g globals) load() (code []isa.Instr) {
	for i, r := range isa.GlobalPointers {
		code = isa.AppendConstant(code, r, g[i])
	}
	return code
}

// reach returns a globals pointer and the offset of addr from it, if there is one that fits.
func (g globals) reach(addr int64, fits func(offset int64) bool) (isa.Reg, int64) {
	for i, r := range isa.GlobalPointers {
		if fits(addr - g[i]) {
			return r, addr - g[i]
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

func weighAddresses(f *function, weights map[int64]float64) {
	for _, b := range f.blocks {
		if b.source == nil {
			continue
		}
		weight := b.freq
		if f.source.Word.Library {
			weight *= libraryWeight
		}
		for _, v := range b.source.Values {
			if v.Op.Info().Size == 0 {
				continue
			}
			if addr := v.Args[len(v.Args)-1]; addr.Op == ir.Const && ir.TokenBase <= addr.Const && addr.Const < ir.HeapEnd {
				weights[addr.Const&^7] += weight
			}
		}
	}
}
