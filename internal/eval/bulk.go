package eval

import (
	"bytes"

	"forthc/ir"
)

const bytesPerStep = 8

// bulk runs an operation on a range of memory, a page at a time, so that a
// huge count meets the step limit or a bad address and nothing worse.
func (m *Machine) bulk(op ir.Op) {
	c, b, a := m.Data.Pop(), m.Data.Pop(), m.Data.Pop()
	switch op {
	case ir.Move:
		m.move(a, b, c)
	case ir.Fill:
		chunk := bytes.Repeat([]byte{byte(c)}, int(min(b, PageSize)))
		for done := uint64(0); done < b; done += PageSize {
			m.Spend(int64(len(chunk) / bytesPerStep))
			m.Memory.Write(a+done, chunk[:min(b-done, PageSize)])
		}
	case ir.Mismatch:
		m.Data.Push(m.search(c, func(i uint64) bool { return m.Memory.Load(a+i, 1) != m.Memory.Load(b+i, 1) }))
	default:
		m.Data.Push(m.search(b, func(i uint64) bool { return m.Memory.Load(a+i, 1) == c&0xff }))
	}
}

func (m *Machine) move(from, to, size uint64) {
	chunk := make([]byte, min(size, PageSize))
	for done := uint64(0); done < size; done += PageSize {
		n, at := min(size-done, PageSize), done
		if to-from < size {
			at = size - done - n
		}
		m.Spend(int64(n / bytesPerStep))
		m.Memory.Read(from+at, chunk[:n])
		m.Memory.Write(to+at, chunk[:n])
	}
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

// PopString takes an address and a length, and returns the bytes there.
func (m *Machine) PopString() []byte {
	size := m.Data.Pop()
	return m.Bytes(m.Data.Pop(), size)
}
