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

	// maxEnding is the most instructions that the end of a block turns into.
	maxEnding = 4
)

// assembler turns laid-out blocks into the lines of a routine.
type assembler struct {
	*function
	lines   []line
	state   frameState
	labels  []string // by block, for those that are jumped to
	offsets []int    // by block: a bound on the instructions before it
	tables  graph.Set[*jumpTable]
}

func (f *function) assemble() ([]line, error) {
	states, err := f.frameStates()
	if err != nil {
		return nil, err
	}
	a := &assembler{function: f, labels: make([]string, len(f.blocks)), offsets: []int{0}}
	for i, b := range f.blocks {
		a.offsets = append(a.offsets, a.offsets[i]+maxLength(b))
	}
	a.nameBlocks()
	a.lines = make([]line, 0, a.offsets[len(f.blocks)])
	for i, b := range f.blocks {
		if a.labels[i] != "" {
			a.lines = append(a.lines, labelLine(a.labels[i]))
		}
		a.state = states[i]
		for _, in := range b.code {
			a.add(in)
		}
		a.ending(b)
	}
	return a.lines, nil
}

// maxLength returns the most instructions that b turns into.
func maxLength(b *block) int {
	n := len(b.code) + maxEnding
	for i := range b.code {
		if b.code[i].Op == isa.LdrLiteral {
			n++
		}
	}
	return n
}

// nameBlocks labels the blocks that are reached other than by falling through.
func (a *assembler) nameBlocks() {
	jumpedTo := make([]bool, len(a.blocks))
	for _, b := range a.blocks {
		for _, s := range b.succs {
			jumpedTo[s.index] = jumpedTo[s.index] || s.index != b.index+1 || b.table != nil
		}
	}
	count := 0
	for i := range a.blocks {
		if jumpedTo[i] {
			count++
			a.labels[i] = ".L" + a.symbol + "." + strconv.Itoa(count)
		}
	}
}

func (a *assembler) add(in isa.Instr) {
	if in.Op == isa.LdrLiteral && a.offsets[len(a.blocks)]+2*len(a.routine.pool) >= branchReach {
		a.add(isa.Instr{Op: isa.Adrp, D: in.E, Symbol: in.Symbol, Site: in.Site})
		in.Op, in.A = isa.Ldr, in.E
	}
	a.lines = append(a.lines, line{Instr: in, linkSaved: a.state.machine != 0, frame: int(a.state.locals)})
	a.state.apply(&in)
}

func (a *assembler) ending(b *block) {
	switch in := b.end; in.Op {
	case isa.B:
		a.jump(b, b.succs[0])
	case isa.JumpTable:
		a.dispatch(b)
	case isa.TailCall:
		a.add(isa.Instr{Op: isa.B, Symbol: in.Symbol, Site: in.Site})
	case isa.TailExecute:
		a.add(isa.Instr{Op: isa.Ldr, D: isa.X16, A: isa.X0, Imm: ir.TokenCode, Site: in.Site})
		a.add(isa.Instr{Op: isa.Br, A: isa.X16, Site: in.Site})
	case isa.Throw:
		if a.state.machine == 0 {
			a.add(isa.Instr{Op: isa.Mov, D: isa.X1, B: isa.LR, Site: in.Site})
		}
		a.add(isa.Instr{Op: isa.Bl, Symbol: throwSymbol, Site: in.Site})
	case isa.NoReturn:
	case isa.Ret, isa.Udf:
		a.add(in)
	default:
		taken, other := b.succs[0], b.succs[1]
		if taken.index == b.index+1 || other.index != b.index+1 && b.odds[1] > b.odds[0] {
			in.Invert()
			taken, other = other, taken
		}
		a.branch(in, b, taken)
		a.jump(b, other)
	}
}

func (a *assembler) jump(from, to *block) {
	if to.index != from.index+1 {
		a.add(isa.Instr{Op: isa.B, Symbol: a.labels[to.index], Site: from.end.Site})
	}
}

// branch adds a conditional branch, or its opposite over a jump if the target may be out of reach.
func (a *assembler) branch(in isa.Instr, from, to *block) {
	reach := branchReach
	if in.Op == isa.Tbz || in.Op == isa.Tbnz {
		reach = bitBranchReach
	}
	distance := a.offsets[to.index] - a.offsets[from.index+1]
	if in.Symbol = a.labels[to.index]; max(distance, -distance) < reach-2*maxEnding {
		a.add(in)
		return
	}
	jump := isa.Instr{Op: isa.B, Symbol: in.Symbol, Site: in.Site}
	in.Invert()
	in.Symbol = a.newLabel("near")
	a.add(in)
	a.add(jump)
	a.lines = append(a.lines, labelLine(in.Symbol))
}

// dispatch jumps through a table of 32-bit addresses: all code lies below ir.TokenBase.
func (a *assembler) dispatch(b *block) {
	in, targets := b.end, b.table.targets
	if in.Cond != isa.Always {
		a.branch(isa.Instr{Op: isa.Bcond, Cond: in.Cond, Site: in.Site}, b, targets[len(targets)-1])
	}
	a.add(isa.Instr{Op: isa.Ldrw, D: isa.X16, A: in.B, B: in.A, ShiftBy: 2, Site: in.Site})
	a.add(isa.Instr{Op: isa.Br, A: isa.X16, Site: in.Site})
	if a.tables.Add(b.table) { // copies of a block share its table
		labels := make([]string, len(targets))
		for i, t := range targets {
			labels[i] = a.labels[t.index]
		}
		a.routine.tables = append(a.routine.tables, addressTable{b.table.symbol, labels})
	}
}
