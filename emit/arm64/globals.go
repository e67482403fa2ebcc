package arm64

import (
	"maps"
	"slices"

	"forthc/ir"
)

// globalsReach is how far above the globals pointer a cell can be loaded in one instruction.
const globalsReach = 1 << 15

// libraryWeight discounts the library's accesses, which are seldom what a program spends its time on.
const libraryWeight = 1.0 / 64

// placeGlobals points x29 at the stretch of memory that constant addresses use most.
func (p *program) placeGlobals() {
	weights := map[int64]float64{}
	for _, f := range p.functions {
		if f.graph != nil {
			f.weighAddresses(weights)
		}
	}
	addrs := slices.Sorted(maps.Keys(weights))
	p.globals = ir.DataBase
	var best, sum float64
	end := 0
	for _, addr := range addrs {
		for ; end < len(addrs) && addrs[end] < addr+globalsReach; end++ {
			sum += weights[addrs[end]]
		}
		if sum > best {
			p.globals, best = addr, sum
		}
		sum -= weights[addr]
	}
}

func (f *function) weighAddresses(weights map[int64]float64) {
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

// nameOfGlobal returns a comment that names what is at an offset from the globals pointer, or "".
func (p *program) nameOfGlobal(offset int64) string {
	o := p.module.Program.ObjectAt(uint64(p.globals + offset))
	if o == nil || o.Kind == ir.TextObject || o.Name == "" {
		return ""
	}
	return "\t// " + excerpt(o.Name)
}
