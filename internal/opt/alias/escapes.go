package alias

import (
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// Escapes says which objects have not escaped, and which of their cells are
// read and written. It holds until a function is next cleaned.
type Escapes struct {
	*Objects
	nonEscaping   []bool
	read, written map[int64]bool // the cells that are accessed at constant addresses
}

// FindEscapes finds which objects have not escaped, and which of their cells are read and written.
func (o *Objects) FindEscapes(m *edit.Module) *Escapes {
	e := &Escapes{o, make([]bool, len(o.escaped)), map[int64]bool{}, map[int64]bool{}}
	for i := range e.nonEscaping {
		strayed := o.strayed[i].Load()
		e.nonEscaping[i], o.base[i] = !o.escaped[i] && !strayed, o.base[i] && !strayed
	}
	escape := func(use **ir.Value) {
		if (*use).Op == ir.Const && o.ObjectAt((*use).Const) != NoObject {
			e.nonEscaping[o.ObjectAt((*use).Const)] = false
		}
	}
	for _, f := range m.Funcs {
		for _, b := range f.Blocks {
			b.EachTerminatorUse(escape)
			for _, v := range b.Values {
				args := v.Args
				if v.IsAccess() && v.Address().Op == ir.Const {
					e.noteAccess(v)
					args = args[:len(args)-1]
				}
				for i := range args {
					escape(&args[i])
				}
				// A distance from an object may be added to its address to reach another.
				if v.Op == ir.Sub || v.Op == ir.Neg {
					if i := o.baseOf(args[len(args)-1], 0); i >= 0 {
						o.base[i] = false
					}
				}
			}
		}
	}
	return e
}

// IsRead reports whether a load at a constant address may see what the access v, which is at one too, touches.
func (e *Escapes) IsRead(v *ir.Value) bool {
	cells := CellsOf(v)
	return e.read[cells[0]] || e.read[cells[1]]
}

// IsWritten is isRead for stores.
func (e *Escapes) IsWritten(v *ir.Value) bool {
	cells := CellsOf(v)
	return e.written[cells[0]] || e.written[cells[1]]
}

// IsNonEscapingAccess reports whether v is a load or a store in an object that has not escaped.
func (e *Escapes) IsNonEscapingAccess(v *ir.Value) bool {
	return v.IsAccess() && v.Address().Op == ir.Const && e.isNonEscaping(e.ObjectAt(v.Address().Const))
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

func (e *Escapes) isNonEscaping(object int) bool { return object >= 0 && e.nonEscaping[object] }
