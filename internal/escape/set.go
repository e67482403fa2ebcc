package escape

import (
	"iter"

	"forthc/internal/graph"
	"forthc/ir"
)

// Memory is a program's objects, and the addresses that they hold.
type Memory interface {
	// ObjectsIn returns the objects that overlap r.
	ObjectsIn(r ir.Range) []*ir.Object
	// AddressesIn yields the addresses that lie wholly or partly in r, each after its place.
	AddressesIn(r ir.Range) iter.Seq2[uint64, ir.Item]
}

// Set is a growing set of escaped objects. It is its own worklist, so adding to it costs only what is new.
type Set struct {
	memory  Memory
	members graph.Set[*ir.Object]
	visited int
	marks   []*ir.Object // those that have been added, of which two bracket what lies between them
}

// NewSet returns an empty set of m's objects.
func NewSet(m Memory) *Set { return &Set{memory: m} }

// Has reports whether o is in s.
func (s *Set) Has(o *ir.Object) bool { return s.members.Has(o) }

// Members returns the objects, oldest first.
func (s *Set) Members() []*ir.Object { return s.members.Members() }

// Add adds o.
func (s *Set) Add(o *ir.Object) {
	if !s.members.Add(o) || !o.Mark {
		return
	}
	// The distance between two marks may be taken where their addresses are not followed.
	if s.marks = append(s.marks, o); len(s.marks) > 1 {
		s.AddRange(Span(s.marks[len(s.marks)-2], o))
	}
}

// AddRange adds the objects that overlap r.
func (s *Set) AddRange(r ir.Range) {
	if r.Size > 0 {
		for _, o := range s.memory.ObjectsIn(r) {
			s.Add(o)
		}
	}
}

// AddAddress adds x's origin if it has one, and any other object that x lies in.
func (s *Set) AddAddress(x ir.Item) {
	if x.Origin == nil {
		return
	}
	if s.Add(x.Origin); !x.Origin.Contains(x.Bits) {
		s.AddRange(ir.Range{Addr: x.Bits, Size: 1})
	}
}

// AddContents adds what the addresses in r lead to.
func (s *Set) AddContents(r ir.Range) {
	var last *ir.Object
	for _, x := range s.memory.AddressesIn(r) {
		if x.Origin != last || !last.Contains(x.Bits) {
			s.AddAddress(x)
		}
		last = x.Origin
	}
}

// AddEffects adds the objects that some code lets escape.
func (s *Set) AddEffects(e *Effects) {
	for _, o := range e.Escaped {
		s.Add(o)
	}
	for _, r := range e.Spans {
		s.AddRange(r)
	}
}

// Visit calls f with each member that it has not been called with yet, those that it adds included.
func (s *Set) Visit(f func(*ir.Object)) {
	for s.visited < s.members.Len() {
		s.visited++
		f(s.members.Members()[s.visited-1])
	}
}

// Close adds all that the members' contents lead to. If f is not nil, it is called with each new member.
func (s *Set) Close(f func(*ir.Object)) {
	s.Visit(func(o *ir.Object) {
		if s.AddContents(o.Range); f != nil {
			f(o)
		}
	})
}

// Truncate takes s back to when it had n members.
func (s *Set) Truncate(n int) {
	s.members.Truncate(n)
	s.visited = min(s.visited, n)
	for len(s.marks) > 0 && !s.Has(s.marks[len(s.marks)-1]) {
		s.marks = s.marks[:len(s.marks)-1]
	}
}
