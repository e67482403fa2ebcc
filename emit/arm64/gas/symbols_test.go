package gas

import (
	"testing"

	"forthc/ir"
)

func TestSymbolsReadLikeNames(t *testing.T) {
	symbols := symbolTable{}
	for _, c := range [][2]string{
		{"fib", "fib"}, {"fib", "fib.2"}, {"next-term", "next_term"}, {"inside?", "inside_query"},
		{"2dup", "n2dup"}, {"x0", "x0.1"}, {"-rot", "minus_rot"}, {"(emit)", "paren_emit"}, {"", "noname"},
	} {
		if got := symbols.add(&ir.Word{Name: c[0]}); got != c[1] {
			t.Errorf("the symbol of %q is %q, want %q", c[0], got, c[1])
		}
	}
}
