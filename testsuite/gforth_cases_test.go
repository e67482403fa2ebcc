package testsuite

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// gforthPrelude has Gforth 0.7.3 take {: and :} as spellings of its { and }, which lets it run more of the cases.
const gforthPrelude = `warnings off
[undefined] {: [if]
  : {: postpone { ; immediate
  get-current also locals-types definitions  ' } alias :}  previous set-current
[then]
`

// TestGforthRunsCases holds each case to what it says about Gforth: that it agrees, or that it does not.
// Messages are not compared, nor are refused cases, since Gforth has no build to refuse them.
func TestGforthRunsCases(t *testing.T) {
	t.Parallel()
	version := harness.NewFolder(t).Try("gforth", "--version")
	isOld := strings.Contains(version.Stdout+version.Stderr, "0.7.3")
	eachCase(t, func(name string, c testCase) {
		if c.has("refused") {
			return
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			mark := c.get("own")
			if c.has("newer") && isOld {
				mark = c.get("newer")
			}
			switch difference := c.differenceOnGforth(harness.NewFolder(t)); {
			case mark.kind == "" && difference != "":
				t.Errorf("Gforth differs; if it is meant to, mark the case \"newer\" or \"own\":\n%s", difference)
			case mark.kind != "" && difference == "":
				t.Errorf("Gforth agrees, so the case should not be marked %q", mark.kind)
			case mark.kind != "" && mark.argument == "":
				t.Errorf("%q needs a reason:\n%s", mark.kind, difference)
			}
		})
	})
}

// differenceOnGforth describes how Gforth's output and status differ from the case's, or returns "".
func (c testCase) differenceOnGforth(f *harness.Folder) string {
	f.Write("prelude.fs", gforthPrelude)
	f.Write("main.fs", c.source)
	c.writeFiles(f, "file")
	c.writeFiles(f, "data")
	f.Stdin = c.get("stdin").body
	// Gforth can hang and can ignore signals. With one -e, what is left of its command line is the program's.
	command := []string{"-s", "KILL", "60", "gforth", "-e", "include prelude.fs include main.fs bye"}
	got := f.Try("timeout", append(command, strings.Fields(c.get("args").argument)...)...)
	diff, status := cmp.Diff(trimmed(c.get("stdout").body), trimmed(got.Stdout)), c.number(f.T, "status")
	if diff == "" && got.Status == status {
		return ""
	}
	return fmt.Sprintf("status %d, want %d; output (-want +gforth):\n%s%.1000s", got.Status, status, diff, got.Stderr)
}
