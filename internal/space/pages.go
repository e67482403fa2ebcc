package space

import (
	"iter"
	"slices"

	"forthc/ir"
)

// Pages is a sparse table of pages, by address.
type Pages[P any] map[uint64]*P

// In yields the pages that exist in r, by address. Its time depends on the fewer of r's pages and the table's.
func (pages Pages[P]) In(r ir.Range) iter.Seq2[uint64, *P] {
	return func(yield func(uint64, *P) bool) {
		if r.Size == 0 || r.Addr >= ir.HeapEnd { // there are no pages, and the range may wrap round
			return
		}
		r.Size = min(r.Size, ir.HeapEnd)
		if r.Size/PageSize <= uint64(len(pages)) {
			for addr := r.Addr &^ (PageSize - 1); addr < r.End(); addr += PageSize {
				if p := pages[addr]; p != nil && !yield(addr, p) {
					return
				}
			}
			return
		}
		var found []uint64
		for addr := range pages {
			if r.Overlaps(ir.Range{Addr: addr, Size: PageSize}) {
				found = append(found, addr)
			}
		}
		slices.Sort(found)
		for _, addr := range found {
			if !yield(addr, pages[addr]) {
				return
			}
		}
	}
}

// Clip returns the offsets of the part of r that lies in the page at addr.
func Clip(r ir.Range, addr uint64) (from, to int) {
	part := r.Intersect(ir.Range{Addr: addr, Size: PageSize})
	if part.Size == 0 {
		return 0, 0
	}
	return int(part.Addr - addr), int(part.End() - addr)
}

// Starts returns where an address must start to lie wholly or partly in r.
func Starts(r ir.Range) ir.Range {
	if r.Size == 0 {
		return r
	}
	return ir.Range{Addr: r.Addr - 7, Size: min(r.Size, ir.HeapEnd) + 7}
}
