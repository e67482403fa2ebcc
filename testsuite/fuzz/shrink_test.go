package fuzz

import (
	"strings"
	"testing"

	"forthc/testsuite/engine"
)

func TestAWrongEngineIsCaughtAndShrunk(t *testing.T) {
	wrong := engine.Gforth.Rewriting("wrong", func(s engine.Source) engine.Source {
		s.Text = prelude + strings.ReplaceAll(strings.TrimPrefix(s.Text, prelude), " then ", " then 1 mix ")
		return s
	})
	batch := Batches(0, 10, Words)[0]
	f := Compare(batch, []*engine.Engine{wrong, engine.Gforth, engine.Gforth})
	if f == nil || f.Got.Engine != wrong {
		t.Fatalf("the wrong engine was not blamed: %v", f)
	}
	small := f.Shrink(200).Batch
	source := strings.TrimPrefix(small.Source().Text, prelude)
	if len(small) != 1 || len(small[0].generate().steps) > 4 || !strings.Contains(source, " then ") {
		t.Errorf("shrunk to:%s", source)
	}
}

func TestSeedsStandForTheSameProgramsInAnyRun(t *testing.T) {
	var size uint64
	for _, deal := range round {
		size += deal.size
	}
	if size != roundSize {
		t.Fatalf("a round has %d seeds, want %d", size, roundSize)
	}
	for _, b := range Batches(roundSize-10, 120, "") {
		again := Batches(b[0].Seed, len(b), "")
		if len(again) != 1 || again[0].Source().String() != b.Source().String() {
			t.Errorf("%v differs when it is made alone", b)
		}
	}
}
