package space

import "iter"

// PageSize is the unit in which memory is kept at build time.
const PageSize = 4096

// Origins has the origins of the addresses that start in one page. Addresses do not overlap,
// so at most one starts in each aligned cell. An entry holds the object's ID, and under that
// the address's offset in the cell. A nil table is empty.
type Origins [PageSize / 8]uint32

// Aligned returns the ID of the origin of the address at an aligned offset, or 0. No address in the page may be unaligned.
func (t *Origins) Aligned(at uint64) int { return int(t[at/8] >> 3) }

// Set notes that an address starts at an offset, in place of any other in its cell. An ID of 0 stands for none.
func (t *Origins) Set(at, id int) {
	if t[at/8] = uint32(id<<3 | at%8); id == 0 {
		t[at/8] = 0
	}
}

// In yields the offset and the origin's ID of each address that starts from one offset to before another.
func (t *Origins) In(from, to int) iter.Seq2[int, int] {
	return func(yield func(at, id int) bool) {
		for cell := from / 8; t != nil && cell*8 < to; cell++ {
			if at := cell*8 + int(t[cell]%8); t[cell] != 0 && from <= at && at < to && !yield(at, int(t[cell]>>3)) {
				return
			}
		}
	}
}
