package arm64

import (
	"iter"

	"forthc/ir"
)

// values yields the values of all the blocks of f.
func values(f *ir.Func) iter.Seq[*ir.Value] {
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

// isCodeWord reports whether f is a CODE word, whose body is the text of its Word.Asm.
func isCodeWord(f *ir.Func) bool { return len(f.Blocks) == 0 && f.Kernel == nil }
