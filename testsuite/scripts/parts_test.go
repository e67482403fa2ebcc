package scripts

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"forthc/testsuite/engine"
)

func TestReferencesAgree(t *testing.T) {
	for _, b := range Batches(*seed, *programs/2, Kind(*kind)) {
		t.Run(b.String(), func(t *testing.T) {
			t.Parallel()
			for _, run := range b.runs() {
				want, err := run.expected()
				if err != nil {
					t.Fatalf("%v\n%s", err, run.program().asCase(b.String(), want))
				}
				if f := check(run, engine.Interpreter, want); f != nil {
					t.Fatalf("\n%v", f.Shrink(*builds))
				}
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

func TestAWrongEngineIsCaughtAndShrunk(t *testing.T) {
	wrong := engine.Gforth.Rewriting("wrong", func(s engine.Source) engine.Source {
		s.Text = strings.ReplaceAll(s.Text, " +! ", " 2drop ")
		return s
	})
	tester := &Tester{Engine: func(...string) *engine.Engine { return wrong }}
	for _, b := range Batches(0, 1000, Early) {
		if !b.Scripts[0].Portable {
			continue
		}
		for _, f := range tester.Compare(b) {
			small := f.Shrink(500)
			p := small.Batch.program()
			if want, err := engine.Gforth.Run(p.Source); err != nil || want != small.Want || want == small.Got {
				t.Errorf("the shrunk script is not valid, or shows no fault: %v\n%v", err, small)
			}
			if len(small.Batch.Scripts) != 1 || strings.Count(p.Text, "\n") > 8 || !strings.Contains(p.Text, " +! ") {
				t.Errorf("shrunk to:\n%v", small)
			}
			return
		}
	}
	t.Fatal("the wrong engine was not caught")
}

func TestOnlyRefusableScriptsMayBeRefused(t *testing.T) {
	refusing := engine.Command("forthc").Rewriting("refusing", func(s engine.Source) engine.Source {
		s.Text = "no-such-word"
		return s
	})
	tester := &Tester{Engine: func(...string) *engine.Engine { return refusing }}
	for _, b := range append(Batches(0, 5*roundSize, Refusable), Batches(0, 1, Early)...) {
		if allowed := tester.Compare(b) == nil; allowed != b.program().refusable {
			t.Errorf("%v: a build error is allowed: %v", b, allowed)
		}
	}
	if tester.Refused.Load() == 0 {
		t.Error("no refusal was counted")
	}
}

func TestAScriptThatNeedsTheInterpreterIsBuiltAlone(t *testing.T) {
	tester := &Tester{Engine: func(flags ...string) *engine.Engine {
		if len(flags) == 1 {
			return engine.Gforth
		}
		return engine.Command("forthc", flags...).Rewriting(strings.Join(flags, " "), func(s engine.Source) engine.Source {
			s.Text = "argc @ [if] : f ; [else] variable f [then] : g f ;"
			return s
		})
	}}
	if faults := tester.Compare(Batches(roundSize, 2, Early)[0]); faults != nil || tester.Agreed.Load() != 2 || tester.Splits.Load() != 1 {
		t.Errorf("%d agreed after %d splits: %v", tester.Agreed.Load(), tester.Splits.Load(), faults)
	}
}

func TestEachInputIsTriedOnOneText(t *testing.T) {
	b := Batches(0, roundSize, Evaluating)[0]
	runs := b.runs()
	first := runs[0].program()
	for _, run := range runs[1:] {
		if p := run.program(); p.Text != first.Text || !maps.Equal(p.Files, first.Files) || reflect.DeepEqual(p.Source, first.Source) {
			t.Errorf("this run must differ from the first in its input only:\n%s", p.asCase(b.String(), ""))
		}
	}
	last := runs[len(runs)-1].program().Source
	wrong := engine.Interpreter.Rewriting("wrong", func(s engine.Source) engine.Source {
		if s.Input == last.Input && slices.Equal(s.Args, last.Args) && maps.Equal(s.Data, last.Data) {
			s.Text = "1 . " + s.Text
		}
		return s
	})
	tester := &Tester{Engine: func(...string) *engine.Engine { return wrong }}
	if f := tester.firstFault(b); len(runs) < 3 || f == nil || !reflect.DeepEqual(f.Batch.program().Source, last) {
		t.Errorf("a fault in the last of %d runs gives %v", len(runs), f)
	}
}
