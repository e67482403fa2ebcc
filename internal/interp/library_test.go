package interp

import (
	"math"
	"slices"
	"testing"

	"forthc/ir"
	"forthc/runtime/forth"
)

// withLibrary returns an interpreter that has loaded the whole library.
func withLibrary(t *testing.T) *Interp {
	t.Helper()
	in := New()
	in.Machine.Steps = math.MaxInt64 / 2
	if stop := in.Machine.Try(func() { in.LoadLibrary(forth.Files(true)) }); stop != nil || in.Reporter.Failed() {
		t.Fatalf("the library does not load: %v %v", stop, in.Messages)
	}
	return in
}

func TestLibraryDefinesTheWordsThatGoKnows(t *testing.T) {
	in, listed := withLibrary(t), map[ir.Builtin]bool{}
	for _, b := range ir.Builtins() {
		if in.Dict.Builtin(b) == nil {
			t.Errorf("ir/builtins.go lists `%s`, which the library does not define", b)
		}
		if listed[b] {
			t.Errorf("ir/builtins.go lists `%s` twice", b)
		}
		listed[b] = true
	}
}

func TestEachHookHasARunTimeSide(t *testing.T) {
	in := withLibrary(t)
	for _, h := range slices.Concat(inputHooks(in), dictionaryHooks(in), compilerHooks(in)) {
		if !in.Dict.library.names[h.name].word.Pos.IsValid() {
			t.Errorf("runtime/forth/interpreter has no `:runtime %s`", h.name)
		}
	}
}
