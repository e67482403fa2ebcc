package irtext_test

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/emit/arm64"
	"forthc/internal/lower"
	"forthc/internal/opt"
	"forthc/internal/source"
	"forthc/internal/stage"
	"forthc/internal/toolchain/tooltest"
	"forthc/ir"
	"forthc/ir/irtext"
)

func parse(text string) (*ir.Module, error) {
	return irtext.Parse(&source.File{Name: "t.ir", Text: []byte(text)})
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func lowered(t *testing.T, path string) *ir.Module {
	t.Helper()
	p, messages := stage.Load([]string{path}, stage.Options{Fold: true})
	if p == nil {
		t.Fatal(messages)
	}
	m, messages := lower.Program(p, lower.Options{Optimize: true})
	if m == nil {
		t.Fatal(messages)
	}
	return m
}

// reread prints m and parses it. What it returns must print the same.
func reread(t testing.TB, m *ir.Module) *ir.Module {
	t.Helper()
	text := irtext.Format(m)
	parsed, err := parse(text)
	check(t, err)
	check(t, parsed.Verify())
	if again := irtext.Format(parsed); again != text {
		t.Fatalf("-printed +printed again\n%s", cmp.Diff(text, again))
	}
	return parsed
}

type outcome struct {
	Output string
	Status int
}

func execute(t *testing.T, m *ir.Module) outcome {
	t.Helper()
	var listing bytes.Buffer
	check(t, arm64.Emit(&listing, m, arm64.Options{Optimize: true, Debug: true, Verify: true}))
	output, status := tooltest.Run(t, listing.Bytes())
	return outcome{string(output), status}
}

func TestRoundTrip(t *testing.T) {
	examples, err := filepath.Glob("../../examples/*.fs")
	check(t, err)
	paths := append(examples, "testdata/features.fs")
	for _, name := range []string{"calculator", "shapes"} {
		paths = append(paths, "../../testsuite/bench/programs/"+name+".fs")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			m := lowered(t, path)
			parsed := map[string]*ir.Module{"lowered": reread(t, m), "lowered, read and optimized": reread(t, m)}
			check(t, opt.Run(parsed["lowered, read and optimized"], opt.Options{Verify: true}))
			check(t, opt.Run(m, opt.Options{}))
			parsed["optimized"] = reread(t, m)

			want := execute(t, m)
			if want.Output == "" && want.Status == 0 {
				t.Fatal("the program shows nothing")
			}
			for stage, m := range parsed {
				if diff := cmp.Diff(want, execute(t, m)); diff != "" {
					t.Errorf("-original +%s\n%s", stage, diff)
				}
			}
		})
	}
}

// The round trip of features.fs proves something only while it holds the rarer parts of the form.
func TestFeatures(t *testing.T) {
	m := lowered(t, "testdata/features.fs")
	text := irtext.Format(m)
	check(t, opt.Run(m, opt.Options{}))
	text += irtext.Format(m)
	for _, part := range []string{
		"  asm ", "call twice #2 v", `call "\"q" v`, `func "a v1\n" (`, "call names [: v", "func top level (", "  slot 0: ", "switch ", "NaN($",
		"= ramp ", "= broadcast r0", "= compute shr ", " signed\n", " swapped\n", " escaped\n", " library", " noinline",
	} {
		if !strings.Contains(text, part) {
			t.Errorf("no text holds %q", part)
		}
	}
}
