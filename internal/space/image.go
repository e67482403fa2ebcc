package space

import (
	"maps"
	"slices"

	"forthc/ir"
)

const (
	pageSize = 4096
	lineSize = 32
)

// Image is what memory holds when the executable starts. It is sparse, and zero where nothing was written.
type Image struct {
	pages map[uint64]*[pageSize]byte
}

// Write copies data to addr.
func (im *Image) Write(addr uint64, data []byte) {
	if im.pages == nil {
		im.pages = map[uint64]*[pageSize]byte{}
	}
	for len(data) > 0 {
		page := im.pages[addr&^(pageSize-1)]
		if page == nil {
			page = new([pageSize]byte)
			im.pages[addr&^(pageSize-1)] = page
		}
		n := copy(page[addr%pageSize:], data)
		addr, data = addr+uint64(n), data[n:]
	}
}

// Read returns copies of the stretches of r that may hold more than zeros, by address.
func (im *Image) Read(r ir.Range) []ir.Segment {
	var segments []ir.Segment
	for _, addr := range im.pagesIn(r) {
		from, to := max(addr, r.Addr), min(addr+pageSize, r.End())
		segments = extend(segments, from, im.pages[addr][from-addr:to-addr])
	}
	return segments
}

// Segments returns all that is not zero, by address.
func (im *Image) Segments() []ir.Segment {
	var segments []ir.Segment
	for _, addr := range slices.Sorted(maps.Keys(im.pages)) {
		for at := 0; at < pageSize; at += lineSize {
			if line := im.pages[addr][at : at+lineSize]; [lineSize]byte(line) != [lineSize]byte{} {
				segments = extend(segments, addr+uint64(at), line)
			}
		}
	}
	return segments
}

func (im *Image) pagesIn(r ir.Range) (found []uint64) {
	if r.Size/pageSize > uint64(len(im.pages)) {
		for addr := range im.pages {
			if addr < r.End() && r.Addr < addr+pageSize {
				found = append(found, addr)
			}
		}
		slices.Sort(found)
		return found
	}
	for addr := r.Addr &^ (pageSize - 1); addr < r.End(); addr += pageSize {
		if im.pages[addr] != nil {
			found = append(found, addr)
		}
	}
	return found
}

// extend adds a copy of data, to the last segment if that ends at addr.
func extend(segments []ir.Segment, addr uint64, data []byte) []ir.Segment {
	if n := len(segments) - 1; n >= 0 && segments[n].Addr+uint64(len(segments[n].Data)) == addr {
		segments[n].Data = append(segments[n].Data, data...)
		return segments
	}
	return append(segments, ir.Segment{Addr: addr, Data: slices.Clone(data)})
}
