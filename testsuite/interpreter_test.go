package testsuite

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// buildInterpreter returns the path of an executable that interprets the file that its argument names.
func buildInterpreter(t *testing.T, flags ...string) string {
	f := harness.NewFolder(t)
	f.Write("main.fs", "next-arg included\n")
	f.Build(append(flags, "main.fs")...)
	return filepath.Join(f.Path, "main")
}

// The tests of the compiler's language must give the same results when the run-time interpreter reads them.
func TestThroughInterpreter(t *testing.T) {
	interpreter := buildInterpreter(t)
	for _, path := range harness.Glob(t, "words/*.fs") {
		inEachMode(t, harness.Stem(path), func(f *harness.Folder, _ bool) { interpretTests(f, path, interpreter) })
	}
	for _, c := range readCases(t, "cases/locals.cases") {
		inEachMode(t, "locals/"+c.name, func(f *harness.Folder, _ bool) {
			f.Write("main.fs", c.source)
			got := f.Try(harness.Qemu, interpreter, "main.fs")
			switch {
			case strings.Contains(c.source, "end-code"):
				expectPieces(f.T, "machine code cannot be assembled", got.Stderr)
			case c.has("refused"):
				expectPieces(f.T, "while interpreting\nmain.fs:", got.Stderr)
			default:
				if diff := cmp.Diff(trimmed(c.get("stdout").body), trimmed(got.Stdout)); diff != "" {
					f.T.Errorf("output (-want +got):\n%s%s", diff, got.Stderr)
				}
			}
		})
	}
}
