// Package space lays out the program's memory.
//
// Requests for memory go in, and objects at fixed addresses come out. Objects never move, so an
// address that is computed at build time holds at run time. Data space can also shrink, which
// ends objects (data.go). The package has the form in which the build keeps memory: sparse pages
// (pages.go) with the origins of the addresses in them (origins.go), such as the image that the
// executable starts with (image.go).
package space

import (
	"forthc/ir"
)

const mapUnit = 64 << 10

// Area is a range of addresses that is handed out upwards.
type Area struct {
	ir.Range
	Next    uint64       // the first address not in use
	Objects []*ir.Object // by address; not those that have ended

	// Touched bounds what start-up code has had the chance to read or write.
	// What the compiler stores above it can go straight into the image.
	Touched uint64

	dataSpace
	space *Space
}

// Space is the whole address space.
type Space struct {
	Tokens  *Area
	Text    *Area // strings
	Cells   *Area // the system's variables, word lists, and the library's values
	Library *Area // the library's data space
	Arena   *Area
	Heap    *Area   // one object, in use as far as it is mapped
	Regions []*Area // the program's data space

	Image *Image

	objects []*ir.Object // by ID, from 1
	ended   map[*ir.Object]bool
	former  map[*ir.Object]ir.Range // of the objects that have been opened again
}

// New returns a space with one empty region of data space.
func New() *Space {
	s := &Space{objects: []*ir.Object{nil}, ended: map[*ir.Object]bool{}, former: map[*ir.Object]ir.Range{}}
	s.Tokens, s.Text = s.newArea(ir.TokenBase, ir.TextBase), s.newArea(ir.TextBase, ir.CellsBase)
	s.Cells, s.Library = s.newArea(ir.CellsBase, ir.LibraryBase), s.newArea(ir.LibraryBase, ir.DataBase)
	s.Arena, s.Heap = s.newArea(ir.ArenaBase, ir.HeapBase), s.newArea(ir.HeapBase, ir.HeapEnd)
	s.Heap.newObject("heap", ir.CreatedObject, s.Heap.Range, ir.HeapBase)
	s.Image = s.NewImage()
	s.AddRegion()
	return s
}

func (s *Space) newArea(from, to uint64) *Area {
	return &Area{Range: ir.Range{Addr: from, Size: to - from}, Next: from, Touched: from, space: s}
}

// AddRegion starts a fresh region of data space. It returns nil if none is left.
func (s *Space) AddRegion() *Area {
	base := ir.DataBase + uint64(len(s.Regions))*ir.RegionSize
	if base+ir.RegionSize > ir.StackBase {
		return nil
	}
	region := s.newArea(base, base+ir.RegionSize)
	region.Open("", ir.CreatedObject, base)
	s.Regions = append(s.Regions, region)
	return region
}

// Areas returns every area, by address.
func (s *Space) Areas() []*Area {
	areas := append([]*Area{s.Tokens, s.Text, s.Cells, s.Library}, s.Regions...)
	return append(areas, s.Arena, s.Heap)
}

// RegionAt returns the region of data space that holds addr, or nil.
func (s *Space) RegionAt(addr uint64) *Area {
	if i := (addr - ir.DataBase) / ir.RegionSize; i < uint64(len(s.Regions)) {
		return s.Regions[i]
	}
	return nil
}

// AreaAt returns the area that holds addr, or nil.
func (s *Space) AreaAt(addr uint64) *Area {
	for _, a := range [...]*Area{s.RegionAt(addr), s.Tokens, s.Text, s.Cells, s.Library, s.Arena, s.Heap} {
		if a != nil && a.Contains(addr) {
			return a
		}
	}
	return nil
}

// Object returns the object with an ID.
func (s *Space) Object(id int) *ir.Object { return s.objects[id] }

// All returns every object that has been made, oldest first.
func (s *Space) All() []*ir.Object { return s.objects[1:] }

// ObjectsIn returns the objects that overlap r, in the area where it starts. Those that have ended do not count.
func (s *Space) ObjectsIn(r ir.Range) []*ir.Object {
	if a := s.AreaAt(r.Addr); a != nil {
		return ir.Overlapping(a.Objects, ir.Range{Addr: r.Addr, Size: min(r.Size, a.Size)})
	}
	return nil
}

// TokenAt returns the execution token whose address is xt, or nil.
func (s *Space) TokenAt(xt uint64) *ir.Object {
	if i := (xt - ir.TokenBase) / ir.TokenSize; xt%ir.TokenSize == 0 && i < uint64(len(s.Tokens.Objects)) {
		return s.Tokens.Objects[i]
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
func (a *Area) Add(name string, kind ir.ObjectKind, size uint64) *ir.Object {
	if size >= a.End()-a.Next-Slack {
		return nil
	}
	if kind != ir.TokenObject {
		size = size&^7 + 8 // the address of its end is inside it
	}
	a.Next += size
	return a.newObject(name, kind, ir.Range{Addr: a.Next - size, Size: size}, a.Next-size)
}

func (a *Area) newObject(name string, kind ir.ObjectKind, r ir.Range, body uint64) *ir.Object {
	o := &ir.Object{ID: len(a.space.objects), Name: name, Kind: kind, Range: r, Body: body}
	a.Objects, a.space.objects = append(a.Objects, o), append(a.space.objects, o)
	return o
}

// Last returns the newest object of a.
func (a *Area) Last() *ir.Object { return a.Objects[len(a.Objects)-1] }
