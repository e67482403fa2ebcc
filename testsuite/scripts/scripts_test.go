package scripts

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"forthc/testsuite/engine"
	"forthc/testsuite/harness"
)

const usual = 100 // seeds

var (
	seed     = flag.Uint64("seed", 0, "the seed of the first script")
	programs = flag.Int("programs", usual, "how many seeds to run")
	kind     = flag.String("kind", "", "keep to one kind of script: early, parametric, evaluating, late or refusable")
	strict   = flag.Bool("strict", false, "report the scripts that need the interpreter, and should not")
	builds   = flag.Int("shrink", 200, "how many smaller scripts to build for each fault")
	faults   = flag.Int64("faults", 3, "stop after this many faults")
	keep     = flag.String("keep", "", "a folder for the shrunk scripts")
	forthc   = flag.String("forthc", "forthc", "the compiler to test, if not this tree's")
)

func TestMain(m *testing.M) { harness.Main(m) }

func TestExecutablesAgree(t *testing.T) {
	batches := Batches(*seed, *programs, Kind(*kind))
	if len(batches) == 0 {
		t.Fatalf("no scripts of the kind %q", *kind)
	}
	compare(t, batches)
}

// TestMoreEarlyScripts runs more of those that cost least.
func TestMoreEarlyScripts(t *testing.T) { compare(t, Batches(usual, 3*usual, Early)) }

// TestEveryVariation adds as few batches as it can to the usual ones, so that each variation is in one.
func TestEveryVariation(t *testing.T) {
	const candidates = 4000
	missing := map[string]bool{}
	batches := Batches(usual, candidates, "")
	variations := make([][]string, len(batches))
	for i, b := range batches {
		variations[i], batches[i].Unoptimized = filter(b.program().features, isVariation), false
		for _, feature := range variations[i] {
			missing[feature] = true
		}
	}
	for _, b := range Batches(0, usual, "") {
		for _, feature := range b.program().features {
			delete(missing, feature)
		}
	}
	var chosen []Batch
	for len(missing) > 0 {
		best := 0
		for i := range variations {
			if variations[i] = filter(variations[i], func(f string) bool { return missing[f] }); len(variations[i]) > len(variations[best]) {
				best = i
			}
		}
		for _, feature := range variations[best] {
			delete(missing, feature)
		}
		chosen = append(chosen, batches[best])
	}
	compare(t, chosen)
}

func compare(t *testing.T, batches []Batch) {
	compiler := *forthc
	if strings.ContainsRune(compiler, filepath.Separator) {
		compiler = harness.Glob(t, compiler)[0] // the builds run in other folders
	}
	tester := &Tester{Strict: *strict, Engine: func(flags ...string) *engine.Engine { return engine.Command(compiler, flags...) }}
	if err := os.Setenv("GOMAXPROCS", "1"); err != nil { // builds run side by side, and one thread each costs least
		t.Fatal(err)
	}
	var found atomic.Int64
	start := time.Now()
	t.Cleanup(func() {
		t.Logf("in %v, %d scripts agreed, %d were refused and %d were wrong; %d batches were split for the interpreter",
			time.Since(start).Round(time.Second), tester.Agreed.Load(), tester.Refused.Load(), found.Load(), tester.Splits.Load())
	})
	for _, b := range batches {
		t.Run(b.String(), func(t *testing.T) {
			t.Parallel()
			if found.Load() >= *faults {
				t.Skip("enough faults were found")
			}
			for _, f := range tester.Compare(b) {
				found.Add(1)
				report(t, f.Shrink(*builds))
			}
		})
	}
}

func report(t *testing.T, f *Fault) {
	t.Errorf("\n%v", f)
	if *keep == "" {
		return
	}
	if err := os.WriteFile(filepath.Join(*keep, f.Batch.String()+".cases"), []byte(f.Case()), 0o600); err != nil {
		t.Error(err)
	}
}
