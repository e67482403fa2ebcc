package testsuite

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// gforthFile returns the path of a file that the gforth package installs.
func gforthFile(t *testing.T, name string) string {
	for _, root := range []string{"/usr/share", "/usr/local/share"} {
		if paths, _ := filepath.Glob(filepath.Join(root, "gforth", "*", name)); paths != nil {
			return paths[0]
		}
	}
	t.Fatalf("Gforth's %s is not installed (\"make test\" installs it)", name)
	return ""
}

// expectSameAsGforth loads the files, then more source, with both systems.
func expectSameAsGforth(t *testing.T, name string, files []string, more, piece string) {
	f := harness.NewFolder(t)
	f.Write("more.fs", more+"\nbye\n")
	files = append(files, filepath.Join(f.Path, "more.fs"))
	want := f.Run("gforth", files...)
	if !strings.Contains(want, piece) {
		t.Fatalf("%q is not in what Gforth prints:\n%s", piece, want)
	}
	harness.AtEachLevel(t, name, func(f *harness.Folder, level string) {
		f.Build(append([]string{level}, files...)...)
		if diff := cmp.Diff(want, f.Run(harness.Qemu, "./main")); diff != "" {
			f.T.Errorf("(-gforth +forthc):\n%s", diff)
		}
	})
}

func TestGforthsOwnTests(t *testing.T) {
	t.Parallel()
	var files []string
	for _, name := range []string{"tester.fs", "coretest.fs", "postpone.fs", "dbltest.fs"} {
		files = append(files, gforthFile(t, "test/"+name))
	}
	expectSameAsGforth(t, "core", files, wrongTest, "INCORRECT RESULT: "+wrongTest)
}

// The benchmarks print nothing, so each is followed by a line that shows a result.
func TestGforthsBenchmarks(t *testing.T) {
	t.Parallel()
	const checksum = ": sum 0 -rot bounds do 31 * i @ + cell +loop ; "
	for name, c := range map[string]struct{ more, piece string }{
		"siev":   {"flags 8190 + eflag ! primes .", "1899"},
		"fib":    {"25 fib .", "121393"},
		"bubble": {checksum + "main list elements cells sum . .( done)", "done"},
		"matrix": {checksum + "main imr mat-byte-size sum . .( done)", "done"},
	} {
		expectSameAsGforth(t, name, []string{gforthFile(t, name+".fs")}, c.more, c.piece)
	}
}
