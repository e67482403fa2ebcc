package arm64

import (
	"fmt"

	"forthc/emit/arm64/gas"
	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/isel"
	"forthc/emit/arm64/late"
	"forthc/emit/arm64/mir"
)

// compile finishes f's routine, and finds what f clobbers. Its callees outside its SCC are compiled already.
func compile(f *mir.Function, verify bool) error {
	switch {
	case mir.IsCodeWord(f.Source): // the listing copies its text
		f.Clobbers = isa.AllRegs
		return nil
	case f.Source.Word.Import != nil: // it has its lines already, or needs none
		f.Clobbers = isa.AllRegs
		return nil
	case f.Source.Kernel != nil:
		isel.SelectKernel(f)
		return nil
	}
	defer f.Release()

	isel.Select(f)
	return late.Finish(f, verify)
}

// guarded runs a step of f's compilation, and names the word in any fault of the compiler's.
func guarded(f *mir.Function, step func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
		if err != nil {
			err = fmt.Errorf("internal error in code generation for %s: %w", gas.WordName(f.Source.Word), err)
		}
	}()
	return step()
}
