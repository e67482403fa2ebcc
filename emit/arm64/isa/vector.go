package isa

import "math/bits"

// Arrangement says how a vector instruction divides its registers into lanes.
// A vector register goes by the Reg of the float in its low half: v8 is D0+8.
type Arrangement uint8

// The arrangements, by the letter for a lane's size and the number of lanes.
const (
	B16 Arrangement = iota
	H8
	S4
	D2
	B8 // the low half alone
)

var arrangements = [...]struct {
	name string
	lane byte
}{B16: {"16b", 'b'}, H8: {"8h", 'h'}, S4: {"4s", 's'}, D2: {"2d", 'd'}, B8: {"8b", 'b'}}

// LanesOf returns the arrangement of a whole register in lanes of so many bytes.
func LanesOf(bytes int) Arrangement { return Arrangement(bits.TrailingZeros(uint(bytes))) }

// Widened returns the arrangement of a whole register in lanes twice as wide as a's.
func (a Arrangement) Widened() Arrangement { return a + 1 }
