package arm64

import (
	"strconv"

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
	tables  map[*jumpTable]bool
}

func (f *function) assemble() ([]line, error) {
	states, err := f.frameStates()
	if err != nil {
		return nil, err
	}
	a := &assembler{function: f, labels: make([]string, len(f.blocks)), offsets: []int{0}, tables: map[*jumpTable]bool{}}
	for i, b := range f.blocks {
		a.offsets = append(a.offsets, a.offsets[i]+maxLength(b))
	}
	a.nameBlocks()
	a.lines = make([]line, 0, a.offsets[len(f.blocks)])
	for i, b := range f.blocks {
		if a.labels[i] != "" {
			a.lines = append(a.lines, line{label: true, text: a.labels[i]})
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
		if b.code[i].op == opLiteral {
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

func (a *assembler) add(in instr) {
	if in.op == opLiteral && a.offsets[len(a.blocks)]+2*len(a.routine.pool) >= branchReach {
		a.add(instr{op: opAdrp, d: in.e, symbol: in.symbol, site: in.site})
		in.op, in.a = opLdr, in.e
	}
	text := in.String() + a.nameOfGlobal(&in)
	a.lines = append(a.lines, line{text: text, site: in.site, linkSaved: a.state.machine != 0, frame: int(a.state.locals)})
	a.state.apply(&in)
}

func (a *assembler) ending(b *block) {
	switch in := b.end; in.op {
	case opB:
		a.jump(b, b.succs[0])
	case opTable:
		a.dispatch(b)
	case opTailCall:
		a.add(instr{op: opB, symbol: in.symbol, site: in.site})
	case opTailExecute:
		a.add(instr{op: opLdr, d: x16, a: x0, imm: ir.TokenCode, site: in.site})
		a.add(instr{op: opBr, a: x16, site: in.site})
	case opThrow:
		if a.state.machine == 0 {
			a.add(instr{op: opMov, d: x1, b: link, site: in.site})
		}
		a.add(instr{op: opBl, symbol: "rt.throw", site: in.site})
	case opStop:
	case opRet, opUdf:
		a.add(in)
	default:
		taken, other := b.succs[0], b.succs[1]
		if taken.index == b.index+1 || other.index != b.index+1 && b.odds[1] > b.odds[0] {
			in.invert()
			taken, other = other, taken
		}
		a.branch(in, b, taken)
		a.jump(b, other)
	}
}

func (a *assembler) jump(from, to *block) {
	if to.index != from.index+1 {
		a.add(instr{op: opB, symbol: a.labels[to.index], site: from.end.site})
	}
}

// branch adds a conditional branch, or its opposite over a jump if the target may be out of reach.
func (a *assembler) branch(in instr, from, to *block) {
	reach := branchReach
	if in.op == opTbz || in.op == opTbnz {
		reach = bitBranchReach
	}
	distance := a.offsets[to.index] - a.offsets[from.index+1]
	if in.symbol = a.labels[to.index]; max(distance, -distance) < reach-2*maxEnding {
		a.add(in)
		return
	}
	jump := instr{op: opB, symbol: in.symbol, site: in.site}
	in.invert()
	in.symbol = a.newLabel("near")
	a.add(in)
	a.add(jump)
	a.lines = append(a.lines, line{label: true, text: in.symbol})
}

// dispatch jumps through a table of 32-bit addresses: all code lies below ir.TokenBase.
func (a *assembler) dispatch(b *block) {
	in, targets := b.end, b.table.targets
	if in.cond != always {
		a.branch(instr{op: opBcond, cond: in.cond, site: in.site}, b, targets[len(targets)-1])
	}
	a.add(instr{op: opLdrw, d: x16, a: in.b, b: in.a, amount: 2, site: in.site})
	a.add(instr{op: opBr, a: x16, site: in.site})
	if !a.tables[b.table] {
		a.tables[b.table] = true
		a.routine.data = append(a.routine.data, "\t.p2align 2", b.table.symbol+":")
		for _, t := range targets {
			a.routine.data = append(a.routine.data, "\t.word\t"+a.labels[t.index])
		}
	}
}
