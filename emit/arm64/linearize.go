package arm64

import (
	"strconv"

	"forthc/emit/arm64/isa"
	"forthc/internal/graph"
	"forthc/ir"
)

// How many instructions away a branch, or the load of a literal, can reach.
const (
	bitBranchReach = 1 << 13
	branchReach    = 1 << 18

	// maxTerminator is the most instructions that a terminator turns into.
	maxTerminator = 4
)

// linearizer turns placed blocks into the lines of a routine.
type linearizer struct {
	f       *function
	lines   []line
	state   frameState
	labels  []string // by block, for those that are jumped to
	offsets []int    // by block: a bound on the instructions before it
	tables  graph.Set[*jumpTable]
}

// linearize turns f's blocks, in their order, into its lines and jump tables.
// It expands each terminator, leaves out the jumps that fall through, and
// relaxes the branches and loads of literals that may not reach.
func linearize(f *function, frames []frameState) {
	l := &linearizer{f: f, labels: make([]string, len(f.blocks)), offsets: []int{0}}
	for i, b := range f.blocks {
		l.offsets = append(l.offsets, l.offsets[i]+maxLength(b))
	}
	l.nameBlocks()
	l.lines = make([]line, 0, l.offsets[len(f.blocks)])
	for i, b := range f.blocks {
		if l.labels[i] != "" {
			l.lines = append(l.lines, labelLine(l.labels[i]))
		}
		l.state = frames[i]
		for _, in := range b.code {
			l.add(in)
		}
		l.terminator(b)
	}
	f.lines = l.lines
}

// maxLength returns the most instructions that b turns into.
func maxLength(b *block) int {
	n := len(b.code) + maxTerminator
	for i := range b.code {
		if b.code[i].Op == isa.LdrLiteral {
			n++
		}
	}
	return n
}

// nameBlocks labels the blocks that are reached other than by falling through.
func (l *linearizer) nameBlocks() {
	jumpedTo := make([]bool, len(l.f.blocks))
	for _, b := range l.f.blocks {
		for _, s := range b.succs {
			jumpedTo[s.index] = jumpedTo[s.index] || s.index != b.index+1 || b.table != nil
		}
	}
	count := 0
	for i := range l.f.blocks {
		if jumpedTo[i] {
			count++
			l.labels[i] = ".L" + l.f.symbol + "." + strconv.Itoa(count)
		}
	}
}

func (l *linearizer) add(in isa.Instr) {
	if in.Op == isa.LdrLiteral && l.offsets[len(l.f.blocks)]+2*len(l.f.pool) >= branchReach {
		l.add(isa.Instr{Op: isa.Adrp, D: in.E, Symbol: in.Symbol, Site: in.Site})
		in.Op, in.A = isa.Ldr, in.E
	}
	l.lines = append(l.lines, line{Instr: in, linkSaved: l.state.machine != 0, frame: int(l.state.locals)})
	l.state.apply(&in)
}

func (l *linearizer) terminator(b *block) {
	switch in := b.end; in.Op {
	case isa.B:
		l.jump(b, b.succs[0])
	case isa.JumpTable:
		l.jumpThroughTable(b)
	case isa.TailCall:
		l.add(isa.Instr{Op: isa.B, Symbol: in.Symbol, Site: in.Site})
	case isa.TailExecute:
		l.add(isa.Instr{Op: isa.Ldr, D: isa.X16, A: isa.X0, Imm: ir.TokenCode, Site: in.Site})
		l.add(isa.Instr{Op: isa.Br, A: isa.X16, Site: in.Site})
	case isa.Throw:
		if l.state.machine == 0 {
			l.add(isa.Instr{Op: isa.Mov, D: isa.X1, B: isa.LR, Site: in.Site})
		}
		l.add(isa.Instr{Op: isa.Bl, Symbol: throwSymbol, Site: in.Site})
	case isa.NoReturn:
	case isa.Ret, isa.Udf:
		l.add(in)
	default:
		taken, other := b.succs[0], b.succs[1]
		if taken.index == b.index+1 || other.index != b.index+1 && b.odds[1] > b.odds[0] {
			in.Invert()
			taken, other = other, taken
		}
		l.branch(in, b, taken)
		l.jump(b, other)
	}
}

func (l *linearizer) jump(from, to *block) {
	if to.index != from.index+1 {
		l.add(isa.Instr{Op: isa.B, Symbol: l.labels[to.index], Site: from.end.Site})
	}
}

// branch adds a conditional branch, or its opposite over a jump if the target may be out of reach.
func (l *linearizer) branch(in isa.Instr, from, to *block) {
	reach := branchReach
	if in.Op == isa.Tbz || in.Op == isa.Tbnz {
		reach = bitBranchReach
	}
	distance := l.offsets[to.index] - l.offsets[from.index+1]
	if in.Symbol = l.labels[to.index]; max(distance, -distance) < reach-2*maxTerminator {
		l.add(in)
		return
	}
	jump := isa.Instr{Op: isa.B, Symbol: in.Symbol, Site: in.Site}
	in.Invert()
	in.Symbol = l.f.newLabel("near")
	l.add(in)
	l.add(jump)
	l.lines = append(l.lines, labelLine(in.Symbol))
}

// jumpThroughTable jumps through a table of 32-bit addresses: all code lies below ir.TokenBase.
func (l *linearizer) jumpThroughTable(b *block) {
	in, targets := b.end, b.table.targets
	if in.Cond != isa.Always {
		l.branch(isa.Instr{Op: isa.Bcond, Cond: in.Cond, Site: in.Site}, b, targets[len(targets)-1])
	}
	l.add(isa.Instr{Op: isa.Ldrw, D: isa.X16, A: in.B, B: in.A, ShiftBy: 2, Site: in.Site})
	l.add(isa.Instr{Op: isa.Br, A: isa.X16, Site: in.Site})
	if l.tables.Add(b.table) { // copies of a block share its table
		labels := make([]string, len(targets))
		for i, t := range targets {
			labels[i] = l.labels[t.index]
		}
		l.f.tables = append(l.f.tables, addressTable{b.table.symbol, labels})
	}
}
