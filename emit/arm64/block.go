package arm64

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// block is a basic block of machine code.
type block struct {
	source *ir.Block   // nil if it stands on an edge
	passed []*ir.Value // to the parameters of its only successor
	cases  []int       // of a Switch: the successor for each of the source's

	index        int // in function.blocks
	succs, preds []*block
	loop         *loop     // the innermost that it is in
	freq         float64   // how often it runs for each run of the word
	odds         []float64 // by successor: how often that edge is taken, once edges have no blocks of their own
	cold         bool      // every way to it is seldom taken
	returns      bool      // some path from it leaves the word by returning

	params, args []isa.Reg
	code         []isa.Instr
	end          isa.Instr
	table        *jumpTable
}

// jumpTable is the targets of an isa.JumpTable terminator.
type jumpTable struct {
	symbol  string
	targets []*block
}

// at returns b's instruction i, of which the last is its end.
func (b *block) at(i int) *isa.Instr {
	if i == len(b.code) {
		return &b.end
	}
	return &b.code[i]
}

// isDeadEnd reports whether b neither returns nor goes on.
func (b *block) isDeadEnd() bool { return len(b.succs) == 0 && !b.returns }

func succsOf(b *block) []*block { return b.succs }

func predsOf(b *block) []*block { return b.preds }
