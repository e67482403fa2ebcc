package mir

import (
	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// Block is a basic block of machine code.
type Block struct {
	Source *ir.Block   // nil if it stands on an edge
	Passed []*ir.Value // to the parameters of its only successor
	Cases  []int       // of a Switch: the successor for each of the source's

	Index        int // in CFG.Blocks
	Succs, Preds []*Block
	Loop         *Loop     // the innermost that it is in
	Freq         float64   // how often it runs for each run of the word
	EdgeFreq     []float64 // by successor: how often that edge is taken, once edges have no blocks of their own
	Cold         bool      // every way to it is seldom taken
	Returns      bool      // some path from it leaves the word by returning

	// What selection fills in.
	Params, Args []isa.Reg // those of Source, and of Passed
	Code         []isa.Instr
	Terminator   isa.Instr
	Table        *JumpTable // if the terminator is an isa.JumpTable
}

// JumpTable is the targets of an isa.JumpTable terminator.
type JumpTable struct {
	Symbol  string
	Targets []*Block
}

// At returns b's instruction i, of which the last is its terminator.
func (b *Block) At(i int) *isa.Instr {
	if i == len(b.Code) {
		return &b.Terminator
	}
	return &b.Code[i]
}

// IsDeadEnd reports whether b neither returns nor goes on.
func (b *Block) IsDeadEnd() bool { return len(b.Succs) == 0 && !b.Returns }

// SuccsOf leads CFG.Reach forwards.
func SuccsOf(b *Block) []*Block { return b.Succs }

// PredsOf leads CFG.Reach backwards.
func PredsOf(b *Block) []*Block { return b.Preds }
