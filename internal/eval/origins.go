package eval

import (
	"forthc/internal/escape"
	"forthc/ir"
)

// escape notes that x is used as a number, which matters if it is an address.
func (m *Machine) escape(x ir.Item) {
	if x.Origin != nil {
		m.escaped.AddAddress(x)
	}
}

// number returns x, which is used as a number.
func (m *Machine) number(x ir.Item) uint64 {
	m.escape(x)
	return x.Bits
}

// PopNumber takes the top item, which is used as a number.
func (m *Machine) PopNumber() uint64 { return m.number(m.Data.PopItem()) }

// Lose notes that the compiler no longer follows x, which matters if it is an address.
func (m *Machine) Lose(x ir.Item) { m.escape(x) }

// LoseStored is Lose for the addresses that have been stored or overwritten since the last Commit.
func (m *Machine) LoseStored() {
	for _, s := range m.Memory.saved {
		for cell := 0; cell < PageSize && !s.page.watched; cell += 8 {
			if s.page.written.cell(cell) == 0 || !s.hasChanged(cell) {
				continue
			}
			for _, c := range [...]*contents{s.before(), &s.page.contents} {
				if entry := c.originEntry(cell); entry != 0 {
					m.escaped.Add(m.space.Object(int(entry / 8)))
				}
			}
		}
	}
}

// place returns x, at which size bytes are about to be accessed. If they lie outside its origin, both objects escape.
func (m *Machine) place(x ir.Item, size uint64) uint64 {
	if r := (ir.Range{Addr: x.Bits, Size: size}); x.Origin != nil && size > 0 && !x.Origin.Covers(r) {
		m.escaped.Add(x.Origin)
		m.escaped.AddRange(r)
	}
	return x.Bits
}

// strays reports whether a cell at x is not sure to lie in x's origin.
func strays(x ir.Item) bool { return x.Origin != nil && x.Bits-x.Origin.Addr > x.Origin.Size-8 }

// derive returns the result of a pure operation of two cells, with its origin.
func (m *Machine) derive(op ir.Op, x, y ir.Item, result uint64) ir.Item {
	origin, ok := escape.Derive(op, x, y, result)
	if !ok {
		m.escape(x)
		m.escape(y)
		if span := escape.Span(x.Origin, y.Origin); span.Size > 0 && m.spans.Add(span) {
			m.escaped.AddRange(span)
		}
	}
	return ir.Item{Bits: result, Origin: origin}
}

// Escaped returns the objects whose addresses have been used as numbers, in that order. Undo leaves them.
func (m *Machine) Escaped() []*ir.Object { return m.escaped.Members() }
