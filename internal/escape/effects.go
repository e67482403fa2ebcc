package escape

import (
	"slices"

	"forthc/ir"
)

// Effects is what some code does with the objects that it names or is given.
// What its Callees do with the objects that they name themselves is left out.
type Effects struct {
	Accesses []Access
	Escaped  []*ir.Object
	Spans    []ir.Range   // the objects in these escape too
	Lent     []*ir.Object // they are accessed by code that cannot tell which object it has
	Callees  []*ir.Func
	Tokens   []*ir.Object // the literal tokens that it runs, which have a Target

	WritesEscaped bool // it may write any object that has escaped
	Executes      bool // it may run any token that has escaped
}

// Access is a read or a write through an address that is followed.
type Access struct {
	Object *ir.Object
	Range  ir.Range // empty if it may be anywhere in the object
	Writes bool
	Stores *ir.Value // the literal that it puts in a cell, if it does
}

// summary is the Effects of a function, and what a caller needs to add those on its arguments.
type summary struct {
	Effects
	params      [ir.MaxRegisterItems]paramUse
	results     []origin
	differences [][2]origin // subtractions that involve parameters, which may or may not be addresses
}

// paramUse is what a function does with the object that a parameter points into.
type paramUse struct {
	read, written extent
	escapes       bool
}

// extent is the offsets from an address that are accessed.
type extent struct {
	from, to int64
	anywhere bool
}

const (
	maxDifferences = 16
	maxExtent      = 1 << 32
)

var anywhere = extent{anywhere: true}

func (e extent) isEmpty() bool { return !e.anywhere && e.from == e.to }

func (e extent) hull(other extent) extent {
	switch {
	case e.isEmpty():
		return other
	case e.anywhere || other.anywhere || max(other.to, -other.from) > maxExtent:
		return anywhere
	}
	return extent{from: min(e.from, other.from), to: max(e.to, other.to)}
}

// escape notes that x goes where it is not followed.
func (s *summary) escape(x origin) {
	s.Escaped = append(s.Escaped, x.objects...)
	for i := range x.eachParam() {
		s.params[i].escapes = true
	}
}

// checkBounds notes that a constant offset has taken x out of its object, if it has. Any object at r may be meant.
func (s *summary) checkBounds(o *ir.Object, r ir.Range) {
	if !o.Covers(r) {
		s.Escaped, s.Spans = append(s.Escaped, o), append(s.Spans, r)
	}
}

// access notes a read or a write around x. It is direct unless a callee makes it.
func (s *summary) access(x origin, at extent, a Access, direct bool) {
	if at.isEmpty() {
		return
	}
	if !x.exact || at.anywhere {
		at, s.WritesEscaped = anywhere, s.WritesEscaped || a.Writes
	} else {
		at.from, at.to = at.from+int64(x.offset), at.to+int64(x.offset)
		a.Range = ir.Range{Addr: uint64(at.from), Size: uint64(at.to - at.from)}
	}
	for _, a.Object = range x.objects {
		if s.Accesses = append(s.Accesses, a); !at.anywhere {
			s.checkBounds(a.Object, a.Range)
		}
	}
	if !direct || x.sole() == nil {
		s.Lent = append(s.Lent, x.objects...)
	}
	for i := range x.eachParam() {
		if use := &s.params[i]; a.Writes {
			use.written = use.written.hull(at)
		} else {
			use.read = use.read.hull(at)
		}
	}
}

// subtract notes x-y. If y is an address in another object than x, the result is a number that leads from one to the other.
func (s *summary) subtract(x, y origin) {
	if x, y = cancel(x, y); !y.isFollowed() {
		return
	}
	pair := [2]origin{x.inexact(), y.inexact()}
	known := func(p [2]origin) bool { return p[0].equal(pair[0]) && p[1].equal(pair[1]) }
	switch {
	case slices.ContainsFunc(s.differences, known):
	case x.params|y.params != 0 && len(s.differences) < maxDifferences:
		s.differences = append(s.differences, pair)
	default:
		s.escape(x)
		s.escape(y)
		for _, a := range x.objects {
			for _, b := range y.objects {
				s.Spans = append(s.Spans, Span(a, b))
			}
		}
	}
}

// call adds what a callee does with its arguments.
func (s *summary) call(callee *summary, args []origin) {
	for i, arg := range args {
		use := callee.params[i]
		s.access(arg, use.read, Access{}, false)
		s.access(arg, use.written, Access{Writes: true}, false)
		if use.escapes {
			s.escape(arg)
		}
	}
	for _, d := range callee.differences {
		s.subtract(s.substitute(d[0], args), s.substitute(d[1], args))
	}
}

// callAndLose adds a call whose results are not followed.
func (s *summary) callAndLose(callee *summary, args []origin) {
	s.call(callee, args)
	for _, result := range callee.results {
		result = s.substitute(result, args)
		if s.escape(result); result.exact && result.sole() != nil {
			s.checkBounds(result.sole(), ir.Range{Addr: result.offset, Size: 1})
		}
	}
}
