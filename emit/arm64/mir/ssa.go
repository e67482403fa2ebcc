package mir

import (
	"iter"

	"forthc/ir"
)

// Values yields the values of all the blocks of f.
func Values(f *ir.Func) iter.Seq[*ir.Value] {
	return func(yield func(*ir.Value) bool) {
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				if !yield(v) {
					return
				}
			}
		}
	}
}

// IsCodeWord reports whether f is a CODE word, whose body is the text of its Word.Asm.
func IsCodeWord(f *ir.Func) bool {
	return len(f.Blocks) == 0 && f.Kernel == nil && f.Word.Import == nil
}
