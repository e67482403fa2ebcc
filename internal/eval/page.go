package eval

import (
	"slices"

	"forthc/internal/space"
	"forthc/ir"
)

// PageSize is the unit in which a Memory grows.
const PageSize = space.PageSize

// page is a part of a Memory.
type page struct {
	addr uint64
	contents
	floor   WhyUnknown // no byte is known better than this
	version uint64     // it changes whenever the program may have changed the page

	watched   bool
	unaligned bool // an address that is not aligned has lain in it, wholly or partly
	journaled bool
	written   byteSet // since Commit
}

// contents is what the journal saves of a page.
type contents struct {
	data    [PageSize]byte
	unknown *[PageSize]WhyUnknown // nil if all is known
	origins *space.Origins        // they stay where bytes become unknown, which may still hold what they held
}

func (p *page) view() (*[PageSize]byte, *space.Origins) { return &p.data, p.origins }

// byteSet has a bit for each byte of a page.
type byteSet [PageSize / 64]uint64

func (s *byteSet) add(at, n int) {
	for n > 0 {
		count := min(n, 64-at%64)
		s[at/64] |= (1<<count - 1) << (at % 64)
		at, n = at+count, n-count
	}
}

// cell returns a bit for each byte of the aligned cell at an offset.
func (s *byteSet) cell(at int) uint8 { return uint8(s[at/64] >> (at % 64)) }

func (p *page) holds(addr uint64) bool { return p != nil && addr-p.addr < PageSize }

func (c *contents) whyUnknown(at, n int) WhyUnknown {
	if c.unknown == nil || n == 0 {
		return Known
	}
	return slices.Max(c.unknown[at : at+n])
}

// originEntry returns what the table of origins has for the aligned cell at an offset.
func (c *contents) originEntry(at int) uint32 {
	if c.origins == nil {
		return 0
	}
	return c.origins[at/8]
}

// uniform has, for each reason, the marks that all pages share whose every byte is unknown for it.
var uniform = func() (marks [Volatile + 1][PageSize]WhyUnknown) {
	for why := range marks {
		for i := range marks[why] {
			marks[why][i] = WhyUnknown(why)
		}
	}
	return marks
}()

func (c *contents) isUniform() bool { return c.unknown == &uniform[c.unknown[0]] }

// ownMarks returns c.unknown, which it first makes c's own to change.
func (c *contents) ownMarks() *[PageSize]WhyUnknown {
	if c.unknown == nil {
		c.unknown = new([PageSize]WhyUnknown)
	} else if c.isUniform() {
		c.unknown = copyInto(nil, c.unknown)
	}
	return c.unknown
}

func (p *page) forget(r ir.Range, why WhyUnknown) {
	from, to := space.Clip(r, p.addr)
	if from == to || why <= p.floor {
		return
	}
	if to-from == PageSize && (p.unknown == nil || p.isUniform()) {
		p.unknown = &uniform[max(why, p.whyUnknown(0, 1))]
	} else {
		marks := p.ownMarks()
		for i := from; i < to; i++ {
			marks[i] = max(marks[i], why)
		}
	}
	if p.version++; to-from == PageSize {
		p.floor = why
	}
}

func (p *page) learn(at, n int) {
	if p.unknown != nil {
		clear(p.ownMarks()[at : at+n])
		p.floor = Known
	}
}
