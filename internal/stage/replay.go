package stage

import (
	"cmp"
	"slices"

	"forthc/internal/space"
	"forthc/ir"
)

// maxReplayStores is the longest stretch of bytes that is replayed by stores, and not by a copy.
const maxReplayStores = 32

// pendingStores is what the compiler has stored in memory that start-up code may have seen.
type pendingStores struct {
	ranges []ir.Range
	image  *space.Image
}

// keepChange carries a store by the compiler into the executable. Memory that
// start-up code cannot have seen gets it in the image; the rest has it replayed.
func (r *residual) keepChange(stored ir.Range, changed bool) {
	area := r.in.Space.AreaAt(stored.Addr)
	if r.noteStore(stored, changed); !changed || area == nil || r.in.System.Contains(stored.Addr) {
		return
	}
	seen := stored.Intersect(ir.Range{Addr: area.Addr, Size: area.Touched - area.Addr})
	if area.Scratched || r.arm != nil {
		seen = stored
	}
	if fresh := (ir.Range{Addr: stored.Addr + seen.Size, Size: stored.Size - seen.Size}); fresh.Size > 0 {
		r.in.Space.Image.Copy(fresh.Addr, &r.m.Memory, fresh)
	}
	if seen.Size == 0 {
		return
	}
	for at := range r.m.Memory.AddressesIn(seen) { // an address is replayed whole
		seen = seen.Hull(ir.Range{Addr: at, Size: 8})
	}
	if r.pending.image == nil {
		r.pending.image = r.in.Space.NewImage()
	}
	r.pending.image.Copy(seen.Addr, &r.m.Memory, seen)
	r.pending.ranges = append(r.pending.ranges, seen)
}

// noteStore is told of all that the evaluator stores.
func (r *residual) noteStore(stored ir.Range, _ bool) {
	if region := r.in.Space.RegionAt(stored.Addr); region != nil {
		region.Written = max(region.Written, stored.End())
	}
	r.onStore(stored)
}

// flushMemory adds the code that makes the pending stores.
func (r *residual) flushMemory() {
	for _, stored := range coalesce(r.pending.ranges) {
		for at, size := range byObject(r.in.Space, stored) {
			r.replay(at, size)
		}
	}
	r.pending = pendingStores{}
}

// coalesce sorts ranges, and joins those that touch or overlap.
func coalesce(ranges []ir.Range) (joined []ir.Range) {
	slices.SortFunc(ranges, func(a, b ir.Range) int { return cmp.Compare(a.Addr, b.Addr) })
	for _, r := range ranges {
		joined = space.Extend(joined, r)
	}
	return joined
}

// byObject yields the parts of r that lie in one object each: the address with that origin, and the size.
func byObject(sp *space.Space, r ir.Range) func(yield func(at ir.Item, size uint64) bool) {
	return func(yield func(ir.Item, uint64) bool) {
		for r.Size > 0 {
			at, size := ir.Number(r.Addr), r.Size
			switch objects := sp.ObjectsIn(r); {
			case len(objects) == 0:
			case objects[0].Contains(r.Addr):
				at.Origin, size = objects[0], min(size, objects[0].End()-r.Addr)
			default:
				size = objects[0].Addr - r.Addr
			}
			if !yield(at, size) {
				return
			}
			r = ir.Range{Addr: r.Addr + size, Size: r.Size - size}
		}
	}
}

// replay adds code that puts the pending bytes at an address.
func (r *residual) replay(at ir.Item, size uint64) {
	image := r.pending.image
	switch {
	case size == 1:
		r.emit(cellIn(image, at.Bits, 1).Instr(), at.Instr(), ir.Instr{Op: ir.Store8})
	case size == 8 || size <= maxReplayStores && size%8 == 0 && isAligned(image, ir.Range{Addr: at.Bits, Size: size}):
		for offset := uint64(0); offset < size; offset += 8 {
			r.emit(cellIn(image, at.Bits+offset, 8).Instr(), at.Plus(offset).Instr(), ir.Instr{Op: ir.Store64})
		}
	default:
		stored := ir.Range{Addr: at.Bits, Size: size}
		copied := r.in.Alloc.Hidden(size + 16).At(8) // with room for an address that lies partly in it
		r.in.Space.Image.Copy(copied.Bits, image, stored)
		r.emit(copied.Instr(), at.Instr(), number(size), ir.Instr{Op: ir.Move})
	}
}

// isAligned reports whether r and the addresses in it are.
func isAligned(image *space.Image, r ir.Range) bool {
	for at := range image.AddressesIn(r) {
		if at%8 != 0 {
			return false
		}
	}
	return r.Addr%8 == 0
}

// cellIn returns the size bytes at addr. If they hold a part of an address, its object escapes.
func cellIn(image *space.Image, addr, size uint64) ir.Item {
	for at, x := range image.AddressesIn(ir.Range{Addr: addr, Size: size}) {
		if at == addr && size == 8 {
			return x
		}
		x.Origin.Escaped = true
	}
	return ir.Number(image.Bits(addr, size))
}
