package toolchain

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var families = map[string]Tools{"GNU": {}, "LLVM": {As: "llvm-mc", Ld: "ld.lld"}}

func link(t *testing.T, tools Tools, code string) ([]byte, error) {
	linker, err := tools.Linker()
	if err != nil {
		t.Fatal(err)
	}
	return linker.Link(context.Background(), []byte("\t.globl _start\n_start:\n"+code), false)
}

func TestLinkAndRun(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	for name, tools := range families {
		executable, err := link(t, tools, "\tldr x0, [sp]\n\tmov x8, #93\n\tsvc #0\n") // exit(argc)
		if err != nil {
			t.Fatal(err)
		}
		runner, err := tools.Runner()
		if err != nil {
			t.Fatal(err)
		}
		if status, err := runner.Run(executable, []string{"p", "-a", "b c"}, nil); err != nil || status.ExitStatus() != 3 {
			t.Errorf("%s: status %d, %v", name, status.ExitStatus(), err)
		}
	}
	if left, _ := os.ReadDir(os.TempDir()); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestComplaints(t *testing.T) {
	for name, tools := range families {
		for code, want := range map[string]Complaint{
			"# 7 \"a:b.fs\"\n\tfrob x0\n": {File: "a:b.fs", Line: 7},
			"\tb nowhere\n":               {Symbol: "nowhere"},
		} {
			var failure *Failure
			if _, err := link(t, tools, code); !errors.As(err, &failure) || len(failure.Complaints()) == 0 {
				t.Fatalf("%s, %q: %v", name, code, err)
			}
			got := failure.Complaints()[0]
			got.Text = ""
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s: %s\n%s", name, failure.Output, diff)
			}
		}
	}
}

func TestAChosenPathMayHaveBlanks(t *testing.T) {
	path := filepath.Join(t.TempDir(), "my as")
	if err := os.WriteFile(path, nil, 0o777); err != nil {
		t.Fatal(err)
	}
	if got, err := assembler().find(path); err != nil || !cmp.Equal(got, command{path}) {
		t.Errorf("got %q, %v", got, err)
	}
}
