package alias

import "math"

// ObjectSet is a set of objects, which may hold more than was put in.
type ObjectSet struct {
	bits     [8]uint64 // by object, modulo their number
	shared   bool      // an address that is not followed may reach one of them
	anywhere bool      // it holds all that such an address may reach
}

func (s *ObjectSet) add(e *Escapes, object int) {
	if object == NoObject || object == AnyObject {
		for i := 0; object == AnyObject && i < len(s.bits); i++ {
			s.bits[i] = math.MaxUint64
		}
		s.anywhere = true
		return
	}
	index, bit := s.place(object)
	s.bits[index], s.shared = s.bits[index]|bit, s.shared || e.reaches(NoObject, object)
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

// MayContain reports whether s may hold what a Location's Object stands for.
func (s *ObjectSet) MayContain(e *Escapes, object int) bool {
	switch object {
	case NoObject:
		return s.anywhere || s.shared
	case AnyObject:
		return *s != ObjectSet{}
	}
	index, bit := s.place(object)
	return s.bits[index]&bit != 0 || s.anywhere && e.reaches(NoObject, object)
}
