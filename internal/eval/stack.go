package eval

import (
	"slices"

	"forthc/ir"
)

// MaxStackItems is the depth that each stack may reach at build time.
const MaxStackItems = 1 << 20

// Stack is the data stack, or the float stack with its items as bits.
//
// Code may work only above the floor, which lies over the topmost item that is
// unknown. The stack remembers the items that were touched since Commit.
type Stack struct {
	items []ir.Item
	depth int

	holes  []hole     // the unknown items, deepest first
	bottom WhyUnknown // not Known if an unknown number of items lies under these

	low   int       // no item under this one has been touched
	saved []ir.Item // what the touched items were, topmost first

	machine   *Machine
	underflow int64
}

type hole struct {
	index int
	why   WhyUnknown
}

// Len returns the number of items that s keeps track of.
func (s *Stack) Len() int { return s.depth }

// Push puts a number on top.
func (s *Stack) Push(x uint64) { s.PushItem(ir.Number(x)) }

// Pop takes the top item, for code that only looks at it.
func (s *Stack) Pop() uint64 { return s.PopItem().Bits }

// PushItem puts x on top.
func (s *Stack) PushItem(x ir.Item) {
	s.reserve(1)
	s.items[s.depth] = x
	s.depth++
}

// PopItem takes the top item.
func (s *Stack) PopItem() ir.Item {
	s.require(1)
	s.depth--
	return s.items[s.depth]
}

// Known returns the known items above the floor, deepest first.
func (s *Stack) Known() []ir.Item { return s.items[s.floor():s.depth] }

// From returns the items from the given depth up. Unknown ones are zeros.
func (s *Stack) From(depth int) []ir.Item { return s.items[depth:s.depth] }

// WhyUnknown answers for the topmost unknown item among the top n, or returns Known.
func (s *Stack) WhyUnknown(n int) WhyUnknown {
	switch {
	case s.depth-n >= s.floor():
		return Known
	case len(s.holes) > 0:
		return s.holes[len(s.holes)-1].why
	}
	return s.bottom
}

// Forget replaces the top in items with out unknown ones.
func (s *Stack) Forget(in, out int, why WhyUnknown) {
	if in > s.depth && s.bottom == Known {
		s.bottom = why
	}
	s.Replace(in, slices.Repeat([]Slot{{Why: why}}, out))
}

// Slot is an item, if it is known.
type Slot struct {
	ir.Item
	Why WhyUnknown
}

// Top returns the top n items, deepest first. It must keep track of that many.
func (s *Stack) Top(n int) []Slot {
	slots := make([]Slot, n)
	for i, x := range s.From(s.depth - n) {
		slots[i].Item = x
	}
	for i := len(s.holes) - 1; i >= 0 && s.holes[i].index >= s.depth-n; i-- {
		slots[s.holes[i].index-s.depth+n].Why = s.holes[i].why
	}
	return slots
}

// Bottom returns why the number of items under those that s keeps track of is unknown, or Known if there are none.
func (s *Stack) Bottom() WhyUnknown { return s.bottom }

// Replace puts some slots in the place of the top n items. It cannot be undone.
func (s *Stack) Replace(n int, slots []Slot) {
	s.depth = max(s.depth-n, 0)
	for len(s.holes) > 0 && s.holes[len(s.holes)-1].index >= s.depth {
		s.holes = s.holes[:len(s.holes)-1]
	}
	for _, slot := range slots {
		if slot.Why != Known {
			s.holes = append(s.holes, hole{s.depth, slot.Why})
		}
		s.PushItem(slot.Item)
	}
	s.low, s.saved = s.depth, s.saved[:0]
}

// Reset makes s hold some slots, over a bottom.
func (s *Stack) Reset(slots []Slot, bottom WhyUnknown) {
	s.Replace(s.depth, slots)
	s.bottom = bottom
}

// ForgetAll makes every item unknown, and the depth too.
func (s *Stack) ForgetAll(why WhyUnknown) { s.Reset(nil, why) }

// Commit returns how many items, from the bottom, are as they were at the last Commit.
func (s *Stack) Commit() (unchanged int) {
	unchanged = s.low
	for i := len(s.saved) - 1; i >= 0 && unchanged < s.depth && s.items[unchanged] == s.saved[i]; i-- {
		unchanged++
	}
	s.low, s.saved = s.depth, s.saved[:0]
	return unchanged
}

// Before returns the items from the given depth up, as they were at the last Commit.
func (s *Stack) Before(depth int) []ir.Item {
	before := append([]ir.Item(nil), s.items[min(depth, s.low):s.low]...)
	for i := len(s.saved) - 1 - max(depth-s.low, 0); i >= 0; i-- {
		before = append(before, s.saved[i])
	}
	return before
}

func (s *Stack) undo() {
	s.depth = s.low + copy(s.items[s.low:], s.Before(s.low))
	s.low, s.saved = s.depth, s.saved[:0]
}

func (s *Stack) floor() int {
	if len(s.holes) == 0 {
		return 0
	}
	return s.holes[len(s.holes)-1].index + 1
}

// require makes the top n items ready to be read or replaced.
func (s *Stack) require(n int) {
	if s.depth-n >= s.low {
		return
	}
	if why := s.WhyUnknown(n); why != Known {
		s.machine.Need(why, "a value that is known only at run time")
	}
	if n > s.depth {
		s.machine.Throw(s.underflow)
	}
	for s.low > s.depth-n {
		s.low--
		s.saved = append(s.saved, s.items[s.low])
	}
}

// reserve makes room for n more items.
func (s *Stack) reserve(n int) {
	if s.depth+n <= len(s.items) {
		return
	}
	if s.depth >= MaxStackItems {
		s.machine.Exceed("stack overflow: a stack holds %d items at build time", MaxStackItems)
	}
	s.items = append(s.items, make([]ir.Item, len(s.items)+256)...)
}

// size does what DEPTH does.
func (s *Stack) size() uint64 {
	if s.bottom != Known {
		s.machine.Need(s.bottom, "the depth of the stack, which is known only at run time")
	}
	return uint64(s.depth)
}

// top returns the top n+1 items, for PICK and ROLL.
func (s *Stack) top(n uint64) []ir.Item {
	count := int(min(n, 4*MaxStackItems)) + 1
	s.require(count)
	return s.items[s.depth-count : s.depth]
}

// resize restores the depth that CATCH saved.
func (s *Stack) resize(depth int) {
	s.require(max(s.depth-depth, 0))
	s.depth = depth
}
