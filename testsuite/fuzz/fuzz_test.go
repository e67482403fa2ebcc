package fuzz

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"testing"

	"forthc/internal/cache"
	"forthc/testsuite/engine"
)

var (
	seed     = flag.Uint64("seed", 0, "the seed of the first program")
	programs = flag.Int("programs", 100, "how many programs to run")
	kind     = flag.String("kind", "", "keep to one kind of program: words, locals or script")
	tries    = flag.Int("shrink", 300, "how many smaller programs to try for each fault")
	faults   = flag.Int64("faults", 3, "stop after this many faults")
	keep     = flag.String("keep", "", "a folder for the shrunk programs")
)

func TestEnginesAgree(t *testing.T) {
	batches := Batches(*seed, *programs, Kind(*kind))
	if len(batches) == 0 {
		t.Fatalf("no programs of the kind %q", *kind)
	}
	compareAll(t, batches)
}

// Locals are what the compiler is for, so they get a second helping, with seeds of their own.
func TestLocalsAndControlFlow(t *testing.T) {
	compareAll(t, Batches(1e9, 96, Locals))
}

func compareAll(t *testing.T, batches []Batch) {
	var found atomic.Int64
	for _, b := range batches {
		t.Run(b.String(), func(t *testing.T) {
			t.Parallel()
			if found.Load() >= *faults {
				t.Skip("enough faults were found")
			}
			if f := Compare(b, engine.All); f != nil {
				found.Add(1)
				report(t, f.Shrink(*tries))
			}
		})
	}
}

func report(t *testing.T, f *Fault) {
	source := f.Batch.Source().String()
	t.Errorf("%v\nafter prelude.fs:%s", f, strings.TrimPrefix(source, prelude))
	if *keep == "" {
		return
	}
	file := filepath.Join(*keep, fmt.Sprintf("%s-%d.fs", f.Batch[0].Kind, f.Batch[0].Seed))
	if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
		t.Error(err)
	}
}

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // a build keeps little, so the collector would take a third of the time
	folder, err := os.MkdirTemp("", "forthc-cache")
	if err == nil && os.Setenv(cache.Variable, folder) == nil {
		defer os.RemoveAll(folder)
	}
	m.Run()
}
