package ir

import (
	"encoding/binary"
	"iter"
	"slices"
	"sort"
	"strings"

	"forthc/internal/source"
)

// Program is what the front end makes of the source: the code that can run,
// and the memory that it starts with.
type Program struct {
	Entry    *Word   // ( -- ) runs the start-up code and leaves the process
	Uncaught *Word   // ( n -- ) reports a THROW that nothing caught and leaves the process
	Words    []*Word // all that Entry, Uncaught and Tokens reach, by ID
	Defined  []*Word // the source's own definitions, reachable or not, by ID
	Files    []*source.File
	Part     Part

	Objects     []*Object    // by address; they do not overlap
	Tokens      []*Object    // those of the Objects that are execution tokens
	Segments    []Segment    // by address; all other memory starts as zeros
	Relocations []Relocation // by address
	Maps        []Range      // to map read-write before Segments are copied in; multiples of 64 KiB
}

// Segment is initialized memory.
type Segment struct {
	Addr uint64
	Data []byte
}

// Relocation gives the origin of an address in the Segments, which need not be aligned.
// Objects never move, so the address is there already.
type Relocation struct {
	Addr   uint64
	Origin *Object
}

// Definition returns the last of the source's own definitions that has the name, or nil.
func (p *Program) Definition(name string) *Word {
	for _, w := range slices.Backward(p.Defined) {
		if strings.EqualFold(w.Name, name) {
			return w
		}
	}
	return nil
}

// ObjectAt returns the object that an access at addr touches, or nil.
func (p *Program) ObjectAt(addr uint64) *Object {
	if found := p.ObjectsIn(Range{addr, 1}); len(found) > 0 {
		return found[0]
	}
	return nil
}

// ObjectsIn returns the objects that overlap r.
func (p *Program) ObjectsIn(r Range) []*Object { return Overlapping(p.Objects, r) }

// Overlapping returns those that overlap r, of some objects whose starts and ends both ascend.
func Overlapping(objects []*Object, r Range) []*Object {
	objects = objects[sort.Search(len(objects), func(i int) bool { return objects[i].End() > r.Addr }):]
	return objects[:sort.Search(len(objects), func(i int) bool { return objects[i].Addr >= r.End() })]
}

// IsMapped reports whether size bytes at addr can be read and written from the start.
func (p *Program) IsMapped(addr uint64, size int) bool {
	return slices.ContainsFunc(p.Maps, func(r Range) bool { return r.Contains(addr) && r.Contains(addr+uint64(size)-1) })
}

// AddressesIn yields the addresses that lie wholly or partly in r when the program starts, each after its place.
func (p *Program) AddressesIn(r Range) iter.Seq2[uint64, Item] {
	return func(yield func(uint64, Item) bool) {
		first := sort.Search(len(p.Relocations), func(i int) bool { return p.Relocations[i].Addr+8 > r.Addr })
		for _, at := range p.Relocations[first:] {
			if at.Addr >= r.End() || !yield(at.Addr, Item{p.initialBits(at.Addr, 8), at.Origin}) {
				return
			}
		}
	}
}

// Initial returns what the size bytes at addr hold when the program starts. It fails if that is a part of an address.
func (p *Program) Initial(addr uint64, size int) (x Item, ok bool) {
	for at, address := range p.AddressesIn(Range{addr, uint64(size)}) {
		return address, at == addr && size == 8
	}
	return Number(p.initialBits(addr, size)), true
}

// Field returns a field of a token's record when the program starts.
func (p *Program) Field(token *Object, offset uint64) Item {
	x, _ := p.Initial(token.Addr+offset, 8)
	return x
}

func (p *Program) initialBits(addr uint64, size int) (x uint64) {
	wanted := Range{addr, uint64(size)}
	first := sort.Search(len(p.Segments), func(i int) bool { return p.Segments[i].Range().End() > addr })
	for _, s := range p.Segments[first:] {
		part := s.Range().Intersect(wanted)
		if part.Size == 0 {
			break
		}
		if part.Size == 8 {
			return binary.LittleEndian.Uint64(s.Data[addr-s.Addr:])
		}
		for at := part.Addr; at < part.End(); at++ {
			x |= uint64(s.Data[at-s.Addr]) << (8 * (at - addr))
		}
	}
	return x
}

// Range returns the addresses of s.
func (s Segment) Range() Range { return Range{s.Addr, uint64(len(s.Data))} }
