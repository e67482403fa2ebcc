package space

import (
	"encoding/binary"
	"iter"

	"forthc/ir"
)

// lineSize is the unit in which segments leave zeros out.
const lineSize = 32

// Image is contents of memory, with the origins of the addresses in them. It is sparse, and zero where nothing was written.
type Image struct {
	space *Space
	pages Pages[imagePage]
}

type imagePage struct {
	data    *[PageSize]byte
	origins *Origins
}

func (p *imagePage) view() (*[PageSize]byte, *Origins) { return p.data, p.origins }

// NewImage returns an empty image of s.
func (s *Space) NewImage() *Image { return &Image{space: s} }

func (im *Image) page(addr uint64) *imagePage {
	addr &^= PageSize - 1
	p := im.pages.At(addr)
	if p == nil {
		p = &imagePage{data: new([PageSize]byte)}
		im.pages.Add(addr, p)
	}
	return p
}

// Write copies data to addr, as plain bytes.
func (im *Image) Write(addr uint64, data []byte) {
	starts := Starts(ir.Range{Addr: addr, Size: uint64(len(data))})
	for base, p := range im.pages.In(starts) {
		for at := range p.origins.In(Clip(starts, base)) {
			p.origins.Set(at, 0)
		}
	}
	for len(data) > 0 {
		n := copy(im.page(addr).data[addr%PageSize:], data)
		addr, data = addr+uint64(n), data[n:]
	}
}

// Store puts a cell at addr.
func (im *Image) Store(addr uint64, x ir.Item) {
	im.Write(addr, binary.LittleEndian.AppendUint64(nil, x.Bits))
	if x.Origin != nil {
		im.setOrigin(addr, x.Origin)
	}
}

func (im *Image) setOrigin(addr uint64, o *ir.Object) {
	p := im.page(addr)
	if p.origins == nil {
		p.origins = new(Origins)
	}
	p.origins.Set(int(addr%PageSize), o.ID)
}

// Source is memory that can be copied to an Image.
type Source interface {
	// BytesIn yields the stretches of r that may hold more than zeros, each after its address.
	BytesIn(r ir.Range) iter.Seq2[uint64, []byte]
	// AddressesIn yields the addresses that lie wholly or partly in r, each after its place.
	AddressesIn(r ir.Range) iter.Seq2[uint64, ir.Item]
}

// Copy puts what another memory has in r at addr. An address that lies only partly in r is copied whole.
func (im *Image) Copy(addr uint64, from Source, r ir.Range) {
	for at, data := range from.BytesIn(r) {
		im.Write(addr+at-r.Addr, data)
	}
	for at, x := range from.AddressesIn(r) {
		if r.Covers(ir.Range{Addr: at, Size: 8}) {
			im.setOrigin(addr+at-r.Addr, x.Origin)
		} else {
			im.Store(addr+at-r.Addr, x)
		}
	}
}

// BytesIn yields the stretches of r that may hold more than zeros, each after its address.
func (im *Image) BytesIn(r ir.Range) iter.Seq2[uint64, []byte] {
	return im.pages.BytesIn(r, (*imagePage).view)
}

// AddressesIn yields the addresses that lie wholly or partly in r, each after its place.
func (im *Image) AddressesIn(r ir.Range) iter.Seq2[uint64, ir.Item] {
	return im.pages.AddressesIn(r, (*imagePage).view, im.space)
}

// Bits returns the little-endian number in the size bytes at addr.
func (im *Image) Bits(addr, size uint64) uint64 {
	var b [8]byte
	for at, data := range im.BytesIn(ir.Range{Addr: addr, Size: size}) {
		copy(b[at-addr:], data)
	}
	return binary.LittleEndian.Uint64(b[:])
}

// Segments returns a copy of all that is not zero in some ranges, which ascend and do not overlap.
func (im *Image) Segments(ranges []ir.Range) []ir.Segment {
	var used []ir.Range
	for _, r := range ranges {
		for addr, data := range im.BytesIn(r) {
			for len(data) > 0 {
				var line [lineSize]byte
				n := copy(line[addr%lineSize:], data)
				if line != [lineSize]byte{} {
					used = Extend(used, ir.Range{Addr: addr &^ (lineSize - 1), Size: lineSize})
				}
				addr, data = addr+uint64(n), data[n:]
			}
		}
	}
	segments := make([]ir.Segment, len(used))
	for i, r := range used {
		segments[i] = ir.Segment{Addr: r.Addr, Data: make([]byte, r.Size)}
		for ; len(ranges) > 0 && ranges[0].Addr < r.End(); ranges = ranges[1:] {
			for addr, data := range im.BytesIn(r.Intersect(ranges[0])) {
				copy(segments[i].Data[addr-r.Addr:], data)
			}
			if ranges[0].End() > r.End() {
				break
			}
		}
	}
	return segments
}

// Extend adds r to some ascending ranges. It joins the last if they touch or overlap.
func Extend(ranges []ir.Range, r ir.Range) []ir.Range {
	if n := len(ranges) - 1; n >= 0 && ranges[n].End() >= r.Addr {
		ranges[n] = ranges[n].Hull(r)
		return ranges
	}
	return append(ranges, r)
}
