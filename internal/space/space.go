// Package space lays out the program's memory.
//
// Requests for memory go in, and objects at fixed addresses come out. It remembers
// which object each address belongs to, and holds the image that the executable
// starts with (image.go). Objects never move or overlap, so an address that is
// computed at build time holds at run time.
package space

import (
	"sort"

	"forthc/ir"
)

const (
	cellsBase = 0x3000_0000
	mapUnit   = 64 << 10

	// Slack lies on both sides of an object's body and belongs to it, so that
	// an address just outside the body is not taken for one into a neighbour.
	Slack = 16
)

// Object is a piece of memory, with what staging needs to know of it.
type Object struct {
	ir.Object
	ReadOnly bool // no standard program writes to it
	Confined bool // only code that names it can reach it
}

// Area is a range of addresses that is handed out upwards.
type Area struct {
	ir.Range
	Next    uint64 // the first address not in use
	Objects []*Object

	// Touched bounds what start-up code has had the chance to read or write.
	// What the compiler stores above it can go straight into the image.
	Touched uint64
}

// Space is the whole address space.
type Space struct {
	Tokens  Area // token records, which are not objects
	Text    Area // strings
	Cells   Area // the cells of values, deferred words and word lists
	Library Area // the library's data space
	Arena   Area
	Heap    Area    // one object, in use as far as it is mapped
	Regions []*Area // the program's data space; HERE is in the last

	Image Image
}

// New returns a space with one empty region of data space.
func New() *Space {
	s := &Space{
		Tokens:  newArea(ir.TokenBase, ir.TextBase),
		Text:    newArea(ir.TextBase, cellsBase),
		Cells:   newArea(cellsBase, ir.LibraryBase),
		Library: newArea(ir.LibraryBase, ir.DataBase),
		Arena:   newArea(ir.ArenaBase, ir.HeapBase),
		Heap:    newArea(ir.HeapBase, ir.HeapEnd),
	}
	s.Heap.Objects = []*Object{{Object: ir.Object{Name: "heap", Range: s.Heap.Range, Body: ir.HeapBase}}}
	s.Text.Next += ir.TokenSize // so that no object or token is at a round address
	s.Tokens.Next += ir.TokenSize
	s.AddRegion()
	return s
}

func newArea(from, to uint64) Area {
	return Area{Range: ir.Range{Addr: from, Size: to - from}, Next: from, Touched: from}
}

// AddRegion starts a fresh region of data space. It returns nil if none is left.
func (s *Space) AddRegion() *Area {
	base := ir.DataBase + uint64(len(s.Regions))*ir.RegionSize
	if base+ir.RegionSize > ir.StackBase {
		return nil
	}
	region := newArea(base, base+ir.RegionSize)
	region.Open("", ir.CreatedObject, base)
	s.Regions = append(s.Regions, &region)
	return &region
}

// Region returns the region that HERE is in.
func (s *Space) Region() *Area { return s.Regions[len(s.Regions)-1] }

// Areas returns every area, by address.
func (s *Space) Areas() []*Area {
	areas := append([]*Area{&s.Tokens, &s.Text, &s.Cells, &s.Library}, s.Regions...)
	return append(areas, &s.Arena, &s.Heap)
}

// AreaAt returns the area that holds addr, or nil.
func (s *Space) AreaAt(addr uint64) *Area {
	if i := (addr - ir.DataBase) / ir.RegionSize; i < uint64(len(s.Regions)) {
		return s.Regions[i]
	}
	for _, a := range [...]*Area{&s.Tokens, &s.Text, &s.Cells, &s.Library, &s.Arena, &s.Heap} {
		if a.Contains(addr) {
			return a
		}
	}
	return nil
}

// ObjectAt returns the object that holds addr, or nil.
func (s *Space) ObjectAt(addr uint64) *Object {
	a := s.AreaAt(addr)
	if a == nil {
		return nil
	}
	i := sort.Search(len(a.Objects), func(i int) bool { return a.Objects[i].End() > addr })
	if i < len(a.Objects) && a.Objects[i].Contains(addr) {
		return a.Objects[i]
	}
	return nil
}

// IsMapped reports whether the program may access addr.
func (s *Space) IsMapped(addr uint64) bool {
	a := s.AreaAt(addr)
	return a != nil && a.Mapped().Contains(addr)
}

// Mapped returns the part of a that the executable maps.
func (a *Area) Mapped() ir.Range {
	return ir.Range{Addr: a.Addr, Size: (a.Next - a.Addr + mapUnit - 1) &^ (mapUnit - 1)}
}

// Add makes an object of a fixed size. It returns nil if a has no room.
func (a *Area) Add(name string, kind ir.ObjectKind, size uint64) *Object {
	// One more cell keeps the address of the object's end inside it.
	if size >= a.End()-a.Next-Slack {
		return nil
	}
	o := &Object{Object: ir.Object{Name: name, Kind: kind, Range: ir.Range{Addr: a.Next, Size: size&^7 + 8}, Body: a.Next}}
	a.Next, a.Objects = o.End(), append(a.Objects, o)
	return o
}

// Last returns the newest object of a.
func (a *Area) Last() *Object { return a.Objects[len(a.Objects)-1] }

// Open ends the newest object of a data space at here, and starts one that
// reaches to the end of the area. It returns nil if a has no room.
func (a *Area) Open(name string, kind ir.ObjectKind, here uint64) *Object {
	start := a.Addr
	if len(a.Objects) > 0 {
		last := a.Last()
		here = max(here, a.Touched, last.Body)
		if last.Name == "" && here == last.Body {
			last.Name, last.Kind = name, kind
			return last
		}
		if here > a.End()-4*Slack {
			return nil
		}
		start = (here + 2*Slack - 1) &^ (Slack - 1)
		last.Size = start - last.Addr
	}
	o := &Object{Object: ir.Object{Name: name, Kind: kind, Range: ir.Range{Addr: start, Size: a.End() - start}, Body: start + Slack}}
	a.Next, a.Objects = a.End(), append(a.Objects, o)
	return o
}
