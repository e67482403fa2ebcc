package eval

import (
	"slices"

	"forthc/internal/space"
	"forthc/ir"
)

// WhyUnknown says why the compiler does not know a value.
type WhyUnknown uint8

// The answers. Where several hold, the later one counts.
const (
	Known     WhyUnknown = iota
	Assumed              // skipped code could reach it only through a stored address; it has the last value that the build saw
	Input                // it depends on the running process
	Assumable            // the code that computes it could be run, if something were assumed
	Stale                // the code that computes it was not run to its end, and could be
	Doomed               // the code that computes it throws
	Volatile             // it describes the running process, so even a store needs that
)

// shadow says why a large range is unknown, for those of its pages that do not exist yet.
type shadow struct {
	ir.Range
	why WhyUnknown
}

// Forget makes r unknown. It cannot be undone.
func (m *Memory) Forget(r ir.Range, why WhyUnknown) {
	if r.Size <= 16*PageSize && m.pages.Len() < MaxMemory/PageSize-17 {
		for addr := r.Addr &^ (PageSize - 1); addr < r.End(); addr += PageSize {
			if m.isMapped(addr) {
				m.page(addr)
			}
		}
	} else if s := (shadow{r, why}); !slices.Contains(m.shadows, s) {
		m.shadows = append(m.shadows, s)
	}
	for base, p := range m.pages.In(r) {
		from, to := space.Clip(r, base)
		m.backUp(p, from, to-from)
		p.forget(r, why)
	}
}

// Learn makes the aligned cell at addr known, with what it holds.
func (m *Memory) Learn(addr uint64) { m.page(addr).learn(int(addr%PageSize), 8) }

// Reset makes r known zeros. No address may lie partly in it, nor a large unknown range reach beyond its end. It cannot be undone.
func (m *Memory) Reset(r ir.Range) {
	var below []shadow
	m.shadows = slices.DeleteFunc(m.shadows, func(s shadow) bool {
		if s.Overlaps(r) && s.Addr < r.Addr {
			below = append(below, shadow{ir.Range{Addr: s.Addr, Size: r.Addr - s.Addr}, s.why})
		}
		return s.Overlaps(r)
	})
	for _, s := range below {
		m.Forget(s.Range, s.why)
	}
	for base, p := range m.pages.In(r) {
		from, to := space.Clip(r, base)
		p.reset(from, to)
		if i := slices.IndexFunc(m.saved, func(s savedPage) bool { return s.page == p }); i >= 0 && m.saved[i].old != nil {
			m.saved[i].old.reset(from, to)
		}
		p.floor = Known
	}
}

func (c *contents) reset(from, to int) {
	if clear(c.data[from:to]); c.unknown != nil {
		clear(c.ownMarks()[from:to])
	}
	for at := range c.origins.In(from, to) {
		c.origins.Set(at, 0)
	}
}

// assume makes known the bytes that are only assumed, among n of p's, and reports whether it may.
func (m *Memory) assume(p *page, at, n int) bool {
	for end := at + n; at < end; at++ {
		from := at
		for at < end && p.unknown[at] == Assumed {
			at++
		}
		if at == from {
			continue
		}
		if m.Assume == nil || !m.Assume(ir.Range{Addr: p.addr + uint64(from), Size: uint64(at - from)}) {
			return false
		}
		p.learn(from, at-from)
	}
	return true
}
