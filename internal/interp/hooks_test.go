package interp

import (
	"math"
	"slices"
	"testing"

	"forthc/runtime/forth"
)

func TestEachHookHasARunTimeSide(t *testing.T) {
	in := New()
	in.Machine.Steps = math.MaxInt64 / 2
	if stop := in.Machine.Try(func() { in.LoadLibrary(forth.Files(true)) }); stop != nil || in.Failed() {
		t.Fatalf("the library does not load: %v %v", stop, in.Messages)
	}
	for _, h := range slices.Concat(inputHooks(), dictionaryHooks(), compilerHooks()) {
		if !in.Builtin(h.name).word.Pos.IsValid() {
			t.Errorf("runtime/forth/interpreter has no `:runtime %s`", h.name)
		}
	}
}
