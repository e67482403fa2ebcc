package arm64

import (
	"fmt"

	"forthc/emit/arm64/isa"
)

// compile finishes f's routine, and finds what f clobbers. Its callees outside its SCC are compiled already.
func compile(f *function, verify bool) error {
	switch {
	case isCodeWord(f.source): // the listing copies its text
		f.clobbers = isa.AllRegs
		return nil
	case f.source.Kernel != nil:
		selectKernel(f)
		return nil
	}
	defer f.release()

	selectInstructions(f)
	return finishFunction(f, verify)
}

// guarded runs a step of f's compilation, and names the word in any fault of the compiler's.
func guarded(f *function, step func() error) (err error) {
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
