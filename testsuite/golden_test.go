package testsuite

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// Each golden/NAME.fs defines the word NAME. The files beside it hold that word at each stage.
var goldenViews = map[string][]string{
	".stack.ir": {"ir", "--after", "stack"},
	".lower.ir": {"ir", "--after", "lower"},
	".ir":       {"ir"},
	".O0.s":     {"asm", "-O0"},
	".s":        {"asm"},
}

func TestGolden(t *testing.T) {
	for _, path := range harness.Glob(t, "golden/*.fs") {
		word := harness.Stem(path)
		for suffix, command := range goldenViews {
			t.Run(word+suffix, func(t *testing.T) {
				t.Parallel()
				f := harness.NewFolder(t)
				f.Write(word+".fs", harness.Read(t, path))
				got := f.Run("forthc", append(command, "--verify", "--word", word, word+".fs")...)
				expectFile(t, strings.TrimSuffix(path, ".fs")+suffix, got)
			})
		}
	}
}

// expectFile compares a file with what it should hold, or under -update rewrites it.
func expectFile(t *testing.T, path, text string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(harness.Read(t, path), text); diff != "" {
		t.Errorf("%s differs (-file +now); if that is right, run \"go test ./testsuite -update\":\n%s", path, diff)
	}
}
