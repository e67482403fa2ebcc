package arm64

import (
	"fmt"
	"strconv"

	"forthc/emit/arm64/isa"
	"forthc/ir"
	"forthc/regalloc"
)

// function is one word or adapter on its way from SSA to a routine.
type function struct {
	*program
	*cfg
	source   *ir.Func
	symbol   string
	forToken bool // it takes and gives all its items in memory
	adapter  bool // it only calls the word
	scc      *scc

	virtuals   []virtual
	constants  map[constant]isa.Reg
	spillBytes int64
	showsFrame bool // it reads LP@

	labels   int
	literals map[int64]string // the label of each float in the pool
	homes    []home

	routine  *routine
	err      error
	clobbers regalloc.RegSet // what it may change, on a path that returns
}

// compile makes f's routine. Its callees outside its cycle are compiled already.
func (f *function) compile() error {
	f.routine = &routine{source: f.source, symbol: f.symbol, adapter: f.adapter, forToken: f.forToken}
	if isCodeWord(f.source) {
		f.clobbers = isa.AllRegs
		return nil
	}
	if f.source.Kernel != nil {
		f.routine.lines, f.clobbers = selectKernel(f)
		f.routine.adapter = true
		return nil
	}
	f.constants, f.literals = map[constant]isa.Reg{}, map[int64]string{}
	f.selectInstructions()
	if err := f.allocate(); err != nil {
		return err
	}
	f.findClobbers()
	f.addFrames()
	if f.opts.Optimize {
		f.peephole()
	}
	f.layOut()
	lines, err := f.assemble()
	f.routine.lines, f.routine.homes = lines, f.homes
	f.cfg, f.virtuals, f.constants = nil, nil, nil
	return err
}

// guarded runs a step of f's compilation, and names the word in any fault of the compiler's.
func (f *function) guarded(step func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
		if err != nil {
			err = fmt.Errorf("internal error in code generation for %s: %w", wordName(f.source.Word), err)
		}
	}()
	return step()
}

func (f *function) findClobbers() {
	sig := f.source.Sig
	for _, r := range isa.ItemRegs(sig.Out, sig.FOut) {
		f.clobbers |= r.Set()
	}
	for _, b := range f.blocks {
		for i := 0; b.returns && i <= len(b.code); i++ {
			// A call within the cycle changes only what its members do.
			if in := b.at(i); in.Fixed == nil || !f.scc.symbols[in.Symbol] {
				f.clobbers |= in.Changed() & isa.AllRegs
			}
		}
	}
}

// clobbersOf returns the registers that a call of callee may change.
func (f *function) clobbersOf(callee *ir.Func) regalloc.RegSet {
	if c := f.words[callee].scc; c != f.scc && f.opts.Optimize {
		return c.clobbers
	}
	return isa.AllRegs
}

func (f *function) newLabel(kind string) string {
	f.labels++
	return ".L" + f.symbol + "." + kind + strconv.Itoa(f.labels)
}

func isCodeWord(f *ir.Func) bool { return len(f.Blocks) == 0 && f.Kernel == nil }
