package scripts

import (
	"reflect"
	"testing"

	"forthc/testsuite/engine"
)

func TestReferencesAgree(t *testing.T) {
	for _, b := range Batches(*seed, *programs/5, "") {
		t.Run(b.String(), func(t *testing.T) {
			t.Parallel()
			want, err := b.reference().Run(b.program().Source)
			if err != nil {
				t.Fatalf("%v\n%s", err, b.program().asCase(b.String(), want))
			}
			if f := check(b, engine.Interpreter, want); f != nil {
				t.Errorf("\n%v", f.Shrink(*builds))
			}
		})
	}
}

func TestSeedsStandForTheSameScriptsInAnyRun(t *testing.T) {
	next := uint64(roundSize - 10)
	for _, b := range Batches(next, 2*roundSize, "") {
		if b.Scripts[0].Seed != next {
			t.Fatalf("%v should start at %d", b, next)
		}
		again := Batches(next, len(b.Scripts), "")
		if len(again) != 1 || !reflect.DeepEqual(again[0].program().Source, b.program().Source) {
			t.Errorf("%v differs when it is made alone", b)
		}
		next += uint64(len(b.Scripts))
	}
}
