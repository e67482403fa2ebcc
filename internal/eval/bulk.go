package eval

import (
	"bytes"

	"forthc/ir"
)

const bytesPerStep = 8

// bulk runs an operation on a range of memory, a page at a time, so that a
// huge count meets the step limit or a bad address and nothing worse.
func (m *Machine) bulk(op ir.Op) {
	top, second, first := m.Data.PopItem(), m.Data.PopItem(), m.Data.PopItem()
	a, b, c := first.Bits, second.Bits, top.Bits
	switch op {
	case ir.Move:
		m.move(m.place(first, c), m.place(second, c), c)
	case ir.Fill:
		m.place(first, b)
		chunk := bytes.Repeat([]byte{byte(m.number(top))}, int(min(b, PageSize)))
		for done := uint64(0); done < b; done += PageSize {
			m.Spend(int64(len(chunk) / bytesPerStep))
			m.Memory.write(a+done, chunk[:min(b-done, PageSize)], ir.Range{Addr: a, Size: b})
		}
	case ir.Mismatch:
		m.Data.Push(m.search(c, func(i uint64) bool { return m.byteAt(a+i) != m.byteAt(b+i) }))
	default:
		m.Data.Push(m.search(b, func(i uint64) bool { return m.byteAt(a+i) == byte(c) }))
	}
}

// byteAt returns a byte that is only compared.
func (m *Machine) byteAt(addr uint64) byte {
	var b [1]byte
	m.Memory.inspect(addr, b[:])
	return b[0]
}

// move copies addresses with their origins, unless it cuts through them.
func (m *Machine) move(from, to, size uint64) {
	source, buffer := ir.Range{Addr: from, Size: size}, make([]byte, min(size, PageSize+7))
	var addresses []ir.Relocation
	for rest := source; rest.Size > 0; {
		chunk := m.nextChunk(&rest, to-from < size)
		m.Spend(int64(chunk.Size / bytesPerStep))
		m.Memory.inspect(chunk.Addr, buffer[:chunk.Size])
		addresses = addresses[:0]
		for at, x := range m.Memory.AddressesIn(chunk) {
			if chunk.Covers(ir.Range{Addr: at, Size: 8}) {
				addresses = append(addresses, ir.Relocation{Addr: at - from + to, Origin: x.Origin})
			} else {
				m.escape(x)
			}
		}
		m.Memory.write(chunk.Addr-from+to, buffer[:chunk.Size], ir.Range{Addr: to, Size: size})
		for _, a := range addresses {
			m.Memory.setOrigin(a.Addr, a.Origin)
		}
	}
}

// nextChunk takes about a page off one end of rest, and does not part an address.
func (m *Machine) nextChunk(rest *ir.Range, downwards bool) (chunk ir.Range) {
	if rest.Size <= PageSize+7 {
		chunk, *rest = *rest, ir.Range{}
		return chunk
	}
	cut := rest.Addr + PageSize
	if downwards {
		cut = rest.End() - PageSize
	}
	for at := range m.Memory.AddressesIn(ir.Range{Addr: cut, Size: 1}) {
		cut = at
	}
	low, high := ir.Range{Addr: rest.Addr, Size: cut - rest.Addr}, ir.Range{Addr: cut, Size: rest.End() - cut}
	if chunk, *rest = low, high; downwards {
		chunk, *rest = high, low
	}
	return chunk
}

func (m *Machine) search(size uint64, found func(uint64) bool) uint64 {
	for i := range size {
		m.Spend(1)
		if found(i) {
			return i
		}
	}
	return size
}

// Bytes returns a copy of the size bytes at addr.
func (m *Machine) Bytes(addr, size uint64) []byte {
	var b []byte
	for done := uint64(0); done < size; done += PageSize {
		n := min(size-done, PageSize)
		m.Spend(int64(n / bytesPerStep))
		b = append(b, make([]byte, n)...)
		m.Memory.Read(addr+done, b[done:])
	}
	return b
}

// PeekString is PopString for the string under the top n items. It leaves them all.
func (m *Machine) PeekString(n uint64) []byte {
	items := m.Data.top(n + 1)
	return m.Bytes(items[0].Bits, items[1].Bits)
}

// PopString takes an address and a length, and returns the bytes there.
func (m *Machine) PopString() []byte {
	size := m.Data.Pop()
	return m.Bytes(m.Data.Pop(), size)
}
