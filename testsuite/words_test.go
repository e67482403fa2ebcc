package testsuite

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// wrongTest follows each file of tests. The tester must report it and nothing
// else, which shows that the tests ran to their end and that a failure is seen.
const wrongTest = "T{ 1 1 + -> 3 }T"

// Each file in words/ is loaded after test/ttester.fs, and must print nothing.
// Its build must give no warning. It takes the last resort at a line that says
// "\ from here on the source is interpreted", and nowhere else.
func TestWords(t *testing.T) {
	for _, path := range harness.Glob(t, "words/*.fs") {
		harness.AtEachLevel(t, harness.Stem(path), func(f *harness.Folder, level string) {
			f.Write("first.fs", "require test/ttester.fs\n")
			f.Write("last.fs", "decimal\n"+wrongTest+"\n")
			var want remarks
			if before, _, found := strings.Cut(harness.Read(f.T, path), `\ from here on the source is interpreted`); found {
				want.lastResort = fmt.Sprint(path, ":", 1+strings.Count(before, "\n"))
			}
			built := f.Try("forthc", "build", "--verify", "-o", "main", level, "first.fs", path, "last.fs")
			if err := want.check(built.Stderr); err != nil || built.Status != 0 {
				f.T.Fatalf("%v\nThe build ended with status %d:\n%s", err, built.Status, built.Stderr)
			}
			if diff := cmp.Diff("INCORRECT RESULT: "+wrongTest+"\n", f.Run(harness.Qemu, "./main")); diff != "" {
				f.T.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}
