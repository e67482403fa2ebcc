package eval

import (
	"encoding/binary"
	"slices"

	"forthc/ir"
)

// PageSize is the unit in which a Memory grows.
const PageSize = 4096

// MaxMemory is how much of the target's memory a build may touch.
const MaxMemory = 256 << 20

// Memory is the target's memory as far as the compiler knows it. It is sparse,
// and starts as zeros.
type Memory struct {
	// Mapped reports whether the page at addr exists in the target.
	Mapped func(addr uint64) bool

	pages   map[uint64]*page
	recent  [256]*page
	shadows []shadow
	journal []savedLine
	watch   func(addr uint64, size int, write bool)
	machine *Machine
}

type page struct {
	addr    uint64
	data    [PageSize]byte
	unknown *[PageSize]WhyUnknown // nil if all is known
	watched bool
	written [PageSize / LineSize]uint64 // a bit for each byte stored to since Commit

	pointers []pointer
	scanned  bool // pointers is up to date
}

// shadow says why a large range is unknown, for those of its pages that do not exist yet.
type shadow struct {
	ir.Range
	why WhyUnknown
}

// Load returns the little-endian number in the size bytes at addr.
func (m *Memory) Load(addr uint64, size int) uint64 {
	if x, ok := m.quickLoad(addr); ok {
		return x & (1<<(8*size) - 1)
	}
	var b [8]byte
	m.Read(addr, b[:size])
	return binary.LittleEndian.Uint64(b[:])
}

// quickLoad returns the cell at addr, if it is in a recent page that needs no care.
func (m *Memory) quickLoad(addr uint64) (uint64, bool) {
	p, at := m.recent[byte(addr/PageSize)], addr%PageSize
	if !p.holds(addr) || p.watched || at > PageSize-8 || p.unknown != nil && [8]WhyUnknown(p.unknown[at:]) != [8]WhyUnknown{} {
		return 0, false
	}
	return binary.LittleEndian.Uint64(p.data[at:]), true
}

// Store puts the low size bytes of x at addr.
func (m *Memory) Store(addr uint64, size int, x uint64) {
	var b [8]byte
	binary.LittleEndian.PutUint64(b[:], x)
	if _, ok := m.quickLoad(addr); ok {
		p, at := m.recent[byte(addr/PageSize)], int(addr%PageSize)
		m.record(p, at, size)
		copy(p.data[at:], b[:size])
		return
	}
	m.Write(addr, b[:size])
}

// Read fills b from addr.
func (m *Memory) Read(addr uint64, b []byte) {
	for len(b) > 0 {
		p, at, n := m.span(addr, len(b), false)
		if why := p.whyUnknown(at, n); why != Known {
			m.machine.Need(why, "memory that is set only at run time")
		}
		copy(b, p.data[at:at+n])
		addr, b = addr+uint64(n), b[n:]
	}
}

// Write copies b to addr.
func (m *Memory) Write(addr uint64, b []byte) {
	for len(b) > 0 {
		p, at, n := m.span(addr, len(b), true)
		if p.whyUnknown(at, n) == Volatile {
			m.machine.Need(Volatile, "")
		}
		m.record(p, at, n)
		copy(p.data[at:], b[:n])
		if p.unknown != nil {
			clear(p.unknown[at : at+n])
		}
		addr, b = addr+uint64(n), b[n:]
	}
}

// Preset fills memory that nothing has used yet. It is not a store by the program, and is never undone.
func (m *Memory) Preset(addr uint64, b []byte) {
	for len(b) > 0 {
		p := m.page(addr)
		n := copy(p.data[addr%PageSize:], b)
		p.scanned = false
		addr, b = addr+uint64(n), b[n:]
	}
}

// Peek returns the cell at addr, which must be mapped and aligned, and whether it is known.
// It is not an access by the program.
func (m *Memory) Peek(addr uint64) (uint64, WhyUnknown) {
	p, at := m.page(addr), int(addr%PageSize)
	return binary.LittleEndian.Uint64(p.data[at:]), p.whyUnknown(at, 8)
}

// Watch has f told of each access to the page at addr. It returns the page's
// bytes, through which the compiler passes both f and the journal.
func (m *Memory) Watch(addr uint64, f func(addr uint64, size int, write bool)) *[PageSize]byte {
	p := m.page(addr)
	p.watched, m.watch = true, f
	return &p.data
}

// Forget makes r unknown. It cannot be undone.
func (m *Memory) Forget(r ir.Range, why WhyUnknown) {
	if r.Size > 16*PageSize {
		m.shadows = slices.DeleteFunc(m.shadows, func(s shadow) bool { return s.Range == r })
		m.shadows = append(m.shadows, shadow{r, why})
	} else {
		for addr := r.Addr &^ (PageSize - 1); addr < r.End(); addr += PageSize {
			if m.Mapped(addr) {
				m.page(addr)
			}
		}
	}
	m.eachPage(r, func(p *page) { p.forget(r, why) })
}

func (m *Memory) eachPage(r ir.Range, f func(*page)) {
	if r.Addr >= ir.HeapEnd { // there are no pages, and the range may wrap round
		return
	}
	if r.Size/PageSize > uint64(len(m.pages)) {
		for _, p := range m.pages {
			if p.addr < r.End() && r.Addr < p.addr+PageSize {
				f(p)
			}
		}
		return
	}
	for addr := r.Addr &^ (PageSize - 1); addr < r.End(); addr += PageSize {
		if p := m.pages[addr]; p != nil {
			f(p)
		}
	}
}

// span returns the part of an access that lies in one page.
func (m *Memory) span(addr uint64, size int, write bool) (p *page, at, n int) {
	p, at = m.page(addr), int(addr%PageSize)
	n = min(size, PageSize-at)
	if p.watched {
		m.machine.Steps -= 2 * slowSteps
		m.watch(addr, n, write)
	}
	return p, at, n
}

func (m *Memory) page(addr uint64) *page {
	slot := &m.recent[byte(addr/PageSize)]
	if (*slot).holds(addr) {
		return *slot
	}
	addr &^= PageSize - 1
	p := m.pages[addr]
	if p == nil {
		p = m.newPage(addr)
	}
	*slot = p
	return p
}

func (m *Memory) newPage(addr uint64) *page {
	if !m.Mapped(addr) {
		m.machine.Throw(ir.InvalidAddress)
	}
	if len(m.pages) >= MaxMemory/PageSize {
		m.machine.Exceed("out of memory: code may touch %d MiB at build time", MaxMemory>>20)
	}
	p := &page{addr: addr}
	for _, s := range m.shadows {
		p.forget(s.Range, s.why)
	}
	m.pages[addr] = p
	return p
}

func (p *page) holds(addr uint64) bool { return p != nil && addr-p.addr < PageSize }

// clip returns the offsets in p of the part of r that it holds.
func (p *page) clip(r ir.Range) (from, to int) {
	end := p.addr + PageSize
	return int(min(max(r.Addr, p.addr), end) - p.addr), int(max(min(r.End(), end), p.addr) - p.addr)
}

func (p *page) whyUnknown(at, n int) WhyUnknown {
	if p.unknown == nil || n == 0 {
		return Known
	}
	return slices.Max(p.unknown[at : at+n])
}

func (p *page) forget(r ir.Range, why WhyUnknown) {
	from, to := p.clip(r)
	if from >= to {
		return
	}
	if p.unknown == nil {
		p.unknown = new([PageSize]WhyUnknown)
	}
	for i := from; i < to; i++ {
		if p.unknown[i] != Volatile {
			p.unknown[i] = why
		}
	}
	p.scanned = false
}
