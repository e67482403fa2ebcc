package testsuite

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// remarks are what a build may say about a program without refusing it.
type remarks struct {
	warnings   []string // each is "FILE:LINE:COLUMN: TEXT"
	lastResort string   // the FILE:LINE at which the run-time interpreter takes over, or ""
}

var (
	warningLine    = regexp.MustCompile(`(?m)^(\S.*?:) warning:( .*)$`)
	lastResortHint = regexp.MustCompile(`(?m)^  hint: the source from (.+) on is interpreted when the program runs$`)
)

func remarksIn(messages string) (r remarks) {
	for _, m := range warningLine.FindAllStringSubmatch(messages, -1) {
		r.warnings = append(r.warnings, m[1]+m[2])
	}
	if m := lastResortHint.FindStringSubmatch(messages); m != nil {
		r.lastResort = m[1]
	}
	return r
}

// check returns an error unless a build's messages hold just these remarks. Only the start of a warning need be given.
func (want remarks) check(messages string) error {
	var faults []error
	got := remarksIn(messages)
	for i := range max(len(want.warnings), len(got.warnings)) {
		switch {
		case i >= len(want.warnings):
			faults = append(faults, fmt.Errorf("the warning %q is not expected", got.warnings[i]))
		case i >= len(got.warnings) || !strings.HasPrefix(got.warnings[i], want.warnings[i]):
			faults = append(faults, fmt.Errorf("warning %d should start with %q", i+1, want.warnings[i]))
		}
	}
	if got.lastResort != want.lastResort {
		faults = append(faults, fmt.Errorf("the last resort is at %q, want %q", got.lastResort, want.lastResort))
	}
	return errors.Join(faults...)
}

func TestRemarksMustMatchBothWays(t *testing.T) {
	const (
		warning = "a.fs:1:8: warning: f leaves 1 item more\n    1 | : f ( -- ) 1 ;\n"
		note    = "a.fs:2:5: note: `[if]` may shape\n  hint: the source from a.fs:2 on is interpreted when the program runs\n"
	)
	for _, c := range []struct {
		want     remarks
		messages string
		passes   bool
	}{
		{remarks{}, "", true},
		{remarks{[]string{"a.fs:1:8: f leaves"}, "a.fs:2"}, warning + note, true},
		{remarks{}, warning, false},
		{remarks{}, note, false},
		{remarks{warnings: []string{"a.fs:1:8:"}}, "", false},
		{remarks{warnings: []string{"a.fs:1:8:"}}, warning + warning, false},
		{remarks{warnings: []string{"a.fs:1:8: f takes"}}, warning, false},
		{remarks{lastResort: "a.fs:2"}, "", false},
		{remarks{lastResort: "a.fs:1"}, note, false},
	} {
		if err := c.want.check(c.messages); (err == nil) != c.passes {
			t.Errorf("%q against %q: got %v", c.want, c.messages, err)
		}
	}
}
