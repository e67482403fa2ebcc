package alias

// ObjectSet is a set of objects, which may hold more than was put in.
type ObjectSet struct {
	bits     [8]uint64 // by object, modulo their number
	shared   bool      // one of them has escaped
	anywhere bool      // it holds all that have escaped
}

func (s *ObjectSet) add(e *Escapes, object int) {
	if object == NoObject {
		s.anywhere = true
		return
	}
	index, bit := s.place(object)
	s.bits[index], s.shared = s.bits[index]|bit, s.shared || !e.isNonEscaping(object)
}

func (s *ObjectSet) place(object int) (index uint, bit uint64) {
	return uint(object) / 64 % uint(len(s.bits)), 1 << (uint(object) % 64)
}

func (s *ObjectSet) addAll(other *ObjectSet) {
	for i, bits := range other.bits {
		s.bits[i] |= bits
	}
	s.shared, s.anywhere = s.shared || other.shared, s.anywhere || other.anywhere
}

// MayContain reports whether s may hold an object, or for NoObject any that has escaped.
func (s *ObjectSet) MayContain(e *Escapes, object int) bool {
	if object == NoObject {
		return s.anywhere || s.shared
	}
	index, bit := s.place(object)
	return s.bits[index]&bit != 0 || s.anywhere && !e.isNonEscaping(object)
}
