package interp

import (
	"encoding/binary"

	"forthc/internal/eval"
	"forthc/ir"
)

// maxOrder is the most word lists that the search order holds.
const maxOrder = 32

// System is the page of variables that the compiler shares with Forth code.
// They change with every name, so the executable gets one only when deferred
// code is about to read it.
type System struct {
	ir.Range
	Objects []*ir.Object
	DP      uint64 // the address of HERE, which the address of its limit follows

	// OnAccess is told before code reads or writes a cell.
	OnAccess func(cell uint64, write bool)

	toIn, state, source, blk, sourceID, dpl, leave, current, order uint64

	base   uint64 // BASE is ordinary memory, outside the page
	page   *[eval.PageSize]byte
	memory *eval.Memory
}

// Shapes reports whether a store to addr shapes the program.
func (s *System) Shapes(addr uint64) bool {
	return s.Contains(addr) && addr-s.DP >= 16 && addr-s.dpl >= 8
}

// Get returns the cell at addr, unseen by OnAccess.
func (s *System) Get(addr uint64) uint64 { return binary.LittleEndian.Uint64(s.page[addr-s.Addr:]) }

func (s *System) set(addr, x uint64) { binary.LittleEndian.PutUint64(s.page[addr-s.Addr:], x) }

// setItem is set for a cell that may hold an address.
func (s *System) setItem(addr uint64, x ir.Item) { s.memory.Poke(addr, x) }

// Context returns the variables that say what a name in the source means: STATE, the compilation word list and the search order.
func (s *System) Context() []ir.Range {
	return []ir.Range{{Addr: s.state, Size: 8}, {Addr: s.current, Size: 8}, {Addr: s.order, Size: 8 + 8*min(s.Get(s.order), maxOrder)}}
}

// InContext reports whether addr is in one of the variables of the Context.
func (s *System) InContext(addr uint64) bool {
	return addr-s.state < 8 || addr-s.current < 8 || addr-s.order < 8+8*maxOrder
}

// InInput reports whether addr is in one of the variables that give the place in the source.
func (s *System) InInput(addr uint64) bool {
	return addr-s.toIn < 8 || addr-s.source < 16 || addr-s.blk < 8
}

// Free returns the cells that code may change without shaping the program.
func (s *System) Free() []uint64 { return []uint64{s.DP, s.DP + 8, s.dpl} }

// Source returns the address of the cell that holds the address of the current line.
func (s *System) Source() uint64 { return s.source }

func (in *Interp) defineSystem() {
	s, cells := in.System, in.Space.Cells
	s.Range = ir.Range{Addr: cells.Addr, Size: eval.PageSize}
	variable := func(name string, size uint64) uint64 {
		o := in.Alloc.add(cells, name, ir.VariableObject, size*8)
		in.Dict.builtin(&Entry{Name: name, kind: createdKind, object: o})
		return o.Body
	}
	s.toIn, s.state, s.source = variable(">in", 1), variable("state", 1), variable("(source)", 2)
	s.blk, s.sourceID, s.dpl = variable("blk", 1), variable("(source-id)", 1), variable("dpl", 1)
	s.DP, s.leave, s.current = variable("dp", 2), variable("(leave)", 1), variable("current", 1)
	s.order = variable("(order)", 1+maxOrder)
	s.Objects = cells.Objects[:len(cells.Objects):len(cells.Objects)]
	s.page = in.Machine.Memory.Watch(s.Addr, in.watch)

	cells.Next = s.End()
	s.base = variable("base", 1)
	in.Alloc.preset(s.base, cellBytes(10))

	in.Dict.forth, in.Dict.root = in.Dict.newWordlist(false), in.Dict.newWordlist(false)
	in.Dict.builtin(constant("forth-wordlist", in.Dict.forth.id))
	in.Dict.builtin(constant("(root-wordlist)", in.Dict.root.id))
	s.setItem(s.current, in.Dict.forth.id)
	for i, x := range []ir.Item{ir.Number(3), in.Dict.root.id, in.Dict.forth.id, in.Dict.forth.id} {
		s.setItem(s.order+8*uint64(i), x)
	}
}

func (in *Interp) watch(addr uint64, size int, write bool) {
	s := in.System
	for cell := addr &^ 7; cell < addr+uint64(size); cell += 8 {
		if cell == s.source {
			in.Reader.ExposeSource()
		}
		if write && s.Shapes(cell) {
			in.Machine.Shaped = true
		}
		if s.OnAccess != nil {
			s.OnAccess(cell, write)
		}
	}
}

// State reports whether STATE is on.
func (s *System) State() bool { return s.Get(s.state) != 0 }

func (s *System) setCompiling(on bool) { s.set(s.state, ir.Flag(on)) }

func cellBytes(cells ...uint64) (b []byte) {
	for _, x := range cells {
		b = binary.LittleEndian.AppendUint64(b, x)
	}
	return b
}
