package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
)

// The most instructions that are copied to save a jump.
const (
	maxCopiedInLoop = 10
	maxCopied       = 3
)

// duplicateTails replaces each jump to a short block with a copy of that block. So
// a loop tests at its bottom, and each case of an interpreter has its own dispatch.
func duplicateTails(f *function) {
	for range 2 { // a copied branch may leave a jump to copy in its turn
		dropUnreachable(f)
		separateJumps(f)
		for _, b := range f.blocks {
			appendTails(b)
		}
	}
}

// separateJumps gives a block of its own to the jump after each branch that cannot fall through.
func separateJumps(f *function) {
	blocks := make([]*block, 0, len(f.blocks))
	for _, b := range f.blocks {
		blocks = append(blocks, b)
		if !b.end.Is(isa.Branches) || b.succs[0].index == b.index+1 || b.succs[1].index == b.index+1 {
			continue
		}
		rarer := 0
		if b.odds[1] < b.odds[0] {
			rarer = 1
		}
		to := b.succs[rarer]
		jump := &block{end: isa.Instr{Op: isa.B, Site: b.end.Site}, succs: []*block{to}, loop: to.loop, cold: b.cold}
		b.succs = slices.Clone(b.succs)
		b.succs[rarer], blocks = jump, append(blocks, jump)
	}
	f.blocks = blocks
	f.renumber()
}

// appendTails copies to the end of b the blocks that it jumps to, while there is room.
func appendTails(b *block) {
	room := maxCopied
	switch {
	case b.end.Op != isa.B:
	case b.cold || b.succs[0].cold:
		room = 0
	case b.succs[0].loop != nil:
		room = maxCopiedInLoop
	}
	for b.end.Op == isa.B && b.succs[0].index != b.index+1 {
		tail := b.succs[0]
		if room -= len(tail.code); room < 0 || tail == b || len(tail.code) == 0 && tail.end.Op == isa.B {
			break
		}
		b.code = append(b.code, tail.code...)
		b.end, b.succs, b.odds, b.table = tail.end, tail.succs, tail.odds, tail.table
	}
}
