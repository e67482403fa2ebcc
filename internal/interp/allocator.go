package interp

import (
	"forthc/internal/eval"
	"forthc/internal/space"
	"forthc/ir"
)

// headroom is what a region of data space keeps beyond the limit of HERE.
const headroom = 64 << 10

// Allocator makes the objects of the program's memory, and keeps HERE in step with them.
type Allocator struct {
	machine *eval.Machine
	space   *space.Space
	system  *System

	dp *space.Area // the area that HERE is in
}

// Text puts a copy of data in memory for good, and returns its object.
func (a *Allocator) Text(data []byte) *space.Object {
	o := a.add(&a.space.Text, "", ir.TextObject, uint64(len(data)))
	a.preset(o.Body, data)
	return o
}

// add makes an object of a fixed size.
func (a *Allocator) add(area *space.Area, name string, kind ir.ObjectKind, size uint64) *space.Object {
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

// table puts cells in the program's memory, and returns their address.
func (a *Allocator) table(cells ...uint64) uint64 {
	o := a.add(&a.space.Cells, "", ir.CreatedObject, uint64(8*len(cells)))
	a.preset(o.Body, cellBytes(cells...))
	return o.Body
}

// string2 puts text in the program's memory, and returns the cells from which 2@ gives that string.
func (a *Allocator) string2(text []byte) []uint64 {
	return []uint64{uint64(len(text)), a.Text(text).Body}
}

// openObject ends the newest object of data space and starts another. If HERE
// is unknown, or deferred code may have used what lies beyond it, that is in a fresh region.
func (a *Allocator) openObject(name string, kind ir.ObjectKind) *space.Object {
	here, why := a.machine.Memory.Peek(a.system.DP)
	var o *space.Object
	switch why {
	case eval.Known:
		if last := a.dp.Last(); name == "" && last.Name == "" && here == last.Body && a.dp.Touched <= here {
			return last
		}
		if pad := -here % 8; pad != 0 && a.dp.Contains(here) { // Gforth fills with blanks, and some programs read them
			a.machine.Memory.Write(here, []byte("       ")[:pad])
		}
		o = a.dp.Open(name, kind, here)
	case eval.Doomed:
		a.machine.Need(why, "HERE")
	}
	area := a.dp
	if o == nil {
		if area = a.space.AddRegion(); area == nil {
			a.machine.Need(eval.Input, "a HERE that is known only at run time")
		}
		a.dp.Touched = a.dp.End()
		o = area.Open(name, kind, 0)
	}
	a.enter(area, o)
	return o
}

// enter moves HERE to the body of o.
func (a *Allocator) enter(area *space.Area, o *space.Object) {
	a.dp = area
	a.machine.Memory.Write(a.system.DP, cellBytes(o.Body, area.End()-headroom))
}
