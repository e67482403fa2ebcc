package testsuite

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// TestCases builds and runs each case. Their format is in casefile_test.go.
func TestCases(t *testing.T) {
	eachCase(t, func(name string, c testCase) {
		harness.AtEachLevel(t, name, func(f *harness.Folder, level string) {
			if c.build(f, level) {
				c.run(f)
			}
		})
	})
}

// build reports whether there is an executable to run.
func (c testCase) build(f *harness.Folder, level string) bool {
	f.Write("main.fs", c.source)
	c.writeFiles(f, "file")
	built := f.Try("forthc", append([]string{"build", "--verify", level, "main.fs"}, strings.Fields(c.get("flags").argument)...)...)
	if err := c.remarks().check(built.Stderr); err != nil {
		f.T.Errorf("%v\nThe build said:\n%s", err, built.Stderr)
	}
	info, err := os.Stat(filepath.Join(f.Path, "main"))
	if c.has("refused") {
		if built.Status != 1 || err == nil {
			f.T.Fatalf("the build was not refused cleanly: status %d\n%s", built.Status, built.Stderr)
		}
		expectPieces(f.T, c.get("refused").body, built.Stderr)
		return false
	}
	if built.Status != 0 || err != nil {
		f.T.Fatalf("the build failed with status %d:\n%s", built.Status, built.Stderr)
	}
	if c.has("small") && level != "-O0" && info.Size() >= 64<<10 {
		f.T.Errorf("the executable has %d bytes", info.Size())
	}
	return true
}

func (c testCase) remarks() remarks {
	warnings := strings.FieldsFunc(c.get("warns").body, func(r rune) bool { return r == '\n' })
	return remarks{warnings, c.get("last-resort").argument}
}

func (c testCase) run(f *harness.Folder) {
	c.writeFiles(f, "data")
	f.Stdin = c.get("stdin").body
	command := append([]string{"./main"}, strings.Fields(c.get("args").argument)...)
	got := f.Try(harness.Qemu, command...)
	if diff := cmp.Diff(trimmed(c.get("stdout").body), trimmed(got.Stdout)); diff != "" {
		f.T.Errorf("output (-want +got):\n%s%s", diff, got.Stderr)
	}
	if want := c.number(f.T, "status"); got.Status != want {
		f.T.Errorf("exit status %d, want %d\n%s", got.Status, want, got.Stderr)
	}
	expectPieces(f.T, c.get("stderr").body, got.Stderr)
	if c.has("work") {
		expectWork(f, command, c.number(f.T, "work"))
	}
}

// expectWork has qemu log each block of code that it enters, and stops it once
// there are enough. A block averages far fewer than 20 instructions.
func expectWork(f *harness.Folder, command []string, instructions int) {
	blocks := strconv.Itoa(min(instructions/20, 50_000))
	script := harness.Qemu + ` -d exec,nochain "$@" 2>&1 | head -n ` + blocks + ` | wc -l`
	if got := strings.TrimSpace(f.Run("sh", append([]string{"-c", script, "sh"}, command...)...)); got != blocks {
		f.T.Errorf("the executable ran only %s blocks of code, so the compiler did its work", got)
	}
}

func trimmed(text string) string {
	lines := strings.Split(strings.TrimRight(text, " \t\r\n"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t\r")
	}
	return strings.Join(lines, "\n")
}

func expectPieces(t testing.TB, pieces, text string) {
	t.Helper()
	for _, piece := range strings.Split(pieces, "\n") {
		if !strings.Contains(strings.ToLower(text), strings.ToLower(piece)) {
			t.Errorf("%q is not in:\n%s", piece, text)
		}
	}
}
