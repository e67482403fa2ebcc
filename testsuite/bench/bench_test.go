package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func writeFile(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestCountIsExact(t *testing.T) {
	l := &lab{scratch: t.TempDir()}
	writeFile(t, l.path("loop.s"), ".globl _start\n_start: mov x0, #1000\n1: subs x0, x0, #1\nb.ne 1b\nmov x8, #94\nsvc #0\n")
	if _, err := execute(gccCommand(l.path("loop.s"), l.path("loop"), "-nostdlib")...); err != nil {
		t.Fatal(err)
	}
	if err := l.buildPlugin(); err != nil {
		t.Fatal(err)
	}
	_, blocks, err := l.count(l.path("loop"))
	if got := executed(blocks); err != nil || got != 2003 {
		t.Errorf("counted %d instructions, want 2003; error: %v", got, err)
	}
}

func TestDocKeepsItsProse(t *testing.T) {
	name := filepath.Join(t.TempDir(), "speed.md")
	writeFile(t, name, "before\n"+beginMark+"stale\n"+endMark+"after\n")
	results := []result{
		{name: "a", forthc: sample{instructions: 8e6}, gcc: sample{instructions: 2e6}},
		{name: "a-locals", forthc: sample{instructions: 10e6}, gcc: sample{instructions: 2e6}},
		{name: "b", forthc: sample{instructions: 3e6}, gcc: sample{instructions: 3e6}},
	}
	if err := updateDoc(name, new(lab).speedTable(results).String()+summary(results), chart(results)); err != nil {
		t.Fatal(err)
	}
	want := "before\n" + beginMark + `
![Executed instructions against gcc -O2](speed.svg)

| Program        | forthc, millions | gcc, millions | Instructions |
| -------------- | ---------------: | ------------: | -----------: |
| a              |              8.0 |           2.0 |         4.00 |
| a-locals       |             10.0 |           2.0 |         5.00 |
| b              |              3.0 |           3.0 |         1.00 |
| Geometric mean |                  |               |         2.00 |
The worst ratio of instructions is 5.00 (a-locals).
Locals against stack style: 1.25 (a).

` + endMark + "after\n"
	got, _ := os.ReadFile(name)
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Error(diff)
	}
	if svg, err := os.ReadFile(strings.TrimSuffix(name, "md") + "svg"); !strings.Contains(string(svg), ">5.00<") {
		t.Errorf("the chart lacks the worst ratio; error: %v", err)
	}
}
