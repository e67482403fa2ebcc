package eval

import (
	"encoding/binary"
	"math/bits"

	"forthc/ir"
)

// journal has what the pages were that have been stored to since Commit.
type journal struct {
	saved   []savedPage
	spare   []*contents
	backups []*backup
}

type savedPage struct {
	page *page
	old  *contents // nil if it was all known zeros
}

const maxSpare = 64

var blank contents

func (s savedPage) before() *contents {
	if s.old == nil {
		return &blank
	}
	return s.old
}

// record notes that n bytes of p are about to be stored to.
func (j *journal) record(p *page, at, n int) {
	if !p.journaled {
		j.save(p)
	}
	j.backUp(p, at, n)
	p.written.add(at, n)
	p.version++
}

func (j *journal) save(p *page) {
	s := savedPage{page: p}
	if p.journaled = true; p.contents != blank {
		if n := len(j.spare) - 1; n >= 0 {
			s.old, j.spare = j.spare[n], j.spare[:n]
		} else {
			s.old = new(contents)
		}
		s.old.data, s.old.unknown, s.old.origins = p.data, copyInto(s.old.unknown, p.unknown), copyInto(s.old.origins, p.origins)
	}
	j.saved = append(j.saved, s)
}

// copyInto returns a copy of *from, or nil. It uses the memory of to if there is any.
func copyInto[T any](to, from *T) *T {
	if from == nil {
		return nil
	}
	if to == nil {
		to = new(T)
	}
	*to = *from
	return to
}

// Commit reports each range that has been stored to since the last Commit, and empties the journal.
// A range has changed unless all the cells that it lies in are known to hold what they did.
func (j *journal) Commit(report func(r ir.Range, changed bool)) {
	for _, s := range j.saved {
		var run ir.Range
		runChanged := false
		s.eachRun(func(at, n int) {
			next, changed := ir.Range{Addr: s.page.addr + uint64(at), Size: uint64(n)}, s.hasChanged(at&^7)
			if next.Addr == run.End() && changed == runChanged {
				run.Size += next.Size
				return
			}
			if run.Size > 0 {
				report(run, runChanged)
			}
			run, runChanged = next, changed
		})
		if run.Size > 0 {
			report(run, runChanged)
		}
	}
	j.empty()
}

// eachRun calls f with each run of written bytes within a cell.
func (s savedPage) eachRun(f func(at, n int)) {
	for line, written := range &s.page.written {
		for cell := line * 64; written != 0 && cell < line*64+64; cell += 8 {
			for mask := s.page.written.cell(cell); mask != 0; {
				from := bits.TrailingZeros8(mask)
				n := bits.TrailingZeros8(^(mask >> from))
				f(cell+from, n)
				mask &^= (1<<n - 1) << from
			}
		}
	}
}

func (s savedPage) hasChanged(cell int) bool {
	old, now := s.before(), &s.page.contents
	return binary.LittleEndian.Uint64(old.data[cell:]) != binary.LittleEndian.Uint64(now.data[cell:]) ||
		old.originEntry(cell) != now.originEntry(cell) || old.whyUnknown(cell, 8) != Known
}

func (j *journal) undo() {
	for _, s := range j.saved {
		p, old := s.page, s.before()
		s.eachRun(func(at, n int) {
			if copy(p.data[at:at+n], old.data[at:]); old.unknown != nil {
				copy(p.ownMarks()[at:at+n], old.unknown[at:])
			}
		})
		s.restoreOrigins()
	}
	j.empty()
}

// restoreOrigins takes back those of the cells that have been stored to, and of the addresses that reached into them.
// The others may have been set since by Poke.
func (s savedPage) restoreOrigins() {
	p, old := s.page, s.before()
	for cell := 0; p.origins != nil && cell < PageSize; cell += 8 {
		if entry := old.originEntry(cell); p.written.cell(cell) != 0 || entry%8 != 0 {
			p.origins[cell/8] = entry
		}
	}
}

func (j *journal) empty() {
	for _, s := range j.saved {
		s.page.journaled, s.page.written = false, byteSet{}
		if s.old != nil && len(j.spare) < maxSpare {
			j.spare = append(j.spare, s.old)
		}
	}
	clear(j.saved)
	j.saved = j.saved[:0]
}

// Undo takes memory and the stacks back to their last Commit, and drops the output.
func (m *Machine) Undo() {
	m.Memory.undo()
	m.Data.undo()
	m.Floats.undo()
	m.Output = m.Output[:0]
}
