package eval

import (
	"encoding/binary"

	"forthc/ir"
)

type pointer struct {
	at    int
	value uint64
}

// EachPointer calls f with each number in data that may be an address or a
// token. Such a number need not be aligned, since no access has to be.
func EachPointer(addr uint64, data []byte, f func(at int, x uint64)) {
	for at := 0; at+8 <= len(data); at++ {
		x := binary.LittleEndian.Uint64(data[at:])
		if x-ir.TokenBase >= ir.HeapEnd-ir.TokenBase {
			continue
		}
		// A small number, read a few bytes early, would pass for a round address.
		if (addr+uint64(at))%8 == 0 || x%(1<<24) != 0 {
			f(at, x)
		}
	}
}

// Scan calls f with each known number in r that may be an address or a token.
// It reports whether some of r is unknown.
func (m *Memory) Scan(r ir.Range, f func(x uint64)) (someUnknown bool) {
	for _, s := range m.shadows {
		someUnknown = someUnknown || s.why != Volatile && s.Addr < r.End() && r.Addr < s.End()
	}
	m.eachPage(r, func(p *page) {
		from, to := p.clip(r)
		if why := p.whyUnknown(from, to-from); why != Known && why != Volatile {
			someUnknown = true
		}
		for _, ptr := range p.scan() {
			if from <= ptr.at && ptr.at < to {
				f(ptr.value)
			}
		}
		if next := m.pages[p.addr+PageSize]; next != nil && r.End() > next.addr {
			seam := append(append(make([]byte, 0, 14), p.data[PageSize-7:]...), next.data[:7]...)
			EachPointer(next.addr-7, seam, func(_ int, x uint64) { f(x) })
		}
	})
	return someUnknown
}

func (p *page) scan() []pointer {
	if !p.scanned || p.watched {
		p.pointers, p.scanned = p.pointers[:0], true
		EachPointer(p.addr, p.data[:], func(at int, x uint64) {
			if p.whyUnknown(at, 1) == Known {
				p.pointers = append(p.pointers, pointer{at, x})
			}
		})
	}
	return p.pointers
}
