package alias

import (
	"slices"

	"forthc/internal/escape"
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// Escapes says how each object can be reached, and which cells are
// read and written. It holds until a function is next cleaned.
type Escapes struct {
	*escape.Module
	objects       []*ir.Object
	read, written map[int64]bool // the cells that are accessed at constant addresses
	looseSlots    [][]bool       // by the ID of a function, and by slot
	stacksExposed StacksExposed
	outlived      bool // code of another part may read any object
}

// StacksExposed says that the program may have the address of an item on a stack.
type StacksExposed bool

// FindStacksExposed must be asked before inlining: outside the library, RPFetch only checks the depth.
func FindStacksExposed(m *edit.Module) StacksExposed {
	return StacksExposed(m.Program.Part.Kind.IsOpen() || slices.ContainsFunc(m.Funcs, func(f *edit.Function) bool {
		return f.Has(func(v *ir.Value) bool {
			return v.Op == ir.SPFetch || v.Op == ir.FPFetch || v.Op == ir.RPFetch && f.Word.Library
		})
	}))
}

// FindEscapes runs the escape analysis on m as it is now.
func FindEscapes(m *edit.Module, stacks StacksExposed) *Escapes {
	e := &Escapes{
		Module: escape.OfModule(m.Source(), m.IsRoot), objects: m.Program.Objects, stacksExposed: stacks,
		outlived: m.Program.Part.Kind.IsSpecialized(),
		read:     map[int64]bool{}, written: map[int64]bool{}, looseSlots: make([][]bool, m.NumIDs()),
	}
	for _, f := range m.Funcs {
		for _, v := range f.Values() {
			if v.IsAccess() && v.Address().Op == ir.Addr {
				e.noteAccess(v)
			}
		}
		e.looseSlots[f.ID] = findLooseSlots(f)
	}
	return e
}

// IsRead reports whether a load at a constant address, or another part, may see what the access v, which is at one too, touches.
func (e *Escapes) IsRead(v *ir.Value) bool {
	cells := CellsOf(v)
	return e.outlived || e.read[cells[0]] || e.read[cells[1]]
}

// IsWritten is IsRead for stores.
func (e *Escapes) IsWritten(v *ir.Value) bool {
	cells := CellsOf(v)
	return e.written[cells[0]] || e.written[cells[1]]
}

// IsPrivateAccess reports whether v is a load or a store in a private object.
func (e *Escapes) IsPrivateAccess(v *ir.Value) bool {
	return v.IsAccess() && v.Address().Op == ir.Addr && e.Exposure(v.Address().Origin) == escape.Private
}

func (e *Escapes) noteAccess(v *ir.Value) {
	cells := e.read
	if v.IsStore() {
		cells = e.written
	}
	for _, cell := range CellsOf(v) {
		cells[cell] = true
	}
}

// CellsOf returns the numbers of the first and last cells that an access at a constant address touches.
func CellsOf(v *ir.Value) [2]int64 {
	addr := v.Address().Const
	return [2]int64{addr >> 3, (addr + int64(v.Op.Info().Size) - 1) >> 3}
}
