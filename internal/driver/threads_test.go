package driver

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"forthc/internal/diag"
)

// listingOf compiles source text as far as the listing, with the job's options.
func listingOf(t testing.TB, job Job, text string) []byte {
	t.Helper()
	var messages diag.List
	job.Files, job.Stdin = []string{Stdio}, strings.NewReader(text)
	job.Report = func(m ...*diag.Message) { messages = append(messages, m...) }
	compiled, err := job.Compile()
	if err != nil {
		t.Fatalf("%v\n%v", err, messages)
	}
	var listing bytes.Buffer
	if err := compiled.listing.Write(&listing, ""); err != nil {
		t.Fatal(err)
	}
	return listing.Bytes()
}

// The optimizer and the back end work on many words at once. "make test" also
// runs this under the race detector, so the programs are few, and between them
// use tokens, floats, CATCH, recursion, the heap and vector loops.
func TestListingDoesNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct {
		path string
		job  Job
	}{
		{"examples/json.fs", Job{Optimize: true, Verify: true}},
		{"examples/wc.fs", Job{Debug: true}},
		{"examples/raytrace.fs", Job{Optimize: true, Debug: true}},
		{"testsuite/bench/programs/calculator.fs", Job{Optimize: true}},
		{"testsuite/bench/programs/life.fs", Job{Optimize: true}},
		{"testsuite/bench/programs/shapes.fs", Job{Optimize: true, Strip: true}},
		{"testsuite/bench/programs/tree.fs", Job{Optimize: true}},
	} {
		t.Run(filepath.Base(c.path), func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join("..", "..", c.path))
			if err != nil {
				t.Fatal(err)
			}
			runtime.GOMAXPROCS(1)
			alone := listingOf(t, c.job, string(text))
			for _, threads := range []int{2, 8} {
				runtime.GOMAXPROCS(threads)
				if !bytes.Equal(alone, listingOf(t, c.job, string(text))) {
					t.Errorf("%d threads give another listing than one does", threads)
				}
			}
		})
	}
}
