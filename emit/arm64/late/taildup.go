package late

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
)

// The most instructions that are copied to save a jump.
const (
	maxCopiedInLoop = 10
	maxCopied       = 3
)

// duplicateTails replaces each jump to a short block with a copy of that block. So
// a loop tests at its bottom, and each case of an interpreter has its own dispatch.
func duplicateTails(f *mir.Function) {
	for range 2 { // a copied branch may leave a jump to copy in its turn
		dropUnreachable(f)
		separateJumps(f)
		for _, b := range f.Blocks {
			appendTails(b)
		}
	}
}

// separateJumps gives a block of its own to the jump after each branch that cannot fall through.
func separateJumps(f *mir.Function) {
	blocks := make([]*mir.Block, 0, len(f.Blocks))
	for _, b := range f.Blocks {
		blocks = append(blocks, b)
		if !b.Terminator.Is(isa.Branches) || b.Succs[0].Index == b.Index+1 || b.Succs[1].Index == b.Index+1 {
			continue
		}
		rarer := 0
		if b.EdgeFreq[1] < b.EdgeFreq[0] {
			rarer = 1
		}
		to := b.Succs[rarer]
		jump := &mir.Block{Terminator: isa.Instr{Op: isa.B, Site: b.Terminator.Site}, Succs: []*mir.Block{to}, Loop: to.Loop, Cold: b.Cold}
		b.Succs = slices.Clone(b.Succs)
		b.Succs[rarer], blocks = jump, append(blocks, jump)
	}
	f.Blocks = blocks
	f.Renumber()
}

// appendTails copies to the end of b the blocks that it jumps to, while there is room.
func appendTails(b *mir.Block) {
	room := maxCopied
	switch {
	case b.Terminator.Op != isa.B:
	case b.Cold || b.Succs[0].Cold:
		room = 0
	case b.Succs[0].Loop != nil:
		room = maxCopiedInLoop
	}
	for b.Terminator.Op == isa.B && b.Succs[0].Index != b.Index+1 {
		tail := b.Succs[0]
		if room -= len(tail.Code); room < 0 || tail == b || len(tail.Code) == 0 && tail.Terminator.Op == isa.B {
			break
		}
		b.Code = append(b.Code, tail.Code...)
		b.Terminator, b.Succs, b.EdgeFreq, b.Table = tail.Terminator, tail.Succs, tail.EdgeFreq, tail.Table
	}
}
