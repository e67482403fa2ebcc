package eval

import "math/bits"

// LineSize is the unit in which the journal saves memory.
const LineSize = 64

// Change is what became of one line of memory. Its masks have a bit for each byte.
type Change struct {
	Addr    uint64
	Data    *[LineSize]byte // valid until the next store
	Written uint64
	Changed uint64 // now known, and not known to have had this value before
}

type savedLine struct {
	page *page
	at   int
	old  *line // nil if it was all known zeros
}

type line struct {
	data    [LineSize]byte
	unknown [LineSize]WhyUnknown
}

func (p *page) line(at int) (l line) {
	copy(l.data[:], p.data[at:])
	if p.unknown != nil {
		copy(l.unknown[:], p.unknown[at:])
	}
	return l
}

// record notes that n bytes of p are about to be stored to.
func (m *Memory) record(p *page, at, n int) {
	p.scanned = false
	for n > 0 {
		index, first := at/LineSize, at%LineSize
		if p.written[index] == 0 {
			saved := savedLine{page: p, at: at - first}
			if old := p.line(saved.at); old != (line{}) {
				saved.old = new(line)
				*saved.old = old
			}
			m.journal = append(m.journal, saved)
		}
		count := min(n, LineSize-first)
		p.written[index] |= (1<<count - 1) << first
		at, n = at+count, n-count
	}
}

// Commit reports each line stored to since the last Commit, and empties the journal.
func (m *Memory) Commit(report func(Change)) {
	for _, s := range m.journal {
		old, now := s.before(), s.page.line(s.at)
		c := Change{Addr: s.page.addr + uint64(s.at), Data: (*[LineSize]byte)(s.page.data[s.at:])}
		c.Written, s.page.written[s.at/LineSize] = s.page.written[s.at/LineSize], 0
		for i := range LineSize {
			if now.unknown[i] == Known && (old.unknown[i] != Known || old.data[i] != now.data[i]) {
				c.Changed |= 1 << i
			}
		}
		c.Changed &= c.Written
		report(c)
	}
	clear(m.journal)
	m.journal = m.journal[:0]
}

func (m *Memory) undo() {
	for _, s := range m.journal {
		old := s.before()
		for written := s.page.written[s.at/LineSize]; written != 0; written &= written - 1 {
			i := bits.TrailingZeros64(written)
			s.page.data[s.at+i] = old.data[i]
			if s.page.unknown != nil {
				s.page.unknown[s.at+i] = old.unknown[i]
			}
		}
		s.page.written[s.at/LineSize], s.page.scanned = 0, false
	}
	m.journal = m.journal[:0]
}

func (s savedLine) before() line {
	if s.old == nil {
		return line{}
	}
	return *s.old
}

// Undo takes memory and the stacks back to their last Commit, and drops the output.
func (m *Machine) Undo() {
	m.Memory.undo()
	m.Data.undo()
	m.Floats.undo()
	m.Output = m.Output[:0]
}
