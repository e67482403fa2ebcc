package interp

import (
	"cmp"

	"forthc/internal/eval"
	"forthc/internal/space"
	"forthc/ir"
)

// headroom is what a region of data space keeps beyond the limit of HERE.
const headroom = 64 << 10

// Allocator makes the objects of the program's memory, and keeps HERE in step with them.
type Allocator struct {
	// OnResize is told of the objects that have ended or grown, other than by ALLOT.
	OnResize func([]*ir.Object)
	// OnScratchEnd is told where objects start to be laid over what may have been scratch space.
	OnScratchEnd func(from uint64)

	machine *eval.Machine
	space   *space.Space
	system  *System

	dp       *space.Area // the area that HERE is in
	detached bool
}

// IsDetached reports whether the newest definition is a value whose body does not lie before HERE, for want of a region.
func (a *Allocator) IsDetached() bool { return a.detached }

// Region returns the area that HERE is in, or was last known to be in.
func (a *Allocator) Region() *space.Area { return a.dp }

// Text puts a copy of data in memory for good, and returns its object.
func (a *Allocator) Text(data []byte) *ir.Object {
	o := a.Hidden(uint64(len(data)))
	a.preset(o.Body, data)
	return o
}

// Hidden returns room for some bytes that only the executable reads. The caller puts them in the image.
func (a *Allocator) Hidden(size uint64) *ir.Object {
	return a.add(a.space.Text, "", ir.TextObject, size)
}

// Cells returns the address of fresh memory, apart from data space.
func (a *Allocator) Cells(size uint64) ir.Item {
	return a.add(a.space.Cells, "", ir.CreatedObject, size).At(0)
}

// add makes an object of a fixed size.
func (a *Allocator) add(area *space.Area, name string, kind ir.ObjectKind, size uint64) *ir.Object {
	o := area.Add(name, kind, size)
	if o == nil {
		a.machine.Exceed("out of memory at build time")
	}
	return o
}

// preset gives fresh memory its contents, for the build and the executable alike.
func (a *Allocator) preset(addr uint64, data []byte) {
	a.machine.Memory.Preset(addr, data)
	a.space.Image.Write(addr, data)
}

// Preset gives some cells of the library their contents.
func (a *Allocator) Preset(at ir.Item, cells ...ir.Item) { a.presetCells(at.Bits, cells...) }

// presetCells is preset for aligned cells.
func (a *Allocator) presetCells(addr uint64, cells ...ir.Item) {
	for i, x := range cells {
		a.machine.Memory.Poke(addr+8*uint64(i), x)
		a.space.Image.Store(addr+8*uint64(i), x)
	}
}

// Table puts cells in the program's memory, and returns their address.
func (a *Allocator) Table(cells ...ir.Item) ir.Item {
	at := a.Cells(uint64(8 * len(cells)))
	a.presetCells(at.Bits, cells...)
	return at
}

// string2 puts text in the program's memory, and returns the cells from which 2@ gives that string.
func (a *Allocator) string2(text []byte) []ir.Item {
	return []ir.Item{ir.Number(uint64(len(text))), a.Text(text).At(0)}
}

// FollowHere ends the objects that HERE has gone back below.
func (a *Allocator) FollowHere() {
	here, why := a.machine.Memory.Peek(a.system.DP)
	region := a.space.RegionAt(here.Bits)
	if why != eval.Known || region == nil || region == a.dp && here.Bits >= region.Last().Addr {
		return
	}
	a.dp = region
	a.OnResize(region.Retreat(here.Bits))
}

// openObject closes the open object of data space and starts another. If HERE is unknown, that is in a fresh region.
// It returns nil if there is none left.
func (a *Allocator) openObject(name string, kind ir.ObjectKind) *ir.Object {
	a.detached = false
	a.FollowHere()
	here, why := a.machine.Memory.Peek(a.system.DP)
	var o *ir.Object
	switch {
	case why == eval.Doomed:
		a.machine.Need(why, "HERE")
	case why == eval.Known && a.dp.Contains(here.Bits):
		if pad := -here.Bits % 8; pad != 0 { // Gforth fills with blanks, and some programs read them
			a.machine.Memory.Write(here.Bits, []byte("       ")[:pad])
		}
		if o = a.dp.Open(name, kind, here.Bits); o != nil && a.dp.Scratched {
			a.endScratch(o)
		}
	}
	area := a.dp
	if o == nil {
		if area = a.space.AddRegion(); area == nil {
			return nil
		}
		a.dp.Touch(a.dp.End())
		o = area.Open(name, kind, 0)
	}
	a.enter(area, o)
	return o
}

// endScratch makes the memory from the open object on as good as new.
func (a *Allocator) endScratch(open *ir.Object) {
	a.dp.Touch(open.Addr)
	a.dp.Scratched = false
	if from := (a.dp.Touched + 7) &^ 7; from < a.dp.End() {
		a.machine.Memory.Reset(ir.Range{Addr: from, Size: a.dp.End() - from})
		a.OnScratchEnd(from)
	}
}

// fixed lays an object of a fixed size in data space, as Gforth does the body of a value.
func (a *Allocator) fixed(name string, kind ir.ObjectKind, size uint64) *ir.Object {
	o := a.openObject(name, kind)
	if o == nil {
		a.detached = true
		return a.add(a.space.Cells, name, kind, size)
	}
	a.enter(a.dp, a.dp.Fix(size))
	return o
}

// exposeTail notes that the program may get the address of o's body, and so may go on from there to what is allotted after it.
func (a *Allocator) exposeTail(o *ir.Object) {
	if region := a.space.RegionAt(o.Addr); region != nil && region.Join(o) {
		a.OnResize([]*ir.Object{o})
	}
}

// ExposeHere notes that code which the build cannot follow gets HERE. If that lies just after the body
// of a value, the code can go back into the body, which is returned.
func (a *Allocator) ExposeHere() (head *ir.Object) {
	if head = a.dp.Head(); head != nil {
		a.exposeTail(head)
	}
	return head
}

// enter moves HERE to the body of o.
func (a *Allocator) enter(area *space.Area, o *ir.Object) {
	a.dp = area
	a.moveHere(o.At(0))
}

// moveHere sets HERE, and its limit.
func (a *Allocator) moveHere(to ir.Item) {
	a.machine.Memory.Store(a.system.DP, 8, to)
	a.machine.Memory.Store(a.system.DP+8, 8, ir.Number(cmp.Or(a.space.RegionAt(to.Bits), a.dp).End()-headroom))
}
