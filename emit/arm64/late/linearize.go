package late

import (
	"strconv"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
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
	f       *mir.Function
	lines   []mir.Line
	state   frameState
	labels  []string // by block, for those that are jumped to
	offsets []int    // by block: a bound on the instructions before it
	tables  graph.Set[*mir.JumpTable]
}

// linearize turns f's blocks, in their order, into its lines and jump tables.
// It expands each terminator, leaves out the jumps that fall through, and
// relaxes the branches and loads of literals that may not reach.
func linearize(f *mir.Function, frames []frameState) {
	l := &linearizer{f: f, labels: make([]string, len(f.Blocks)), offsets: []int{0}}
	for i, b := range f.Blocks {
		l.offsets = append(l.offsets, l.offsets[i]+maxLength(b))
	}
	l.nameBlocks()
	l.lines = make([]mir.Line, 0, l.offsets[len(f.Blocks)])
	for i, b := range f.Blocks {
		if l.labels[i] != "" {
			l.lines = append(l.lines, mir.LabelLine(l.labels[i]))
		}
		l.state = frames[i]
		for _, in := range b.Code {
			l.add(in)
		}
		l.terminator(b)
	}
	f.Lines = l.lines
}

// maxLength returns the most instructions that b turns into.
func maxLength(b *mir.Block) int {
	n := len(b.Code) + maxTerminator
	for i := range b.Code {
		if b.Code[i].Op == isa.LdrLiteral {
			n++
		}
	}
	return n
}

// nameBlocks labels the blocks that are reached other than by falling through.
func (l *linearizer) nameBlocks() {
	jumpedTo := make([]bool, len(l.f.Blocks))
	for _, b := range l.f.Blocks {
		for _, s := range b.Succs {
			jumpedTo[s.Index] = jumpedTo[s.Index] || s.Index != b.Index+1 || b.Table != nil
		}
	}
	count := 0
	for i := range l.f.Blocks {
		if jumpedTo[i] {
			count++
			l.labels[i] = ".L" + l.f.Symbol + "." + strconv.Itoa(count)
		}
	}
}

func (l *linearizer) add(in isa.Instr) {
	if in.Op == isa.LdrLiteral && l.offsets[len(l.f.Blocks)]+2*len(l.f.Pool) >= branchReach {
		l.add(isa.Instr{Op: isa.Adrp, D: in.E, Symbol: in.Symbol, Site: in.Site})
		in.Op, in.A = isa.Ldr, in.E
	}
	l.lines = append(l.lines, mir.Line{Instr: in, LinkSaved: l.state.machine != 0, Frame: int(l.state.locals)})
	l.state.apply(&in)
}

func (l *linearizer) terminator(b *mir.Block) {
	switch in := b.Terminator; in.Op {
	case isa.B:
		l.jump(b, b.Succs[0])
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
		l.add(isa.Instr{Op: isa.Bl, Symbol: mir.ThrowSymbol, Site: in.Site})
	case isa.NoReturn:
	case isa.Ret, isa.Udf:
		l.add(in)
	default:
		taken, other := b.Succs[0], b.Succs[1]
		if taken.Index == b.Index+1 || other.Index != b.Index+1 && b.EdgeFreq[1] > b.EdgeFreq[0] {
			in.Invert()
			taken, other = other, taken
		}
		l.branch(in, b, taken)
		l.jump(b, other)
	}
}

func (l *linearizer) jump(from, to *mir.Block) {
	if to.Index != from.Index+1 {
		l.add(isa.Instr{Op: isa.B, Symbol: l.labels[to.Index], Site: from.Terminator.Site})
	}
}

// branch adds a conditional branch, or its opposite over a jump if the target may be out of reach.
func (l *linearizer) branch(in isa.Instr, from, to *mir.Block) {
	reach := branchReach
	if in.Op == isa.Tbz || in.Op == isa.Tbnz {
		reach = bitBranchReach
	}
	distance := l.offsets[to.Index] - l.offsets[from.Index+1]
	if in.Symbol = l.labels[to.Index]; max(distance, -distance) < reach-2*maxTerminator {
		l.add(in)
		return
	}
	jump := isa.Instr{Op: isa.B, Symbol: in.Symbol, Site: in.Site}
	in.Invert()
	in.Symbol = l.f.NewLabel("near")
	l.add(in)
	l.add(jump)
	l.lines = append(l.lines, mir.LabelLine(in.Symbol))
}

// jumpThroughTable jumps through a table of 32-bit addresses: all code lies below ir.TokenBase.
func (l *linearizer) jumpThroughTable(b *mir.Block) {
	in, targets := b.Terminator, b.Table.Targets
	if in.Cond != isa.Always {
		l.branch(isa.Instr{Op: isa.Bcond, Cond: in.Cond, Site: in.Site}, b, targets[len(targets)-1])
	}
	l.add(isa.Instr{Op: isa.Ldrw, D: isa.X16, A: in.B, B: in.A, ShiftBy: 2, Site: in.Site})
	l.add(isa.Instr{Op: isa.Br, A: isa.X16, Site: in.Site})
	if l.tables.Add(b.Table) { // copies of a block share its table
		labels := make([]string, len(targets))
		for i, t := range targets {
			labels[i] = l.labels[t.Index]
		}
		l.f.Tables = append(l.f.Tables, mir.AddressTable{Symbol: b.Table.Symbol, Labels: labels})
	}
}
