package effect_test

import (
	"strings"
	"testing"

	"forthc/internal/effect"
	"forthc/internal/stage"
	"forthc/ir"
)

func TestInference(t *testing.T) {
	p, messages := stage.Load([]string{"testdata/effects.fs"}, stage.Options{Keep: true})
	if messages.HasErrors() || len(p.Defined) == 0 {
		t.Fatal("no definitions: ", messages)
	}
	effects := effect.For(p)
	for _, w := range p.Defined {
		line, _ := w.Pos.LineText()
		_, want, stated := strings.Cut(string(line), ` \ `)
		if got := effects.Of(w); stated && got.String() != want && (want != "varies" || !got.Varies) {
			t.Errorf("%s: %s is %s, want %s", w.Pos, w.Name, got, want)
		}
	}
}

func TestMalformedCodeVaries(t *testing.T) {
	for name, code := range map[string][]ir.Instr{
		"no code":        nil,
		"no exit":        {{Op: ir.Dup}},
		"no such label":  {{Op: ir.Jump, Arg: 7}, {Op: ir.Exit}},
		"unplaced label": {{Op: ir.Jump}, {Op: ir.Exit}},
		"no such local":  {{Op: ir.LocalGet}, {Op: ir.Exit}},
		"no callee":      {{Op: ir.Call}, {Op: ir.Exit}},
	} {
		w, effects := &ir.Word{Code: code, Labels: 1}, effect.For(&ir.Program{})
		if !effects.Of(w).Varies || effects.Body(w) != nil {
			t.Errorf("%s: the effect is %s", name, effects.Of(w))
		}
	}
}

// Each word doubles the items of the one before, which must not overflow a count.
func TestLongChain(t *testing.T) {
	w := &ir.Word{Code: []ir.Instr{{Op: ir.Const}, {Op: ir.Exit}}}
	for id := range 20_000 {
		call := ir.Instr{Op: ir.Call, Callee: w}
		w = &ir.Word{ID: id + 1, Code: []ir.Instr{call, call, {Op: ir.Exit}}}
	}
	if got := effect.For(&ir.Program{}).Of(w); !got.Varies {
		t.Errorf("the effect is %s", got)
	}
}
