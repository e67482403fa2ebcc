package dispatch_test

import (
	"slices"
	"strings"
	"testing"

	"forthc/internal/dispatch"
	"forthc/internal/effect"
	"forthc/internal/stage"
	"forthc/ir"
)

func TestProvedTargets(t *testing.T) { checkTargets(t, "testdata/targets.fs") }

func TestLikelyTargets(t *testing.T) { checkTargets(t, "testdata/likely.fs") }

func checkTargets(t *testing.T, file string) {
	p, messages := stage.Load([]string{file}, stage.Options{Fold: true})
	if messages.HasErrors() || len(p.Defined) == 0 {
		t.Fatal("no definitions: ", messages)
	}
	effects := dispatch.Resolve(p)
	for _, w := range p.Defined {
		line, _ := w.Pos.LineText()
		if _, want, stated := strings.Cut(string(line), ` \ `); stated {
			found := targets(effects, w)
			slices.Sort(found)
			if got := strings.Join(slices.Compact(found), " "); got != want {
				t.Errorf("%s: %s runs %q, want %q", w.Pos, w.Name, got, want)
			}
		}
	}
}

func targets(effects *effect.Analyzer, w *ir.Word) (found []string) {
	for s := range effects.Body(w).Steps() {
		switch {
		case s.Op == ir.Execute:
			found = append(found, "open")
		case s.Op == ir.Call && strings.HasPrefix(s.Callee.Name, "t-"):
			found = append(found, s.Callee.Name)
		case s.Op == ir.Call && !s.Callee.Library:
			found = append(found, targets(effects, s.Callee)...)
		}
	}
	return found
}

// Whatever is done to numbers of two congruence classes, the result is in the class that the same is done to.
