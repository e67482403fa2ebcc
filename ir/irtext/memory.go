package irtext

import (
	"cmp"
	"fmt"
	"slices"

	"forthc/internal/source"
	"forthc/ir"
)

// mapUnit is what the address and the size of a map are multiples of.
const mapUnit = 1 << 16

// memory is what the directives have said of the program's memory, in any order.
type memory struct {
	maps        []placed[ir.Range]
	objects     []placed[*ir.Object]
	data        []placed[ir.Segment]
	relocations []placed[ir.Relocation]

	bodies scope[bodyAddress, ir.Object]
}

// bodyAddress names an object.
type bodyAddress uint64

func (b bodyAddress) String() string { return fmt.Sprintf("$%x", uint64(b)) }

func (mem *memory) define(o ir.Object, pos source.Pos) {
	defined := mem.bodies.define(bodyAddress(o.Body), pos)
	*defined = o
	mem.objects = append(mem.objects, placed[*ir.Object]{defined, o.Range, pos})
}

// placed is an item with the addresses that it takes up, and the position of its directive.
type placed[T any] struct {
	item T
	ir.Range
	pos source.Pos
}

// finish fills in the module's Program. If no map is given, all that the other directives mention is mapped.
func (mem *memory) finish(m *ir.Module) {
	p := m.Program
	mem.bodies.checkDefined("object")
	p.Maps, p.Objects = arrange("map", mem.maps), arrange("object", mem.objects)
	p.Segments, p.Relocations = joinSegments(arrange("data", mem.data)), arrange("relocation", mem.relocations)
	for i, o := range p.Objects {
		if o.ID = i; o.Kind == ir.TokenObject {
			p.Tokens = append(p.Tokens, o)
		}
		if f := m.Tokens[o.Addr]; f != nil {
			o.Word = f.Word
		}
	}
	if len(p.Maps) == 0 {
		p.Maps = cover(slices.Concat(ranges(mem.objects), ranges(mem.data)))
	}
	mapped := cover(p.Maps)
	checkMapped("data", mem.data, mapped)
	checkMapped("token", slices.DeleteFunc(mem.objects, func(o placed[*ir.Object]) bool { return o.item.Kind != ir.TokenObject }), mapped)
}

// arrange returns the items by address. They may not overlap.
func arrange[T any](kind string, list []placed[T]) (items []T) {
	slices.SortStableFunc(list, func(a, b placed[T]) int { return cmp.Compare(a.Addr, b.Addr) })
	for i, x := range list {
		if i > 0 && x.Addr < list[i-1].End() {
			fail(x.pos, "this overlaps the %s on line %d", kind, list[i-1].pos.Line())
		}
		items = append(items, x.item)
	}
	return items
}

func ranges[T any](list []placed[T]) (all []ir.Range) {
	for _, x := range list {
		all = append(all, x.Range)
	}
	return all
}

// cover returns the fewest maps that hold all the ranges and no unit besides, by address.
func cover(all []ir.Range) (maps []ir.Range) {
	for _, r := range slices.SortedFunc(slices.Values(all), func(a, b ir.Range) int { return cmp.Compare(a.Addr, b.Addr) }) {
		start, end := r.Addr&^(mapUnit-1), (r.End()+mapUnit-1)&^(mapUnit-1)
		if last := len(maps) - 1; last >= 0 && start <= maps[last].End() {
			maps[last].Size = max(maps[last].Size, end-maps[last].Addr)
		} else if end > start {
			maps = append(maps, ir.Range{Addr: start, Size: end - start})
		}
	}
	return maps
}

// checkMapped takes the items and the maps by address.
func checkMapped[T any](kind string, list []placed[T], maps []ir.Range) {
	for _, x := range list {
		for len(maps) > 0 && maps[0].End() <= x.Addr {
			maps = maps[1:]
		}
		if x.Size > 0 && (len(maps) == 0 || x.Addr < maps[0].Addr || x.End() > maps[0].End() || x.End() > ir.HeapEnd) {
			fail(x.pos, "no map holds this %s", kind)
		}
	}
}

// joinSegments makes one of those that touch, so that no pointer is cut in two, and drops those that are empty.
func joinSegments(segments []ir.Segment) (joined []ir.Segment) {
	for _, s := range segments {
		if last := len(joined) - 1; last >= 0 && joined[last].Addr+uint64(len(joined[last].Data)) == s.Addr {
			joined[last].Data = append(joined[last].Data, s.Data...)
		} else if len(s.Data) > 0 {
			joined = append(joined, ir.Segment{Addr: s.Addr, Data: slices.Clone(s.Data)})
		}
	}
	return joined
}
