package dispatch

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"forthc/internal/effect"
	"forthc/internal/stage"
	"forthc/ir"
)

func TestTargets(t *testing.T) {
	p, messages := stage.Load([]string{"testdata/targets.fs"}, stage.Options{Fold: true})
	if messages.HasErrors() || len(p.Defined) == 0 {
		t.Fatal("no definitions: ", messages)
	}
	effects := Resolve(p)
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
func TestCongruencesHoldTheirResults(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() (congruence, int64) {
		stride, residue := random.Int64N(5)*random.Int64N(13), random.Int64N(1<<random.IntN(44))-50
		return newCongruence(stride, residue), residue + stride*(random.Int64N(21)-10)
	}
	holds := func(l congruence, n int64) bool {
		return n == l.residue || l.stride != 0 && (n-l.residue)%l.stride == 0
	}
	for range 20_000 {
		l, x := draw()
		m, y := draw()
		k := random.Int64N(65) - 32
		if !holds(l.join(m), x) || !holds(l.join(m), y) || !holds(l.plus(m), x+y) || !holds(l.times(k), x*k) || !l.intersects(exactly(x)) {
			t.Fatalf("%d of %v, %d of %v, factor %d", x, l, y, m, k)
		}
	}
}
