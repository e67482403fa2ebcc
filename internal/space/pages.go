package space

import (
	"encoding/binary"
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

// View gives the bytes of a page, and the origins of the addresses in them.
type View[P any] func(*P) (*[PageSize]byte, *Origins)

// BytesIn yields the stretches of r that lie in pages, each after its address.
func (t *Pages[P]) BytesIn(r ir.Range, view View[P]) iter.Seq2[uint64, []byte] {
	return func(yield func(uint64, []byte) bool) {
		for base, p := range t.In(r) {
			data, _ := view(p)
			if from, to := Clip(r, base); !yield(base+uint64(from), data[from:to]) {
				return
			}
		}
	}
}

// AddressesIn yields the addresses of objects of s that lie wholly or partly in r, each after its place.
func (t *Pages[P]) AddressesIn(r ir.Range, view View[P], s *Space) iter.Seq2[uint64, ir.Item] {
	return func(yield func(uint64, ir.Item) bool) {
		for base, p := range t.In(Starts(r)) {
			data, origins := view(p)
			for at, id := range origins.In(Clip(Starts(r), base)) {
				var b [8]byte
				if n := copy(b[:], data[at:]); n < 8 {
					next, _ := view(t.At(base + PageSize))
					copy(b[n:], next[:])
				}
				if !yield(base+uint64(at), ir.Item{Bits: binary.LittleEndian.Uint64(b[:]), Origin: s.Object(id)}) {
					return
				}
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
