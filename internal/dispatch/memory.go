package dispatch

import (
	"encoding/binary"
	"iter"
	"sort"

	"forthc/ir"
)

// object is what may be stored in an ir.Object. It is followed for as long as
// only whole, aligned cells are read and written, through addresses known to be its own.
type object struct {
	ir.Range
	escaped bool // any number may be its address, and it may hold anything that has escaped
	stores  []field
	initial map[congruence]value
	loads   []*constraint
	loaded  map[*constraint]bool
}

// field is what has been stored at some places of an object.
type field struct {
	at congruence
	value
}

const (
	maxFields  = 64
	maxInitial = 1 << 18 // bytes that an object may start with, and still be followed
)

// literal returns the value of a number that is written in code or in the image.
func (pt *pointsTo) literal(n int64) value {
	if n < ir.TokenBase || n >= ir.HeapEnd {
		return number(n)
	}
	if xt := record(n); xt != 0 {
		token := value{tokens: []uint64{xt}}
		if pt.callable[uint64(n)] {
			return token
		}
		pt.escape(token)
	}
	found := pt.program.ObjectAt(uint64(n))
	if found == nil {
		return number(n)
	}
	return value{pointers: []pointer{{pt.object(found), exactly(n)}}}
}

func (pt *pointsTo) object(o *ir.Object) *object {
	if pt.objects[o] == nil {
		pt.objects[o] = &object{Range: o.Range}
	}
	return pt.objects[o]
}

// escapeImage lets escape what the image holds outside the objects and records that are followed.
func (pt *pointsTo) escapeImage() {
	from := uint64(ir.TextBase)
	for i := range pt.program.Objects {
		o := &pt.program.Objects[i]
		pt.escapeRange(ir.Range{Addr: from, Size: o.Addr - from})
		if from = o.End(); o.Exposed {
			pt.escapeObject(pt.object(o))
		}
	}
	pt.escapeRange(ir.Range{Addr: from, Size: ir.HeapEnd - min(from, ir.HeapEnd)})
}

func (pt *pointsTo) escapeRange(r ir.Range) {
	for _, n := range pt.cells(r) {
		pt.escape(pt.literal(n))
	}
}

func (pt *pointsTo) escapeObject(o *object) {
	if o.escaped {
		return
	}
	o.escaped = true
	pt.escapeRange(o.Range)
	for _, s := range o.stores {
		pt.escape(s.value)
	}
	pt.enqueue(o.loads...)
}

// cells yields the cell at each byte of r that the image may make other than zero.
func (pt *pointsTo) cells(r ir.Range) iter.Seq2[uint64, int64] {
	return func(yield func(uint64, int64) bool) {
		segments := pt.program.Segments
		first := sort.Search(len(segments), func(i int) bool { return segments[i].Addr+uint64(len(segments[i].Data)) > r.Addr })
		for _, s := range segments[first:] {
			if s.Addr >= r.End() {
				return
			}
			end := s.Addr + uint64(len(s.Data))
			for addr := max(s.Addr-7, r.Addr); addr < min(end, r.End()); addr++ {
				var n uint64
				if addr >= s.Addr && addr+8 <= end {
					n = binary.LittleEndian.Uint64(s.Data[addr-s.Addr:])
				} else {
					n = pt.program.Initial(addr, 8)
				}
				if !yield(addr, int64(n)) {
					return
				}
			}
		}
	}
}

// load returns what a constraint's address may hold. A small number is no address, so it gives nothing.
func (pt *pointsTo) load(c *constraint) value {
	addr := c.a.value
	if addr.anyEscaped || len(addr.tokens) > 0 {
		pt.escape(addr)
		return anything
	}
	var v value
	for _, p := range addr.pointers {
		o := p.object
		if o.loaded == nil {
			o.loaded, o.initial = map[*constraint]bool{}, map[congruence]value{}
		}
		if !o.loaded[c] {
			o.loaded[c], o.loads = true, append(o.loads, c)
		}
		v = pt.join(v, pt.read(o, p.at))
	}
	return v
}

// read returns what o may hold at some places.
func (pt *pointsTo) read(o *object, at congruence) value {
	if !at.aligned() {
		pt.escapeObject(o)
	}
	if o.escaped {
		return anything
	}
	v, ok := o.initial[at]
	if !ok {
		v = pt.initial(o, at)
		o.initial[at] = v
	}
	for _, s := range o.stores {
		if s.at.intersects(at) {
			v = pt.join(v, s.value)
		}
	}
	return v
}

func (pt *pointsTo) initial(o *object, at congruence) value {
	if at.stride == 0 {
		return pt.literal(int64(pt.program.Initial(uint64(at.residue), 8)))
	}
	v, size := number(0), 0
	for addr, n := range pt.cells(o.Range) {
		if size++; size > maxInitial {
			pt.escapeObject(o)
			return anything
		}
		if n != 0 && at.intersects(exactly(int64(addr))) {
			v = pt.join(v, pt.literal(n))
		}
	}
	return v
}

func (pt *pointsTo) store(v, addr value) {
	if addr.anyEscaped || len(addr.tokens) > 0 {
		pt.escape(addr)
		pt.escape(v)
	}
	for _, p := range addr.pointers {
		pt.write(p.object, p.at, v)
	}
}

// erase stores zeros from addr on.
func (pt *pointsTo) erase(addr value) {
	pt.escape(value{tokens: addr.tokens})
	for _, p := range addr.pointers {
		pt.write(p.object, congruence{stride: 8}, number(0))
	}
}

func (pt *pointsTo) write(o *object, at congruence, v value) {
	if !at.aligned() || len(o.stores) > maxFields {
		pt.escapeObject(o)
	}
	if o.escaped {
		pt.escape(v)
		return
	}
	i := 0
	for i < len(o.stores) && o.stores[i].at != at {
		i++
	}
	if i == len(o.stores) {
		o.stores = append(o.stores, field{at: at})
	}
	if v = pt.join(o.stores[i].value, v); !v.equal(o.stores[i].value) {
		o.stores[i].value = v
		pt.enqueue(o.loads...)
	}
}
