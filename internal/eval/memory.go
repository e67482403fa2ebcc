package eval

import (
	"encoding/binary"
	"iter"
	"runtime"

	"forthc/internal/space"
	"forthc/ir"
)

// MaxMemory is how much of the target's memory a build may touch.
const MaxMemory = 256 << 20

// Memory is the target's memory as far as the compiler knows it. It is sparse,
// and starts as zeros. An address keeps its origin if it is stored, copied and loaded whole.
type Memory struct {
	// Assume is asked before bytes are read that are only assumed. If it agrees, they count as known. It may be nil.
	Assume func(ir.Range) bool

	pages   space.Pages[page]
	recent  [256]*page
	shadows []shadow
	journal
	watch   func(addr uint64, size int, write bool)
	machine *Machine
}

// Load returns the little-endian number in the size bytes at addr, as a number.
func (m *Memory) Load(addr uint64, size int) uint64 {
	var b [8]byte
	m.Read(addr, b[:size])
	return binary.LittleEndian.Uint64(b[:])
}

// Fetch returns the cell at addr.
func (m *Memory) Fetch(addr uint64) ir.Item {
	if x, ok := m.quickFetch(addr); ok {
		return x
	}
	var b [8]byte
	m.inspect(addr, b[:])
	return ir.Item{Bits: binary.LittleEndian.Uint64(b[:]), Origin: m.originAt(addr)}
}

// originAt returns the origin of the cell at addr, which is about to be used.
func (m *Memory) originAt(addr uint64) *ir.Object {
	p := m.page(addr)
	switch {
	case addr%8 != 0 || p.unaligned:
		return m.unalignedOriginAt(addr)
	case p.origins == nil:
		return nil
	}
	return m.machine.space.Object(p.origins.Aligned(addr % PageSize))
}

func (m *Memory) unalignedOriginAt(addr uint64) *ir.Object {
	for at, x := range m.AddressesIn(ir.Range{Addr: addr, Size: 8}) {
		if at == addr {
			return x.Origin
		}
		m.machine.escape(x)
	}
	return nil
}

// quickPage returns the page of the size bytes at addr, if it is a recent one and they need no care.
func (m *Memory) quickPage(addr, size uint64) *page {
	p, at := m.recent[byte(addr/PageSize)], addr%PageSize
	if !p.holds(addr) || p.watched || p.unaligned || at > PageSize-8 || p.unknown != nil && [8]WhyUnknown(p.unknown[at:]) != [8]WhyUnknown{} {
		return nil
	}
	if p.origins != nil && (size < 8 || at%8 != 0) && p.origins[at/8]|p.origins[(at+size-1)/8] != 0 {
		return nil
	}
	return p
}

func (m *Memory) quickFetch(addr uint64) (x ir.Item, ok bool) {
	p := m.quickPage(addr, 8)
	if p == nil {
		return x, false
	}
	if x.Bits = binary.LittleEndian.Uint64(p.data[addr%PageSize:]); p.origins != nil {
		x.Origin = m.machine.space.Object(p.origins.Aligned(addr % PageSize))
	}
	return x, true
}

// Store puts the low size bytes of x at addr.
func (m *Memory) Store(addr uint64, size int, x ir.Item) {
	var b [8]byte
	binary.LittleEndian.PutUint64(b[:], x.Bits)
	if p, at := m.quickPage(addr, uint64(size)), int(addr%PageSize); p != nil {
		m.record(p, at, size)
		if copy(p.data[at:], b[:size]); p.origins != nil {
			p.origins.Set(at, 0)
		}
	} else {
		m.Write(addr, b[:size])
	}
	if size == 8 {
		m.setOrigin(addr, x.Origin)
	} else {
		m.machine.escape(x)
	}
}

// setOrigin gives an origin to the cell at addr, which has none.
func (m *Memory) setOrigin(addr uint64, o *ir.Object) {
	if o == nil {
		return
	}
	p := m.page(addr)
	if p.origins == nil {
		p.origins = new(space.Origins)
	}
	if p.origins.Set(int(addr%PageSize), o.ID); addr%8 != 0 {
		p.unaligned, m.page(addr+7).unaligned = true, true
	}
}

// Read fills b from addr. Any address there is used as a number.
func (m *Memory) Read(addr uint64, b []byte) {
	m.inspect(addr, b)
	for _, x := range m.AddressesIn(ir.Range{Addr: addr, Size: uint64(len(b))}) {
		m.machine.escape(x)
	}
}

// inspect fills b from addr, and leaves the origins to its caller.
func (m *Memory) inspect(addr uint64, b []byte) {
	for len(b) > 0 {
		p, at, n := m.span(addr, len(b), false)
		if why := p.whyUnknown(at, n); why != Known && (why != Assumed || !m.assume(p, at, n)) {
			m.machine.Need(why, "memory that is set only at run time")
		}
		copy(b, p.data[at:at+n])
		addr, b = addr+uint64(n), b[n:]
	}
}

// Write copies b to addr, as plain bytes.
func (m *Memory) Write(addr uint64, b []byte) {
	m.write(addr, b, ir.Range{Addr: addr, Size: uint64(len(b))})
}

// write is Write as a part of a store to all of whole. What is left of an address that this cuts through is a number.
func (m *Memory) write(addr uint64, b []byte, whole ir.Range) {
	for len(b) > 0 {
		p, at, n := m.span(addr, len(b), true)
		if p.whyUnknown(at, n) == Volatile {
			m.machine.Need(Volatile, "")
		}
		m.record(p, at, n)
		for start, x := range m.AddressesIn(ir.Range{Addr: addr, Size: uint64(n)}) {
			if !whole.Covers(ir.Range{Addr: start, Size: 8}) {
				m.machine.escape(x)
			}
			m.dropOrigin(start)
		}
		copy(p.data[at:], b[:n])
		p.learn(at, n)
		addr, b = addr+uint64(n), b[n:]
	}
}

func (m *Memory) dropOrigins(r ir.Range) {
	for addr := range m.AddressesIn(r) {
		m.dropOrigin(addr)
	}
}

func (m *Memory) dropOrigin(addr uint64) {
	p := m.page(addr)
	m.record(p, 0, 0)
	p.origins.Set(int(addr%PageSize), 0)
}

// Preset fills memory that nothing has used yet. It is not a store by the program, and is never undone.
func (m *Memory) Preset(addr uint64, b []byte) {
	for len(b) > 0 {
		p := m.page(addr)
		n := copy(p.data[addr%PageSize:], b)
		addr, b = addr+uint64(n), b[n:]
	}
}

// Poke sets the aligned cell at addr. It is not a store by the program, and is never undone.
func (m *Memory) Poke(addr uint64, x ir.Item) {
	p := m.page(addr)
	if binary.LittleEndian.PutUint64(p.data[addr%PageSize:], x.Bits); p.origins != nil {
		p.origins.Set(int(addr%PageSize), 0)
	}
	m.setOrigin(addr, x.Origin)
}

// Peek returns the cell at addr, which must be mapped and aligned, and whether it is known.
// It is not an access by the program.
func (m *Memory) Peek(addr uint64) (ir.Item, WhyUnknown) {
	p, at := m.page(addr), int(addr%PageSize)
	return ir.Item{Bits: binary.LittleEndian.Uint64(p.data[at:]), Origin: m.originAt(addr)}, p.whyUnknown(at, 8)
}

// BytesIn yields the stretches of r that may hold more than zeros, each after its address.
// An unknown byte has the last value that the build saw.
func (m *Memory) BytesIn(r ir.Range) iter.Seq2[uint64, []byte] {
	return m.pages.BytesIn(r, (*page).view)
}

// AddressesIn yields the addresses that lie wholly or partly in r, or may still do so, each after its place.
func (m *Memory) AddressesIn(r ir.Range) iter.Seq2[uint64, ir.Item] {
	return m.pages.AddressesIn(r, (*page).view, m.machine.space)
}

// ObjectsIn returns the objects that overlap r.
func (m *Memory) ObjectsIn(r ir.Range) []*ir.Object { return m.machine.space.ObjectsIn(r) }

// Version returns a number that changes whenever the program may have changed a page that r lies in.
func (m *Memory) Version(r ir.Range) (version uint64) {
	for _, p := range m.pages.In(r) {
		version += p.version
	}
	return version
}

// Watch has f told of each access to the page at addr. It returns the page's
// bytes, through which the compiler passes both f and the journal.
func (m *Memory) Watch(addr uint64, f func(addr uint64, size int, write bool)) *[PageSize]byte {
	p := m.page(addr)
	p.watched, m.watch = true, f
	return &p.data
}

// Release gives back the memory that m takes, which is not used again.
func (m *Memory) Release() {
	large := m.pages.Len() > MaxMemory/PageSize/8
	if *m = (Memory{}); large {
		runtime.GC() // or the collector would let the heap grow by as much again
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
	p := m.pages.At(addr)
	if p == nil {
		p = m.newPage(addr)
	}
	*slot = p
	return p
}

func (m *Memory) isMapped(addr uint64) bool {
	return m.machine.space.IsMapped(addr) || Buffers.Contains(addr)
}

func (m *Memory) newPage(addr uint64) *page {
	if !m.isMapped(addr) {
		m.machine.Throw(ir.InvalidAddress)
	}
	if m.pages.Len() >= MaxMemory/PageSize {
		m.machine.Exceed("out of memory: code may touch %d MiB at build time", MaxMemory>>20)
	}
	p := &page{addr: addr}
	for _, s := range m.shadows {
		p.forget(s.Range, s.why)
	}
	m.pages.Add(addr, p)
	return p
}
