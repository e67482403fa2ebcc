package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// maxInlineBytes is the longest MOVE or FILL that is done in line.
const maxInlineBytes = 64

// pieces returns the size and the offsets of the fewest accesses that cover n
// bytes. The last may overlap the one before it.
func pieces(n int64) (size int64, offsets []int64) {
	for size = 8; size > n && size > 1; {
		size /= 2
	}
	for offset := int64(0); offset < n; offset += size {
		offsets = append(offsets, min(offset, n-size))
	}
	return size, offsets
}

func (s *selector) isShort(count *ir.Value) bool {
	return s.opts.Optimize && count.Op == ir.Const && uint64(count.Const) <= maxInlineBytes
}

// move loads all the bytes of a short MOVE before it stores any, so the ranges may overlap.
func (s *selector) move(v *ir.Value) {
	if !s.isShort(v.Args[2]) {
		s.callRuntime(v)
		return
	}
	size, offsets := pieces(v.Args[2].Const)
	loaded := make([]isa.Reg, len(offsets))
	for i, offset := range offsets {
		loaded[i] = s.temporary(isa.Instr{Op: loadOps[size], A: s.reg(v.Args[0]), Imm: offset})
	}
	for i, offset := range offsets {
		s.emit(isa.Instr{Op: storeOps[size], C: loaded[i], A: s.reg(v.Args[1]), Imm: offset})
	}
}

func (s *selector) fill(v *ir.Value) {
	if !s.isShort(v.Args[1]) || v.Args[2].Op != ir.Const {
		s.callRuntime(v)
		return
	}
	pattern := isa.ZR
	if char := v.Args[2].Const & 0xff; char != 0 {
		pattern = s.number(char * 0x0101010101010101)
	}
	size, offsets := pieces(v.Args[1].Const)
	for _, offset := range offsets {
		s.emit(isa.Instr{Op: storeOps[size], C: pattern, A: s.reg(v.Args[0]), Imm: offset})
	}
}
