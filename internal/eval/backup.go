package eval

import "forthc/ir"

// backup has what memory was when it began, wherever that has been stored to or forgotten since. Unlike the journal,
// it outlasts a Commit. It leaves out a watched page.
type backup struct {
	pages   map[*page]*backedUp
	order   []*page
	shadows int
}

type backedUp struct {
	contents
	touched byteSet
}

// BeginBackup starts a backup. They nest.
func (m *Memory) BeginBackup() {
	m.backups = append(m.backups, &backup{pages: map[*page]*backedUp{}, shadows: len(m.shadows)})
}

// backUp notes that n bytes of p are about to change.
func (j *journal) backUp(p *page, at, n int) {
	for i := 0; i < len(j.backups) && !p.watched; i++ {
		b := j.backups[i]
		if b.pages[p] == nil {
			b.pages[p], b.order = &backedUp{contents: contents{p.data, copyInto(nil, p.unknown), copyInto(nil, p.origins)}}, append(b.order, p)
		}
		b.pages[p].touched.add(at, n)
	}
}

// DropBackup ends the newest backup.
func (m *Memory) DropBackup() { m.backups = m.backups[:len(m.backups)-1] }

// RestoreBackup ends the newest backup by taking memory back to it, and calls restored with each page that this changes.
// The journal must be empty. It reports whether it can: a large range that has become unknown stays so, and then all does.
func (m *Memory) RestoreBackup(restored func(ir.Range)) bool {
	b := m.backups[len(m.backups)-1]
	if m.DropBackup(); len(m.shadows) != b.shadows {
		return false
	}
	for _, p := range b.order {
		old := b.pages[p]
		for cell := 0; cell < PageSize; cell += 8 {
			if old.touched.cell(cell) != 0 || old.originEntry(cell)%8 != 0 {
				p.restore(&old.contents, cell)
			}
		}
		p.floor, p.version = Known, p.version+1
		restored(ir.Range{Addr: p.addr, Size: PageSize})
	}
	return true
}

// restore gives an aligned cell what it has in old.
func (p *page) restore(old *contents, cell int) {
	if copy(p.data[cell:cell+8], old.data[cell:]); old.unknown != nil {
		copy(p.ownMarks()[cell:cell+8], old.unknown[cell:])
	} else {
		p.learn(cell, 8)
	}
	if p.origins != nil {
		p.origins[cell/8] = old.originEntry(cell)
	}
}
