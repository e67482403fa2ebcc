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
	exposed bool // wild addresses may reach it, so what it holds is wild
	stores  []field
	initial map[lattice]value
	loads   []*rule
	loaded  map[*rule]bool
}

// field is what has been stored at some places of an object.
type field struct {
	at lattice
	value
}

const (
	maxFields  = 64
	maxInitial = 1 << 18 // bytes that an object may start with, and still be followed
)

// literal returns the value of a number that is written in code or in the image.
func (f *flow) literal(n int64) value {
	if n < ir.TokenBase || n >= ir.HeapEnd {
		return number(n)
	}
	if xt := record(n); xt != 0 {
		token := value{tokens: []uint64{xt}}
		if f.callable[uint64(n)] {
			return token
		}
		f.escape(token)
	}
	found := f.program.ObjectAt(uint64(n))
	if found == nil {
		return number(n)
	}
	return value{pointers: []pointer{{f.object(found), exactly(n)}}}
}

func (f *flow) object(o *ir.Object) *object {
	if f.objects[o] == nil {
		f.objects[o] = &object{Range: o.Range}
	}
	return f.objects[o]
}

// exposeImage lets escape what the image holds outside the objects and records that are followed.
func (f *flow) exposeImage() {
	from := uint64(ir.TextBase)
	for i := range f.program.Objects {
		o := &f.program.Objects[i]
		f.exposeRange(ir.Range{Addr: from, Size: o.Addr - from})
		if from = o.End(); o.Exposed {
			f.exposeObject(f.object(o))
		}
	}
	f.exposeRange(ir.Range{Addr: from, Size: ir.HeapEnd - min(from, ir.HeapEnd)})
}

func (f *flow) exposeRange(r ir.Range) {
	for _, n := range f.cells(r) {
		f.escape(f.literal(n))
	}
}

func (f *flow) exposeObject(o *object) {
	if o.exposed {
		return
	}
	o.exposed = true
	f.exposeRange(o.Range)
	for _, s := range o.stores {
		f.escape(s.value)
	}
	f.enqueue(o.loads...)
}

// cells yields the cell at each byte of r that the image may make other than zero.
func (f *flow) cells(r ir.Range) iter.Seq2[uint64, int64] {
	return func(yield func(uint64, int64) bool) {
		segments := f.program.Segments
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
					n = f.program.Initial(addr, 8)
				}
				if !yield(addr, int64(n)) {
					return
				}
			}
		}
	}
}

// load returns what a rule's address may hold. A small number is no address, so it gives nothing.
func (f *flow) load(r *rule) value {
	addr := r.a.value
	if addr.wild || len(addr.tokens) > 0 {
		f.escape(addr)
		return anything
	}
	var v value
	for _, p := range addr.pointers {
		o := p.object
		if o.loaded == nil {
			o.loaded, o.initial = map[*rule]bool{}, map[lattice]value{}
		}
		if !o.loaded[r] {
			o.loaded[r], o.loads = true, append(o.loads, r)
		}
		v = f.join(v, f.read(o, p.at))
	}
	return v
}

// read returns what o may hold at some places.
func (f *flow) read(o *object, at lattice) value {
	if !at.aligned() {
		f.exposeObject(o)
	}
	if o.exposed {
		return anything
	}
	v, ok := o.initial[at]
	if !ok {
		v = f.initial(o, at)
		o.initial[at] = v
	}
	for _, s := range o.stores {
		if s.at.meets(at) {
			v = f.join(v, s.value)
		}
	}
	return v
}

func (f *flow) initial(o *object, at lattice) value {
	if at.stride == 0 {
		return f.literal(int64(f.program.Initial(uint64(at.rest), 8)))
	}
	v, size := number(0), 0
	for addr, n := range f.cells(o.Range) {
		if size++; size > maxInitial {
			f.exposeObject(o)
			return anything
		}
		if n != 0 && at.meets(exactly(int64(addr))) {
			v = f.join(v, f.literal(n))
		}
	}
	return v
}

func (f *flow) store(v, addr value) {
	if addr.wild || len(addr.tokens) > 0 {
		f.escape(addr)
		f.escape(v)
	}
	for _, p := range addr.pointers {
		f.write(p.object, p.at, v)
	}
}

// erase stores zeros from addr on.
func (f *flow) erase(addr value) {
	f.escape(value{tokens: addr.tokens})
	for _, p := range addr.pointers {
		f.write(p.object, lattice{stride: 8}, number(0))
	}
}

func (f *flow) write(o *object, at lattice, v value) {
	if !at.aligned() || len(o.stores) > maxFields {
		f.exposeObject(o)
	}
	if o.exposed {
		f.escape(v)
		return
	}
	i := 0
	for i < len(o.stores) && o.stores[i].at != at {
		i++
	}
	if i == len(o.stores) {
		o.stores = append(o.stores, field{at: at})
	}
	if v = f.join(o.stores[i].value, v); !v.equal(o.stores[i].value) {
		o.stores[i].value = v
		f.enqueue(o.loads...)
	}
}
