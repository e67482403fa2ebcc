package maywrite

import "math/bits"

// idSet is an immutable set of small numbers: a trie of a fixed depth. A union shares all that it can
// with its operands, so a word's set costs only what the word adds to those of its callees. The nil set is empty.
type idSet struct {
	children [fanOut]*idSet
	leaf     uint64
	visited  [passes]uint32 // when each pass last went through all of it
}

const (
	fanOutBits = 3
	fanOut     = 1 << fanOutBits
	leafBits   = 6
	height     = 7
	passes     = 8
)

// shift returns how many bits of a number the nodes at a height stand for. Leaves have the height 0.
func shift(h int) int { return leafBits + h*fanOutBits }

func (s *idSet) with(id int) *idSet {
	one := &idSet{leaf: 1 << (id % (1 << leafBits))}
	for h := range height {
		parent := &idSet{}
		parent.children[id>>shift(h)%fanOut], one = one, parent
	}
	return s.union(one)
}

func (s *idSet) has(id int) bool {
	for h := height - 1; h >= 0 && s != nil; h-- {
		s = s.children[id>>shift(h)%fanOut]
	}
	return s != nil && s.leaf>>(id%(1<<leafBits))&1 != 0
}

func (s *idSet) union(t *idSet) *idSet {
	switch {
	case s == nil:
		return t
	case t == nil || s == t:
		return s
	}
	both := idSet{leaf: s.leaf | t.leaf}
	for i := range both.children {
		both.children[i] = s.children[i].union(t.children[i])
	}
	for _, same := range [...]*idSet{s, t} {
		if same.leaf == both.leaf && same.children == both.children {
			return same
		}
	}
	fresh := both
	return &fresh
}

// visitor goes through sets, and passes over the parts that it has been through since their members were last renewed.
type visitor struct {
	now      uint32
	renewed  [height + 1][]uint32 // by height and place: the last time that a number under such a node was
	everyone uint32               // the last time that all were
}

// renew has id visited again by every pass.
func (v *visitor) renew(id int) {
	v.now++
	for h := range v.renewed {
		for id>>shift(h) >= len(v.renewed[h]) {
			v.renewed[h] = append(v.renewed[h], 0)
		}
		v.renewed[h][id>>shift(h)] = v.now
	}
}

func (v *visitor) renewAll() {
	v.now++
	v.everyone = v.now
}

// visit calls f with the members of s that are new to a pass, and may call it with others.
func (v *visitor) visit(s *idSet, pass int, f func(id int)) {
	v.now++
	v.descend(s, height, 0, pass, v.now, f)
}

func (v *visitor) descend(s *idSet, h, place, pass int, now uint32, f func(id int)) {
	if s == nil || s.visited[pass] > v.everyone && (place >= len(v.renewed[h]) || s.visited[pass] > v.renewed[h][place]) {
		return
	}
	s.visited[pass] = now
	for rest := s.leaf; rest != 0; rest &= rest - 1 {
		f(place<<leafBits + bits.TrailingZeros64(rest))
	}
	for i := 0; h > 0 && i < fanOut; i++ {
		v.descend(s.children[i], h-1, place*fanOut+i, pass, now, f)
	}
}
