package testsuite

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

// A case is the line "=== NAME", its source (main.fs), and then any of these sections:
//
//	--- stdout             what it prints; blanks at the ends of lines and of the text are ignored
//	--- stderr             a piece of text to a line, each of which standard error must hold
//	--- stdin              its input
//	--- file NAME          a file beside the source, at build time and at run time
//	--- data NAME          a file that exists only at run time
//	--- args A B           its command line
//	--- flags A B          more flags for the build
//	--- status N           its exit status, if that is not 0
//	--- refused            the build must fail with status 1, and its messages hold each line
//	--- warns              a line for each warning, in order: the start of "FILE:LINE:COLUMN: TEXT"
//	--- last-resort PLACE  the source from PLACE, which is FILE:LINE, is left to the run-time interpreter
//	--- small              the optimized executable is under 64 KiB, so it holds no interpreter
//	--- work N             the executable does the work: it executes at least N instructions
//	--- newer WHY          Gforth 0.7.9 gives this result, but 0.7.3 does not
//	--- own WHY            Gforth differs, so the result follows from forthc's manual
//
// Without "warns" the build must give no warning, and without "last-resort" it must not take that.
// A case that is not "refused", "newer" or "own" must give the same output and status on Gforth.
var sectionKinds = []string{
	"stdout", "stderr", "stdin", "file", "data", "args", "flags", "status",
	"refused", "warns", "last-resort", "small", "work", "newer", "own",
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

// eachCase calls test with every case, and its name as FILE/NAME.
func eachCase(t *testing.T, test func(name string, c testCase)) {
	for _, path := range harness.Glob(t, "cases/*.cases") {
		for _, c := range readCases(t, path) {
			test(harness.Stem(path)+"/"+c.name, c)
		}
	}
}
