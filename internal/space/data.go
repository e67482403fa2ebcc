package space

import "forthc/ir"

// Slack lies on both sides of an object's body and belongs to it, so that
// an address just outside the body does not lie in a neighbour.
const Slack = 16

// dataSpace is the state of an area that HERE can be in. Its last object is open: it reaches to the end of the area.
type dataSpace struct {
	// Written is the end of what has been stored in the open object, which may be above HERE.
	Written uint64
	// Scratched says that code which the build has not run may have written anywhere above HERE.
	Scratched bool

	reserved uint64 // start-up code may have used the open object this far, so the next one starts above
	released uint64 // objects that have ended were stored to this far
	heads    map[*ir.Object]*ir.Object
	acts     bool // the open object has a behaviour of its own
}

// Touch notes that start-up code may have used a data space up to end.
func (a *Area) Touch(end uint64) { a.Touched, a.reserved = max(a.Touched, end), max(a.reserved, end) }

// TouchWritten notes that start-up code may have used all that has been stored so far, in objects that have ended too.
func (a *Area) TouchWritten() {
	a.Touch(a.Written)
	a.Touched = max(a.Touched, a.released)
}

// Open closes the open object at here, and starts another. It returns nil if a has no room.
func (a *Area) Open(name string, kind ir.ObjectKind, here uint64) *ir.Object {
	start := a.Addr
	if len(a.Objects) > 0 {
		last := a.Last()
		here = max(here, a.reserved, last.Body)
		if last.Name == "" && here == last.Body && a.heads[last] == nil && !a.Scratched {
			last.Name, last.Kind = name, kind
			return last
		}
		if here > a.End()-4*Slack {
			return nil
		}
		start = (here + 2*Slack - 1) &^ (Slack - 1)
		last.Mark = last.Name != "" && here == last.Body && !a.acts && !a.Scratched
		a.resize(last, start)
	}
	a.Next, a.acts = a.End(), false
	return a.newObject(name, kind, ir.Range{Addr: start, Size: a.End() - start}, start+Slack)
}

// NoteAction notes that DOES> has given o a behaviour.
func (a *Area) NoteAction(o *ir.Object) { a.acts = a.acts || o == a.Last() }

// Fix gives the open object's body a size. What is allotted next follows it directly, in an object of its own: its tail.
func (a *Area) Fix(size uint64) (tail *ir.Object) {
	head := a.Last()
	head.Size = head.Body + size - head.Addr
	tail = a.newObject("", ir.CreatedObject, ir.Range{Addr: head.End(), Size: a.End() - head.End()}, head.End())
	if a.heads == nil {
		a.heads = map[*ir.Object]*ir.Object{}
	}
	a.heads[tail] = head
	return tail
}

// Head returns the object whose tail is open, or nil.
func (a *Area) Head() *ir.Object { return a.heads[a.Last()] }

// Join makes an object that has a tail cover that too, from now on. It reports whether the object has grown.
func (a *Area) Join(head *ir.Object) bool {
	for _, o := range ir.Overlapping(a.Objects, ir.Range{Addr: head.End(), Size: 1}) {
		if a.heads[o] == head {
			head.Size = o.End() - head.Addr
			return true
		}
	}
	return false
}

// resize moves the end of o, and that of a head which covers it.
func (a *Area) resize(o *ir.Object, end uint64) {
	if head := a.heads[o]; head != nil && head.End() > o.Addr {
		head.Size = end - head.Addr
	}
	o.Size = end - o.Addr
}

// Retreat ends the objects that lie wholly above here, and opens the one that it falls in.
// It returns those whose ranges no longer hold as they did.
func (a *Area) Retreat(here uint64) (changed []*ir.Object) {
	if here >= a.Last().Addr {
		return nil
	}
	// No more than this of the open object can have been laid.
	a.resize(a.Last(), min(max(a.Written, a.Touched, a.Last().Body)+Slack, a.End()))
	for here < a.Last().Addr {
		changed, a.Objects = append(changed, a.Last()), a.Objects[:len(a.Objects)-1]
		a.space.ended[changed[len(changed)-1]] = true
	}
	open := a.Last()
	if a.Touched > here {
		a.space.former[open] = a.space.Extent(open)
	}
	a.resize(open, a.End())
	a.released = max(a.released, a.Written)
	a.Written, a.reserved, a.acts = here, here, true
	if head := a.heads[open]; head != nil {
		changed = append(changed, head)
	}
	return append(changed, open)
}

// HasEnded reports whether HERE has gone back below o. Newer objects may lie over it.
func (s *Space) HasEnded(o *ir.Object) bool { return s.ended[o] }

// Extent returns all the memory that start-up code may have used as o's. It may overlap newer objects.
func (s *Space) Extent(o *ir.Object) ir.Range { return o.Hull(s.former[o]) }
