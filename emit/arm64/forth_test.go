package arm64

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"forthc/internal/lower"
	"forthc/internal/stage"
	"forthc/ir"
)

func load(t testing.TB, text string) *ir.Program {
	t.Helper()
	p, messages := stage.LoadText(text, stage.Options{Keep: true, Private: true})
	if p == nil {
		t.Fatal(messages)
	}
	return p
}

func lowered(t testing.TB, p *ir.Program, opts Options) *ir.Module {
	t.Helper()
	m, errs := lower.Program(p, lower.Options{Optimize: opts.Optimize})
	if m == nil {
		t.Fatal(errs)
	}
	return m
}

// Each check that fails exits with its number. Tokens pass through the
// variable hidden, so that they are not known to the compiler.
const conventions = `
variable hidden  variable global  16 buffer: text
: expect ( got want n -- ) >r <> if r> (bye) then rdrop ;
: hide ( xt -- xt ) hidden ! hidden c@ hidden @ 255 invert and or ;
: mixed ( a b -- b a+b ) ( F: r -- r r ) tuck + fdup ;
: quiet ( -- ) 5 global ! ;
: deep {: n w^ p :} n 0= if p @ throw then n 1- p @ recurse n p ! ;
: thrower 3 42 deep ;
: bad 0 @ drop ;
: assembly ;
: main
  1 2 1.5e ['] mixed hide execute 3 1 expect 2 2 expect f+ f>s 3 3 expect
  ['] quiet hide execute global @ 5 4 expect
  global @ global @ s>f lp@ {: a f: r before :}
  ['] thrower hide catch 42 5 expect  ['] bad hide catch -9 6 expect  ['] quiet hide catch 0 7 expect
  a 5 8 expect  r f>s 5 9 expect  lp@ before 10 expect
  7 assembly 10 11 expect  global @ a 12 expect  r f>s 5 13 expect
  7 ['] assembly hide execute 10 14 expect  global @ 5 15 expect
  10 20 30 a 3 - pick 10 16 expect  a 3 - roll 10 17 expect  depth 2 18 expect  2drop
  1e 2e a 4 - fpick f>s 1 19 expect  fdepth 2 20 expect  fdrop fdrop
  sp@ >r 1 2 3 r> sp! depth 0 21 expect
  text 16 7 fill  9 text a + c!  text 16 9 (find-byte) 5 22 expect  text text 8 + 8 (mismatch) 5 23 expect
  (entry-sp) @ 1 24 expect
  99 (bye) ;
`

func TestConventions(t *testing.T) {
	atBothLevels(t, func(t *testing.T, opts Options) {
		p := load(t, conventions)
		code := p.Definition("assembly")
		code.Code = nil
		for _, text := range []string{
			"main: ldr x0, [dsp]", "add x0, x0, #3", "str x0, [dsp]", "mov x29, #0", "mov x25, #0", "mov x19, #0", "movi d0, #0", "ret",
		} {
			code.Asm = append(code.Asm, ir.AsmLine{Text: text})
		}
		if _, status := run(t, emit(t, lowered(t, p, opts), opts)); status != 99 {
			t.Errorf("check %d failed", status)
		}
	})
}

func manyLocals(phrase string) (text string) {
	for i := range 1000 {
		text += strings.ReplaceAll(phrase, "#", fmt.Sprint(i))
	}
	return text
}

// BenchmarkLongWord compiles one definition of each shape at two sizes, whose times should be in line.
func BenchmarkLongWord(b *testing.B) {
	for _, shape := range []struct{ name, before, phrase, after string }{
		{"straight", "", "# xor v @ + ", ""},
		{"calls", "", "# g + ", ""},
		{"branches", "", "dup # < if 1+ then ", ""},
		{"exits", "", "dup # = if v ! exit then ", ""},
		{"loops", "", "9 0 do # + loop ", ""},
		{"loop", "{: a :} a 9 0 do ", "dup a < if # g + then ", "loop"},
		{"nested", "", strings.Repeat("9 0 do ", 200) + "# + " + strings.Repeat("loop ", 200), ""},
		{"case", "case ", "# of 1 g endof ", "0 swap endcase"},
		{"locals", manyLocals("dup g {: a# :} "), "dup # < if g then ", manyLocals("a# + ")},
		{"changing", manyLocals("dup g {: a# :} ") + "9 0 do ", "dup # < if a7 g to a7 then ", manyLocals("a# g to a# ") + "loop"},
	} {
		for _, words := range []int{20_000, 200_000} {
			b.Run(fmt.Sprint(shape.name, "/", words), func(b *testing.B) {
				var text strings.Builder
				for i := range words / len(strings.Fields(shape.phrase)) {
					text.WriteString(strings.Replace(shape.phrase, "#", fmt.Sprint(i*7919), 1))
				}
				opts := Options{Optimize: true}
				m := lowered(b, load(b, "variable v : g v @ + ; : main v @ "+shape.before+text.String()+shape.after+" v ! ;"), opts)
				for b.Loop() {
					if err := Emit(io.Discard, m, opts); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestCalls(t *testing.T) {
	p := load(t, `
		: leaf dup * 7 xor ;  : peek @ ;
		: jumps 1 + leaf ;  : keeps leaf xor ;  : traced 1 + peek ;
		: main 1 jumps 2 keeps traced drop ;`)
	for name, want := range map[string]string{
		"jumps":  "add b",
		"keeps":  "str mov mov bl eor ldr ret", // and no spill, since leaf leaves most registers alone
		"traced": "str add bl ldr ret",         // a backtrace from peek is to name it
	} {
		opts := Options{Optimize: true, Words: []*ir.Word{p.Definition(name)}}
		listing := string(emit(t, lowered(t, p, opts), opts))
		var got []string
		for _, m := range regexp.MustCompile(`(?m)^\t([a-z]+)`).FindAllStringSubmatch(listing, -1) {
			got = append(got, m[1])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("want %s, in\n%s", want, listing)
		}
	}
}
