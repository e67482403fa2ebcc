package graph

// Set keeps its members in the order that they were added, so that it can be
// its own worklist. The zero Set is empty.
type Set[T comparable] struct {
	members []T
	has     map[T]bool
}

// Add reports whether x is new.
func (s *Set[T]) Add(x T) bool {
	if s.has[x] {
		return false
	}
	if s.has == nil {
		s.has = map[T]bool{}
	}
	s.has[x], s.members = true, append(s.members, x)
	return true
}

// Has reports whether x is a member.
func (s *Set[T]) Has(x T) bool { return s.has[x] }

// Len returns the number of members.
func (s *Set[T]) Len() int { return len(s.members) }

// Members returns the members so far, oldest first. The caller must not change the slice.
func (s *Set[T]) Members() []T { return s.members }

// Truncate removes all but the n oldest members.
func (s *Set[T]) Truncate(n int) {
	for _, x := range s.members[n:] {
		delete(s.has, x)
	}
	s.members = s.members[:n]
}
