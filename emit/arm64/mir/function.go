package mir

import (
	"strconv"

	"forthc/emit/arm64/isa"
	"forthc/ir"
	"forthc/regalloc"
)

// Function is one word or adapter on its way from SSA to machine code.
type Function struct {
	Routine // what is finished of it
	CFG     // its blocks; a CODE word and a kernel have none
	Program *Program
	SCC     *SCC

	Virtuals   []Virtual       // by regalloc.Value
	ShowsFrame bool            // it reads LP@
	Clobbers   regalloc.RegSet // what it may change, on a path that returns

	labels int
}

// NewFunction returns a function of p that has no blocks yet.
func NewFunction(p *Program, source *ir.Func, symbol string) *Function {
	return &Function{Routine: Routine{Source: source, Symbol: symbol}, Program: p}
}

// Release lets go of all that a finished function no longer needs.
func (f *Function) Release() { f.CFG, f.Virtuals = CFG{}, nil }

// NewLabel returns a new local symbol, with a word in it that says what it is for.
func (f *Function) NewLabel(kind string) string {
	f.labels++
	return ".L" + f.Symbol + "." + kind + strconv.Itoa(f.labels)
}

// SiteAtStart is where the code that opens a frame in b is said to be. For
// the entry that is the word's name, which tells a debugger where the prologue is.
func (f *Function) SiteAtStart(b *Block) *ir.Site {
	if b.Index == 0 {
		return &ir.Site{Pos: f.Source.Word.Pos, Word: f.Source.Word}
	}
	return b.At(0).Site
}

// Virtual describes a value that awaits a register.
type Virtual struct {
	Class    ir.Class
	Local    *ir.Local
	Constant *Constant
}

// Constant is a value that can be rematerialized anywhere.
type Constant struct {
	Class   ir.Class
	InSlots bool // it is the address at offset Bits from the word's first slot
	Bits    int64
	Symbol  string // it is the address of this
}

// NewVirtual returns a new virtual register.
func (f *Function) NewVirtual(v Virtual) isa.Reg {
	f.Virtuals = append(f.Virtuals, v)
	return isa.FirstVirtual + isa.Reg(len(f.Virtuals)-1)
}
