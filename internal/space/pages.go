package space

import (
	"iter"
	"slices"

	"forthc/ir"
)

// Pages is a sparse table of pages, by address. The zero Pages is empty.
type Pages[P any] struct {
	byAddr map[uint64]*P
	ends   map[uint64]uint64 // of the highest page, by area
}

// Len returns the number of pages.
func (t *Pages[P]) Len() int { return len(t.byAddr) }

// At returns the page that starts at addr, or nil.
func (t *Pages[P]) At(addr uint64) *P { return t.byAddr[addr] }

// Add puts a page at addr.
func (t *Pages[P]) Add(addr uint64, p *P) {
	if t.byAddr == nil {
		t.byAddr, t.ends = map[uint64]*P{}, map[uint64]uint64{}
	}
	area := ir.AreaOf(addr)
	t.byAddr[addr], t.ends[area] = p, max(t.ends[area], addr+PageSize)
}

// In yields the pages that exist in r, by address. Its time depends on the fewer of r's pages and the table's.
func (t *Pages[P]) In(r ir.Range) iter.Seq2[uint64, *P] {
	return func(yield func(uint64, *P) bool) {
		if r.Size == 0 || r.Addr >= ir.HeapEnd { // there are no pages, and the range may wrap round
			return
		}
		first, end := r.Addr&^(PageSize-1), r.Addr+min(r.Size, ir.HeapEnd)
		if r.Size > PageSize {
			last := ir.AreaOf(end - 1)
			end = max(min(end, max(t.ends[last], last)), first)
		}
		if (end-first)/PageSize <= uint64(t.Len()) {
			for addr := first; addr < end; addr += PageSize {
				if p := t.byAddr[addr]; p != nil && !yield(addr, p) {
					return
				}
			}
			return
		}
		var found []uint64
		for addr := range t.byAddr {
			if first <= addr && addr < end {
				found = append(found, addr)
			}
		}
		slices.Sort(found)
		for _, addr := range found {
			if !yield(addr, t.byAddr[addr]) {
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
