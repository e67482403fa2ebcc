package testsuite

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

// In codegen/*.fs, comment lines after a colon definition say what its optimized code is like:
//
//	\ has: REGEXP      some instruction matches
//	\ lacks: REGEXP    none does
//	\ at most: N       it has no more instructions than this
//
// With "loop " before it, each is about the shortest stretch that ends in a branch backwards.
var (
	definition  = regexp.MustCompile(`^: +(\S+)`)
	expectation = regexp.MustCompile(`^\s*\\ (loop )?(has|lacks|at most): (.*)$`)
)

func TestCodegen(t *testing.T) {
	for _, path := range harness.Glob(t, "codegen/*.fs") {
		var word string
		expected := map[string][][]string{}
		for _, line := range strings.Split(harness.Read(t, path), "\n") {
			if m := definition.FindStringSubmatch(line); m != nil {
				word = m[1]
			} else if m := expectation.FindStringSubmatch(line); m != nil {
				expected[word] = append(expected[word], m[1:])
			}
		}
		for word, expectations := range expected {
			t.Run(harness.Stem(path)+"/"+word, func(t *testing.T) {
				t.Parallel()
				listing := harness.NewFolder(t).Run("forthc", "asm", "--verify", "--word", word, path)
				all, loop := instructions(listing)
				for _, e := range expectations {
					code := all
					if e[0] != "" {
						code = loop
					}
					if len(code) == 0 || !meets(t, code, e[1], e[2]) {
						t.Errorf("want %s%s: %s, in\n%s", e[0], e[1], e[2], listing)
					}
				}
			})
		}
	}
}

// instructions returns those of a listing, with single blanks, and those of its innermost loop.
func instructions(listing string) (all, loop []string) {
	labels := map[string]int{}
	for _, line := range strings.Split(listing, "\n") {
		line, _, _ = strings.Cut(line, "//")
		fields := strings.Fields(line)
		switch {
		case len(fields) == 0:
		case strings.HasSuffix(fields[0], ":"):
			labels[strings.TrimSuffix(fields[0], ":")] = len(all)
		case fields[0][0] != '.':
			all = append(all, strings.Join(fields, " "))
			start, backwards := labels[fields[len(fields)-1]]
			if backwards && fields[0] != "bl" && (loop == nil || len(all)-start < len(loop)) {
				loop = all[start:]
			}
		}
	}
	return all, loop
}

func meets(t *testing.T, code []string, kind, operand string) bool {
	if kind == "at most" {
		most, err := strconv.Atoi(operand)
		if err != nil {
			t.Fatal(err)
		}
		return len(code) <= most
	}
	return regexp.MustCompile("(?m)"+operand).MatchString(strings.Join(code, "\n")) == (kind == "has")
}
