package testsuite

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// A case is the line "=== NAME", its source (main.fs), and then any of these sections:
//
//	--- stdout       what it prints; blanks at the ends of lines and of the text are ignored
//	--- stderr       a piece of text to a line, each of which standard error must hold
//	--- stdin        its input
//	--- file NAME    a file beside the source, at build time and at run time
//	--- data NAME    a file that exists only at run time
//	--- args A B     its command line
//	--- flags A B    more flags for the build
//	--- status N     its exit status, if that is not 0
//	--- refused      the build must fail with status 1, and its messages hold each line
//	--- warns        the build must succeed, and its messages hold each line
//	--- small        the optimized executable is under 64 KiB, so it holds no interpreter
//	--- work N       the executable does the work: it executes at least N instructions
//	--- own          Gforth differs, so the result follows from forthc's manual
var sectionKinds = []string{
	"stdout", "stderr", "stdin", "file", "data", "args", "flags", "status", "refused", "warns", "small", "work", "own",
}

type section struct{ kind, argument, body string }

type testCase struct {
	name, source string
	sections     []section
}

var caseStart, sectionStart = regexp.MustCompile(`(?m)^=== `), regexp.MustCompile(`(?m)^--- `)

func readCases(t *testing.T, path string) []testCase {
	var cases []testCase
	for _, text := range caseStart.Split(harness.Read(t, path), -1)[1:] {
		parts := sectionStart.Split(text, -1)
		var c testCase
		c.name, c.source, _ = strings.Cut(parts[0], "\n")
		for _, part := range parts[1:] {
			head, body, _ := strings.Cut(part, "\n")
			kind, argument, _ := strings.Cut(head, " ")
			if !slices.Contains(sectionKinds, kind) {
				t.Fatalf("%s: %s has the unknown section %q", path, c.name, head)
			}
			c.sections = append(c.sections, section{kind, argument, body})
		}
		cases = append(cases, c)
	}
	return cases
}

// get returns the first section of a kind, or the zero section.
func (c testCase) get(kind string) section {
	for _, s := range c.sections {
		if s.kind == kind {
			return s
		}
	}
	return section{}
}

func (c testCase) has(kind string) bool { return c.get(kind).kind != "" }

func (c testCase) number(t testing.TB, kind string) int {
	n, err := strconv.Atoi(c.get(kind).argument)
	if err != nil && c.has(kind) {
		t.Fatal(err)
	}
	return n
}

func (c testCase) writeFiles(f *harness.Folder, kind string) {
	for _, s := range c.sections {
		if s.kind == kind {
			f.Write(s.argument, s.body)
		}
	}
}

func TestCases(t *testing.T) {
	for _, path := range harness.Glob(t, "cases/*.cases") {
		for _, c := range readCases(t, path) {
			harness.AtEachLevel(t, harness.Stem(path)+"/"+c.name, func(f *harness.Folder, level string) {
				if c.build(f, level) {
					c.run(f)
				}
			})
		}
	}
}

// build reports whether there is an executable to run.
func (c testCase) build(f *harness.Folder, level string) bool {
	f.Write("main.fs", c.source)
	c.writeFiles(f, "file")
	built := f.Try("forthc", append([]string{"build", "--verify", level, "main.fs"}, strings.Fields(c.get("flags").argument)...)...)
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
	expectPieces(f.T, c.get("warns").body, built.Stderr)
	if c.has("small") && level != "-O0" && info.Size() >= 64<<10 {
		f.T.Errorf("the executable has %d bytes", info.Size())
	}
	return true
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
