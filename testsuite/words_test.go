package testsuite

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// wrongTest follows each file of tests. The tester must report it and nothing
// else, which shows that the tests ran to their end and that a failure is seen.
const wrongTest = "T{ 1 1 + -> 3 }T"

// Each file in words/ is loaded after test/ttester.fs, and must print nothing.
// It is compiled ahead of time unless it says "\ uses the interpreter" on a line.
func TestWords(t *testing.T) {
	for _, path := range harness.Glob(t, "words/*.fs") {
		harness.AtEachLevel(t, harness.Stem(path), func(f *harness.Folder, level string) {
			f.Write("first.fs", "require test/ttester.fs\n")
			f.Write("last.fs", "decimal\n"+wrongTest+"\n")
			args := []string{level, "first.fs", path, "last.fs"}
			if !strings.Contains(harness.Read(f.T, path), "\\ uses the interpreter") {
				args = append(args, "--no-interpreter")
			}
			f.Build(args...)
			if diff := cmp.Diff("INCORRECT RESULT: "+wrongTest+"\n", f.Run(harness.Qemu, "./main")); diff != "" {
				f.T.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}
