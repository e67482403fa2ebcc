package gas

import (
	"iter"
	"math"

	"forthc/ir"
)

// The data image is what start-up copies into the program's memory. It is cut
// into aligned lines, of which those that are all zeros are left out. A record
// is a run of adjacent lines, or one line and how often it repeats; start.s in
// the runtime has the format.
const (
	lineSize   = 32
	headerSize = 16
	minRepeat  = 4 // fewer equal lines do not pay for a record
)

// imageLine is a line of memory.
type imageLine struct {
	addr  uint64
	data  [lineSize]byte
	token *ir.Object // whose record it starts, so that its first cell is the address of code
}

// cursor reads the lines that are not all zeros, straight from the program. A copy of it looks ahead.
type cursor struct {
	imageLine
	segments []ir.Segment
	tokens   []*ir.Object
}

// noLine is the address of a cursor that has passed the last line.
const noLine = math.MaxUint64

// seek moves to the first line at addr or after it.
func (c *cursor) seek(addr uint64) {
	for ; ; addr = c.addr + lineSize {
		for len(c.segments) > 0 && c.segments[0].Addr+uint64(len(c.segments[0].Data)) <= addr {
			c.segments = c.segments[1:]
		}
		c.imageLine = imageLine{addr: noLine}
		if len(c.segments) > 0 {
			c.addr = max(addr, c.segments[0].Addr&^(lineSize-1))
		}
		if len(c.tokens) > 0 && c.tokens[0].Addr <= c.addr {
			c.addr, c.token, c.tokens = c.tokens[0].Addr, c.tokens[0], c.tokens[1:]
		}
		if c.fill(); c.addr == noLine || c.token != nil || c.data != [lineSize]byte{} {
			return
		}
	}
}

func (c *cursor) fill() {
	for _, s := range c.segments {
		switch {
		case s.Addr >= c.addr+lineSize:
			return
		case s.Addr >= c.addr:
			copy(c.data[s.Addr-c.addr:], s.Data)
		case c.addr-s.Addr < uint64(len(s.Data)):
			copy(c.data[:], s.Data[c.addr-s.Addr:])
		}
	}
}

// next moves on by a line, and reports whether that is adjacent.
func (c *cursor) next() bool {
	after := c.addr + lineSize
	c.seek(after)
	return c.addr == after
}

// record is a record of the image.
type record struct {
	first         cursor
	count, stride uint32
}

// stored returns how many lines follow r's header.
func (r *record) stored() uint32 {
	if r.stride == 0 {
		return 1
	}
	return r.count
}

func (r *record) lines(yield func(*imageLine) bool) {
	c := r.first
	for n := r.stored(); n > 0 && yield(&c.imageLine); n-- {
		c.next()
	}
}

// records yields the records of p's image, by address.
func records(p *ir.Program) iter.Seq[*record] {
	return func(yield func(*record) bool) {
		c := cursor{segments: p.Segments, tokens: p.Tokens}
		var open record // of lines that differ
		flush := func() bool {
			done := open
			open.count = 0
			return done.count == 0 || yield(&done)
		}
		for c.seek(0); c.addr != noLine; {
			first, alike := c, uint32(1)
			for c.next() && c.data == first.data && c.token == nil && first.token == nil {
				alike++
			}
			continues := first.addr == open.first.addr+uint64(open.count)*lineSize
			switch {
			case (alike >= minRepeat || !continues) && !flush():
				return
			case alike >= minRepeat:
				if !yield(&record{first: first, count: alike}) {
					return
				}
			case open.count == 0:
				open = record{first, alike, lineSize}
			default:
				open.count += alike
			}
		}
		flush()
	}
}
