package arm64

import (
	"strconv"

	"forthc/emit/arm64/isa"
	"forthc/ir"
	"forthc/regalloc"
)

// function is one word or adapter on its way from SSA to machine code.
type function struct {
	routine // what is finished of it
	cfg     // its blocks; a CODE word and a kernel have none
	program *program
	scc     *scc

	virtuals   []virtual       // by regalloc.Value
	showsFrame bool            // it reads LP@
	spillBytes int64           // at the bottom of its frame, once registers are allocated
	clobbers   regalloc.RegSet // what it may change, on a path that returns

	labels int
}

// newFunction returns a function of p that has no blocks yet.
func newFunction(p *program, source *ir.Func, symbol string) *function {
	return &function{routine: routine{source: source, symbol: symbol}, program: p}
}

// release lets go of all that a finished function no longer needs.
func (f *function) release() { f.cfg, f.virtuals = cfg{}, nil }

// newLabel returns a new local symbol, with a word in it that says what it is for.
func (f *function) newLabel(kind string) string {
	f.labels++
	return ".L" + f.symbol + "." + kind + strconv.Itoa(f.labels)
}

// siteAtStart is where the code that opens a frame in b is said to be. For
// the entry that is the word's name, which tells a debugger where the prologue is.
func (f *function) siteAtStart(b *block) *ir.Site {
	if b.index == 0 {
		return &ir.Site{Pos: f.source.Word.Pos, Word: f.source.Word}
	}
	return b.at(0).Site
}

// virtual describes a value that awaits a register.
type virtual struct {
	class    ir.Class
	local    *ir.Local
	constant *constant
}

// constant is a value that can be rematerialized anywhere.
type constant struct {
	class   ir.Class
	inSlots bool // it is the address at offset bits from the word's first slot
	bits    int64
	symbol  string // it is the address of this
}

// newVirtual returns a new virtual register.
func (f *function) newVirtual(v virtual) isa.Reg {
	f.virtuals = append(f.virtuals, v)
	return isa.FirstVirtual + isa.Reg(len(f.virtuals)-1)
}
