package stage_test

import (
	"bytes"
	"math/rand/v2"
	"runtime/debug"
	"strings"
	"testing"

	"forthc/internal/check"
	"forthc/internal/lower"
	"forthc/internal/source"
	"forthc/internal/stage"
)

// loadAndLower runs the whole front end, which must not panic, and must give a place for each message.
func loadAndLower(t *testing.T, text []byte, optimize bool) {
	t.Helper()
	if lower := bytes.ToLower(text); bytes.Contains(lower, []byte("/dev")) || bytes.Contains(lower, []byte("/proc")) {
		return
	}
	file, err := source.Decode("fuzz.fs", text)
	if err != nil {
		return
	}
	defer func() {
		if r := recover(); r != nil {
			t.Errorf("panic: %v\n%s", r, debug.Stack())
		}
		if t.Failed() {
			t.Logf("the source: %q", text)
		}
	}()
	program, messages := stage.LoadFiles([]*source.File{file}, stage.Options{Fold: optimize, MaxSteps: 300_000, NoInterpreter: true})
	if (program == nil) != messages.HasErrors() {
		t.Fatalf("program: %t, but the messages are %v", program != nil, messages)
	}
	if program != nil {
		module, faults := lower.Program(program, lower.Options{Optimize: optimize})
		if messages = append(append(messages, faults...), check.Program(program)...); !messages.HasErrors() {
			if err := module.Verify(); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, m := range messages {
		if !m.Pos.IsValid() || m.Pos.Offset > len(m.Pos.File.Text) {
			t.Errorf("a message has no place: %s", m.Text)
		}
	}
}

func FuzzSource(f *testing.F) {
	for _, seed := range []string{
		": f {: a f: b | c[ 2 cells ] -- d :} a if b f. else c[ @ . then ; 1 2e f",
		": g <: a -- r :> 9 0 ?do i +to r leave loop ; : h { a -- x } a x ! } 1 g h .",
		": d create , does> @ ; 5 d x key constant k : m ]] x + [[ ; immediate : n [ k ] literal m ; n",
		"marker m wordlist >order definitions s\" 1 2\" evaluate m 0 [if] ( \n [else] .( a) [then] bye",
		"100 allot -1 allot 1 60 lshift allot : a ; immediate",
		": f key -9 @ ; f",
		"code c\n ret\n end-code defer d ' c is d :noname [: d ;] catch ; execute",
	} {
		f.Add([]byte(seed), true)
	}
	f.Fuzz(loadAndLower)
}

// FuzzWords makes sources of whole words, which get further than random bytes do.
func FuzzWords(f *testing.F) {
	common := strings.Fields(`: : ; ; a a b b c [ ] if else then begin while repeat until again do ?do loop +loop leave exit
		{ } {: :} <: :> | -- f: w^ xt: c[ to is create does> immediate postpone literal ' ['] [: ;] ]] [[ case of endof endcase
		0 1 -1 2 100 1e 1. key , allot @ ! >r r> rdrop dup drop swap execute catch throw constant value defer variable marker
		s" " evaluate recurse :noname compile, latestxt cs-roll cs-pick ahead scope endscope ( ) >in state base refill here`)
	all := common
	for _, e := range stage.Builtins() {
		all = append(all, e.Name)
	}
	for seed := range uint64(40) {
		f.Add(seed, uint8(10+seed))
	}
	f.Fuzz(func(t *testing.T, seed uint64, length uint8) {
		random := rand.New(rand.NewPCG(seed, 0))
		var text []byte
		for range length {
			words := common
			if random.IntN(4) == 0 {
				words = all
			}
			text = append(append(text, words[random.IntN(len(words))]...), "  \n"[random.IntN(3)])
		}
		loadAndLower(t, text, seed%2 == 0)
	})
}
