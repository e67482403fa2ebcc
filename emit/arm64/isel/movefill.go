package isel

import (
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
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

// isShort reports whether a MOVE or FILL of count bytes is done in line.
func isShort(f *mir.Function, count *ir.Value) bool {
	return f.Program.Optimize && count.Op == ir.Const && uint64(count.Const) <= maxInlineBytes
}

// selectMove loads all the bytes of a short MOVE before it stores any, so the ranges may overlap.
func selectMove(b *builder, v *ir.Value) {
	if !isShort(b.f, v.Args[2]) {
		callRuntime(b, v)
		return
	}
	size, offsets := pieces(v.Args[2].Const)
	loaded := make([]isa.Reg, len(offsets))
	for i, offset := range offsets {
		loaded[i] = b.temporary(isa.Instr{Op: loadOps[size], A: b.reg(v.Args[0]), Imm: offset})
	}
	for i, offset := range offsets {
		b.emit(isa.Instr{Op: storeOps[size], C: loaded[i], A: b.reg(v.Args[1]), Imm: offset})
	}
}

func selectFill(b *builder, v *ir.Value) {
	if !isShort(b.f, v.Args[1]) || v.Args[2].Op != ir.Const {
		callRuntime(b, v)
		return
	}
	pattern := isa.ZR
	if char := v.Args[2].Const & 0xff; char != 0 {
		pattern = b.number(char * 0x0101010101010101)
	}
	size, offsets := pieces(v.Args[1].Const)
	for _, offset := range offsets {
		b.emit(isa.Instr{Op: storeOps[size], C: pattern, A: b.reg(v.Args[0]), Imm: offset})
	}
}
