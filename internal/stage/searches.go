package stage

import (
	"maps"
	"path"
	"slices"
	"sort"

	"forthc/internal/interp"
	"forthc/ir"
)

// searches is what the source has asked of the dictionary since the first use of the run-time interpreter. The executable gets
// it as a table, in which each use looks up the names that it has defined: see runtime/forth/interpreter/assumptions.fs.
// A question is known by a hash. Two that share one can only make a check fail.
type searches struct {
	serials []int           // for each use, that of the newest definition before it
	keys    map[uint64]span // the uses that could have changed the answer
}

// span is a range of uses, which count from 1.
type span struct{ first, last int }

func (s *searches) count() int { return len(s.serials) }

// add counts a use, and returns its number.
func (s *searches) add(in *interp.Interp) int {
	if s.keys == nil {
		s.keys = map[uint64]span{}
	}
	s.serials = append(s.serials, in.Dict.Serial())
	return s.count()
}

// assume notes a question whose answer is a definition with some serial number, or 0 for none.
func (s *searches) assume(key uint64, serial int) {
	first := sort.SearchInts(s.serials, serial) + 1
	if old, ok := s.keys[key]; first <= s.count() {
		if ok {
			first = min(first, old.first)
		}
		s.keys[key] = span{first, s.count()}
	}
}

func (s *searches) note(search interp.Search) {
	s.assume(hashName(search.Name)+search.List, serialOf(search.Found))
}

func (s *searches) noteFile(in *interp.Interp, name string) {
	s.assume(hashName([]byte(path.Base(name)))+in.Dict.Constant(ir.LibFileKey), 0)
}

// noteEntry notes that e, which may be nil, is the entry word. One that is not chosen runs only if nothing refers to it.
func (s *searches) noteEntry(in *interp.Interp, name string, e *interp.Entry, unchosen bool) {
	if s.count() == 0 {
		return
	}
	if s.note(interp.Search{Name: []byte(name), Found: e}); e != nil && unchosen && !e.Referred {
		s.assume(in.Dict.Constant(ir.LibMainKey), e.Serial)
	}
}

func serialOf(e *interp.Entry) int {
	if e == nil {
		return 0
	}
	return e.Serial
}

// hashName is HASH-NAME of the run-time dictionary.
func hashName(name []byte) (hash uint64) {
	for _, c := range name {
		hash = (hash + uint64(c|32)) * 0x9e3779b97f4a7c15
	}
	return hash
}

// export gives the executable the table.
func (s *searches) export(in *interp.Interp) {
	var cells []ir.Item
	for _, key := range slices.Sorted(maps.Keys(s.keys)) {
		cells = append(cells, ir.Number(key), ir.Number(uint64(s.keys[key].last<<32|s.keys[key].first)))
	}
	if cells != nil {
		in.Alloc.Preset(in.Dict.Builtin(ir.LibAssumed).Body(), ir.Number(uint64(len(s.keys))), in.Alloc.Table(cells...))
	}
}
