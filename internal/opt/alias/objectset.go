package alias

// ObjectSet is a set of objects, which may hold more than was put in.
type ObjectSet struct {
	bits     [8]uint64 // by object, modulo their number
	shared   bool      // one of them is not private
	anywhere bool      // it holds all that are not private
}

func (r *ObjectSet) add(e *Escapes, object int) {
	if object == NoObject {
		r.anywhere = true
		return
	}
	word, bit := r.place(object)
	r.bits[word], r.shared = r.bits[word]|bit, r.shared || !e.isNonEscaping(object)
}

func (r *ObjectSet) place(object int) (word uint, bit uint64) {
	return uint(object) / 64 % uint(len(r.bits)), 1 << (uint(object) % 64)
}

func (r *ObjectSet) addAll(other *ObjectSet) {
	for i, bits := range other.bits {
		r.bits[i] |= bits
	}
	r.shared, r.anywhere = r.shared || other.shared, r.anywhere || other.anywhere
}

func (r *ObjectSet) MayContain(e *Escapes, object int) bool {
	if object == NoObject {
		return r.anywhere || r.shared
	}
	word, bit := r.place(object)
	return r.bits[word]&bit != 0 || r.anywhere && !e.isNonEscaping(object)
}
