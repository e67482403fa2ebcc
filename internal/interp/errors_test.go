package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/diag"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/stage"
)

func load(text string) diag.List {
	_, messages := stage.LoadFiles([]*source.File{{Name: "f", Text: []byte(text)}}, stage.Options{MaxSteps: 20_000_000})
	return messages
}

// brief returns the first line of each message, and the places that it points to.
func brief(messages diag.List) (lines []string) {
	for _, m := range messages {
		line := strings.TrimPrefix(m.Error(), "f:")
		for _, r := range m.Related {
			line += " @" + strings.TrimPrefix(r.Pos.String(), "f:")
		}
		lines = append(lines, line)
	}
	return lines
}

func TestErrors(t *testing.T) {
	for text, want := range map[string][]string{
		": f 9 0 do then ;":             {"1:12: this `then` does not match `do` @1:9"},
		": f begin 1 if again ;":        {"1:16: this `again` does not match `if` @1:13"},
		": f 1 else ;":                  {"1:7: this `else` has no `if` before it"},
		": f leave ;":                   {"1:5: this `leave` is not inside a `do` loop"},
		": f 1 0 do [: leave ;] ;":      {"1:15: this `leave` is not inside a `do` loop"},
		": f case 1 of endcase ;":       {"1:15: this `endcase` does not match `of` @1:12"},
		": f begin 1 while again ;":     {"1:13: this `while` has no `repeat` or `then` @1:25"},
		": f if [ 5 ] then ;":           {"1:14: this `then` finds other items on the stack, above those of `if` @1:5"},
		": f if does> then ;":           {"1:5: this `if` has no `then` @1:8"},
		": f [: 1 ;":                    {"1:5: this `[:` has no `;]` @1:10"},
		": f ]] dup ;":                  {"1:5: this `]]` has no `[[`"},
		";":                             {"1:1: this `;` has no `:` before it"},
		"] dup":                         {"1:3: `dup` compiles code, but no definition is open"},
		":":                             {"1:1: `:` needs a name after it, on the same line"},
		"5 compile,":                    {"1:3: `compile,` needs an execution token, but got 5"},
		": f ; does> ;":                 {"1:7: DOES> changes the newest definition, and that was not made by CREATE"},
		"5 constant c 6 to c":           {"1:19: `c` is a constant, so it cannot be changed @1:12"},
		"forward later":                 {"1:9: `later` is declared with `forward`, but never defined"},
		"require tasker.fs":             {"1:9: `tasker.fs` is not supported: forthc has no tasks"},
		"c-library x":                   {"1:1: `c-library` is not supported: forthc has no interface to C libraries"},
		`: d create 1 abort" no" ; d x`: {"1:27: no, in `d` at build time"},

		// Locals
		": f {: a :} [: a ;] ;":          {"1:16: the local `a` is not visible here @1:8"},
		": f scope {: a :} endscope a ;": {"1:28: the local `a` is not visible here @1:14"},
		": f 1 0 ?do {: a :} loop a ;":   {"1:26: the local `a` is not visible here @1:16"},
		": f {: w^ a :} 1 to a ;":        {"1:21: the local `a` is an address, so `to` cannot change it @1:11"},
		": f { | a -- } 1 to a }":        {"1:21: the local `a` is an address, so `to` cannot change it @1:9"},
		": f {: a :} [ a ] ;":            {"1:15: `a` is a local, so it has no value while its definition is compiled"},
		": f {: a :} [ 1 to a ] ;":       {"1:20: `a` is a local, so it has no value while its definition is compiled"},
		": f {: a :} postpone a ;":       {"1:22: `a` is a local, so it has no token for `postpone` @1:8"},
		": f {: a :} [compile] a ;":      {"1:13: `a` is a local, so it has no token for `[compile]` @1:8"},
		": f {: xt: a :} 1 +to a ;":      {"1:23: nothing can be added to `a`, which holds an execution token"},
		": f {: | b[ -1 ] :} ;":          {"1:13: a buffer may have from 0 bytes to 16 MiB, not -1 bytes"},
		": f {: | b[ 1 2 ] :} ;":         {"1:13: the size of a buffer must be one number"},
		`s" a" (local)`:                  {"1:7: `(local)` compiles code, but no definition is open"},
		"{: a :}":                        {"1:1: `{:` works only inside a definition"},

		// Going on after an error, without a cascade.
		": a 1\n: b 2 ;\nb a\nnosuch":                   {"2:3: undefined word `b` @1:1", "4:1: undefined word `nosuch`"},
		"5 konstant x\n: y x ;\ny x other":              {"1:3: undefined word `konstant`"},
		": d nosuch create ;\nd x\n: f x nosuch ;":      {"1:5: undefined word `nosuch`"},
		": f one .\" ; two\" ( ; three ) ;\n: g four ;": {"1:5: undefined word `one`", "2:5: undefined word `four`"},
	} {
		if diff := cmp.Diff(want, brief(load(text))); diff != "" {
			t.Errorf("%s: (-want +got)\n%s", text, diff)
		}
	}
}

func TestHints(t *testing.T) {
	for text, want := range map[string]string{
		": f {: width :} widht ;":  "did you mean `width`?",
		": f f ;":                  "`recurse`",
		": f 1\n: g ;":             "is its `;` missing?",
		`s" 1 nosuch" evaluate`:    "evaluated text `1 nosuch`",
		": f { a -- r } a to r ;":  "`<: … :>`",
		": f [ 1 exit ;":           "a `[` before it has no `]`",
		": f <: a -- max :> max ;": "give the result another name",
	} {
		if messages := load(text); len(messages) != 1 || !strings.Contains(messages[0].Hint, want) {
			t.Errorf("%s: got %v, want one message with the hint %q", text, messages, want)
		}
	}
}

func names(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, " v%d", i)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	for want, text := range map[string]string{
		"a name may have":              ": " + strings.Repeat("x", interp.MaxNameLength+1) + " ;",
		"too many locals":              ": f {:" + names(interp.MaxLocals+1) + " :} ;",
		"the locals of a definition":   ": f {: | a[ 16000000 ] b[ 16000000 ] :} ;",
		"control structures nest over": ": f " + strings.Repeat("if ", interp.MaxNesting+1),
		"definitions nest over":        ": f " + strings.Repeat("[: ", interp.MaxNesting+2),
		"EVALUATE nests over":          `: f s" f" evaluate ; f 1`,
		"stack overflow":               ": f begin 1 2 3 4 5 6 7 8 again ; : g [ f ] ;",
		"calls nest too deep":          ": f recurse ; : g [ f ] ;",
		"out of memory":                ": f here begin 1 over c! 4096 + again ; : g [ f ] ;",
		"is still running":             ": f begin again ; : g [ f ] ;",
		"too many errors":              strings.Repeat(": f then ;\n", 2*interp.MaxErrors),
	} {
		messages := load(text)
		if !messages.HasErrors() || !strings.Contains(messages[len(messages)-1].Text, want) || !messages[0].Pos.IsValid() {
			t.Errorf("%.40s: got %.200v, want %q", text, messages, want)
		}
	}
	if messages := load(": f {:" + names(interp.MaxLocals) + " :} ;"); len(messages) > 0 {
		t.Errorf("the most locals that a definition may have: %v", messages)
	}
}
