package opt

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/lower"
	"forthc/internal/stage"
	"forthc/ir"
	"forthc/ir/cfg"
)

// A file in testdata is Forth that may use internal words. After a definition,
// a comment such as "\ want mul=0 loop:load=1" counts what is left of it: an
// operation by name, or the branches "if" and "switch". With "loop:" only
// innermost loops count, and in them no cold blocks.
var wanted = regexp.MustCompile(`(?m)^: (\S+) [^;]*;.*\s*\\ want (.*)$`)

func testFiles(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.fs")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no test files: %v", err)
	}
	files := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = string(text)
	}
	return files
}

func load(t testing.TB, text string) *ir.Program {
	t.Helper()
	p, messages := stage.LoadText(text, stage.Options{Keep: true, Private: true, Fold: true})
	if p == nil {
		t.Fatal(messages)
	}
	return p
}

func optimized(t testing.TB, p *ir.Program, options Options) *ir.Module {
	t.Helper()
	m, errs := lower.Program(p, lower.Options{Optimize: true, Keep: options.Keep})
	if m == nil {
		t.Fatal(errs)
	}
	if err := Run(m, options); err != nil {
		t.Fatal(err)
	}
	return m
}

func funcOf(m *ir.Module, w *ir.Word) *ir.Func {
	for _, f := range m.Funcs {
		if f.Word == w {
			return f
		}
	}
	return nil
}

func census(f *ir.Func) map[string]int {
	g, counts := cfg.New(f), map[string]int{}
	for _, b := range g.Order {
		names := []string{map[ir.BlockKind]string{ir.If: "if", ir.Switch: "switch"}[b.Kind]}
		for _, v := range b.Values {
			names = append(names, v.Op.String())
		}
		for _, name := range names {
			counts[name]++
			if l := g.LoopOf(b); l != nil && l.Height == 1 && !b.Cold {
				counts["loop:"+name]++
			}
		}
	}
	return counts
}

func isCounted(name string) bool {
	name = strings.TrimPrefix(name, "loop:")
	for _, op := range ir.Ops() {
		if op.String() == name {
			return true
		}
	}
	return name == "if" || name == "switch"
}

func TestCode(t *testing.T) {
	for name, text := range testFiles(t) {
		t.Run(name, func(t *testing.T) {
			p := load(t, text)
			wants := wanted.FindAllStringSubmatch(text, -1)
			if len(wants) != strings.Count(text, `\ want `) {
				t.Fatal("a want follows no definition")
			}
			var keep []*ir.Word
			for _, want := range wants {
				keep = append(keep, p.Definition(want[1]))
			}
			m := optimized(t, p, Options{Keep: keep, Verify: true})
			for i, want := range wants {
				f := funcOf(m, keep[i])
				counts := census(f)
				for _, claim := range strings.Fields(want[2]) {
					what, n, _ := strings.Cut(claim, "=")
					if !isCounted(what) || strconv.Itoa(counts[what]) != n {
						t.Errorf("want %s, have %d in\n%s", claim, counts[what], f)
					}
				}
			}
		})
	}
}

func TestPassesAreDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/optimizer.md")
	check(t, err)
	for _, name := range Passes() {
		if !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("docs/optimizer.md lacks the pass %s", name)
		}
	}
}

func TestStopAfter(t *testing.T) {
	p := load(t, ": double 2 * ; : f double ;")
	keep := []*ir.Word{p.Definition("f")}
	for pass, calls := range map[string]int{"simplify": 1, "inline": 0} {
		if f := funcOf(optimized(t, p, Options{Keep: keep, StopAfter: pass}), keep[0]); census(f)["call"] != calls {
			t.Errorf("after %s, want %d calls in\n%s", pass, calls, f)
		}
	}
	if Run(&ir.Module{}, Options{StopAfter: "nothing"}) == nil {
		t.Error("an unknown pass is no error")
	}
}

func TestThreadsDoNotChangeTheCode(t *testing.T) {
	p := load(t, program(randomProgram(1)))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := optimized(t, p, Options{}).String()
	runtime.GOMAXPROCS(8)
	if diff := cmp.Diff(alone, optimized(t, p, Options{}).String()); diff != "" {
		t.Errorf("-one thread +eight\n%s", diff)
	}
}
