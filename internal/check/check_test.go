package check_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/check"
	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/internal/stage"
	"forthc/ir"
)

func load(t *testing.T, file, text string) *ir.Program {
	t.Helper()
	p, messages := stage.Load([]string{file}, stage.Options{Keep: true, Stdin: strings.NewReader(text)})
	if messages.HasErrors() {
		t.Fatal(messages)
	}
	return p
}

// A line of testdata/*.fs that ends in "\ warning: TEXT" gets one warning that holds TEXT. No other line gets any.
func TestWarnings(t *testing.T) {
	for _, name := range []string{"comments.fs", "paths.fs"} {
		p := load(t, filepath.Join("testdata", name), "")
		found := map[int]*diag.Message{}
		for _, m := range check.Program(p) {
			if found[m.Pos.Line()] != nil || m.Severity != diag.Warning {
				t.Errorf("a second message, or no warning: %v", m)
			}
			found[m.Pos.Line()] = m
		}
		for i, line := range strings.Split(string(p.Defined[0].Pos.File.Text), "\n") {
			_, want, expected := strings.Cut(line, `\ warning: `)
			if got := found[i+1]; expected != (got != nil) || expected && !strings.Contains(got.Text, want) {
				t.Errorf("%s:%d: got %v, want %q", name, i+1, got, want)
			}
		}
	}
}

func TestLibraryIsClean(t *testing.T) {
	p := &ir.Program{}
	effects := effect.For(p)
	for _, e := range stage.Builtins() {
		if w := e.Word(); w != nil {
			effects.Summary(w)
		}
	}
	if len(effects.Order()) < 500 {
		t.Fatalf("only %d words of the library were found", len(effects.Order()))
	}
	warnings := check.Words(p, effects.Order())
	interpreter := load(t, "-", ": main pad 80 accept pad swap evaluate ;")
	warnings = append(warnings, check.Words(interpreter, interpreter.Words)...)
	files, _ := filepath.Glob("../../runtime/forth/lib/*.fs")
	for _, file := range files {
		warnings = append(warnings, check.Program(load(t, file, ""))...)
	}
	for _, m := range warnings {
		t.Error(m)
	}
}

func TestEffects(t *testing.T) {
	p := load(t, "-", `
: mix + s>f f* ;
: peek depth ;
: run execute ;
: many 0 0 0 0 0 0 0 0 0 ;
: stop 1 throw ;`)
	var listing strings.Builder
	if err := check.Effects(&listing, p); err != nil {
		t.Fatal(err)
	}
	want := `:2:3: mix ( x x -- ) ( F: r -- r )
:3:3: peek ( i*x -- i*x x )
:4:3: run ( i*x x -- j*x )
:5:3: many ( -- 9*x )
:6:3: stop ( -- ) never returns
`
	if diff := cmp.Diff(want, strings.ReplaceAll(listing.String(), p.Defined[0].Pos.File.Name, "")); diff != "" {
		t.Error(diff)
	}
}
