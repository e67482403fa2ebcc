package dispatch

import (
	"sort"

	"forthc/ir"
)

// object is what may be stored in an ir.Object. It is followed for as long as
// only whole, aligned cells are read and written, through addresses known to be its own.
type object struct {
	*ir.Object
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
	maxInitial = 1 << 15 // cells that an object may start with, and still be followed
)

// literal returns the value of an item that is written in code or in the image.
func (pt *pointsTo) literal(x ir.Item) value {
	switch o := x.Origin; {
	case o == nil:
		return number(int64(x.Bits))
	case pt.callable[x.Token()], pt.mode == predicting && x.Token() != nil:
		return value{tokens: []uint64{x.Bits}}
	case o.Kind == ir.TokenObject, o.Mark, !o.Contains(x.Bits):
		pt.escaped.AddAddress(x)
		return anything
	}
	return value{pointers: []pointer{{pt.object(x.Origin), exactly(int64(x.Bits))}}}
}

func (pt *pointsTo) object(o *ir.Object) *object {
	if pt.objects[o] == nil {
		pt.objects[o] = &object{Object: o}
	}
	return pt.objects[o]
}

// noteEscaped is told of each object that escapes. Any number may then be its address, and it may hold anything that has escaped.
func (pt *pointsTo) noteEscaped(escaped *ir.Object) {
	if pt.mode == predicting {
		return
	}
	if pt.program.Runs(escaped) {
		pt.escapeWord(escaped.Word)
	}
	if o := pt.objects[escaped]; o != nil {
		for _, s := range o.stores {
			pt.escape(s.value)
		}
		pt.enqueue(o.loads...)
	}
}

// isLost reports whether the contents of o are no longer followed.
func (pt *pointsTo) isLost(o *object) bool { return pt.mode != predicting && pt.escaped.Has(o.Object) }

// load returns what a constraint's address may hold. A small number is no address, so it gives nothing.
func (pt *pointsTo) load(c *constraint) value {
	addr := c.a.value
	var v value
	if addr.anyEscaped || len(addr.tokens) > 0 {
		pt.escape(addr)
		if v = anything; pt.mode != predicting {
			return v
		}
	}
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
		pt.escaped.Add(o.Object)
	}
	if pt.isLost(o) {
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

// initial returns what o holds at some aligned places when the program starts.
func (pt *pointsTo) initial(o *object, at congruence) value {
	places := []uint64{uint64(at.residue)}
	var v value
	if at.stride != 0 {
		places, v = pt.usedCells(o), number(0)
	}
	if len(places) > maxInitial {
		pt.escaped.Add(o.Object)
		return anything
	}
	for _, addr := range places {
		if !at.intersects(exactly(int64(addr))) {
			continue
		}
		x, whole := pt.program.Initial(addr, 8)
		if !whole {
			pt.escaped.Add(o.Object)
			return anything
		}
		v = pt.join(v, pt.literal(x))
	}
	return v
}

// usedCells returns the aligned places in o that the image may make other than zero, but not many more than maxInitial.
func (pt *pointsTo) usedCells(o *object) (places []uint64) {
	segments := pt.program.Segments
	for _, s := range segments[sort.Search(len(segments), func(i int) bool { return segments[i].Range().End() > o.Addr }):] {
		part := s.Range().Intersect(o.Range)
		if part.Size == 0 {
			break
		}
		for addr := part.Addr &^ 7; addr < part.End() && len(places) <= maxInitial; addr += 8 {
			places = append(places, addr)
		}
	}
	return places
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
		pt.escaped.Add(o.Object)
	}
	if pt.isLost(o) || len(o.stores) > maxFields {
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
