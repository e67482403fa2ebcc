package testsuite

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// buildInterpreter returns the path of an executable that interprets the file that its argument names.
func buildInterpreter(t *testing.T) string {
	f := harness.NewFolder(t)
	f.Write("main.fs", "next-arg included\n")
	f.Build("main.fs")
	return filepath.Join(f.Path, "main")
}

// The tests of the compiler's language must give the same results when the run-time interpreter reads them.
func TestThroughInterpreter(t *testing.T) {
	interpreter := buildInterpreter(t)
	for _, path := range harness.Glob(t, "words/*.fs") {
		t.Run(harness.Stem(path), func(t *testing.T) {
			f := harness.NewFolder(t)
			f.Write("all.fs", "require test/ttester.fs\ns\" "+path+"\" included\ndecimal\n"+wrongTest+"\n")
			if diff := cmp.Diff("INCORRECT RESULT: "+wrongTest+"\n", f.Run(harness.Qemu, interpreter, "all.fs")); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
	for _, c := range readCases(t, "cases/locals.cases") {
		t.Run("locals/"+c.name, func(t *testing.T) {
			f := harness.NewFolder(t)
			f.Write("main.fs", c.source)
			got := f.Try(harness.Qemu, interpreter, "main.fs")
			switch {
			case strings.Contains(c.source, "end-code"):
				expectPieces(t, "machine code cannot be assembled", got.Stderr)
			case c.has("refused"):
				expectPieces(t, "while interpreting\nmain.fs:", got.Stderr)
			default:
				if diff := cmp.Diff(trimmed(c.get("stdout").body), trimmed(got.Stdout)); diff != "" {
					t.Errorf("output (-want +got):\n%s%s", diff, got.Stderr)
				}
			}
		})
	}
}
