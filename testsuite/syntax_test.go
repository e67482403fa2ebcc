package testsuite

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

// Source is read by two front ends: the compiler's, in Go, and the run-time interpreter, in Forth.
// These tests give both the same sources, valid and malformed, and compare their verdicts.
//
// In syntax/*.txt, a line that starts with "#" and a space is a comment. Any other is a source, "=>", and its verdict:
//
//	1.5 dpl @  => 15 0 1
//	: f {: a ;  => throws -22
//
// A verdict is what the source prints, then the cells that it leaves, then "F:" and the floats. Or it is the
// code that it throws. Each source is a file of its own, in which "¶" stands for a line feed and "␍" for a return.
var syntaxRow = regexp.MustCompile(`(?m)^((?:[^#\n]|#\S).*?) +=>(.*)$`)

var lineEnds = strings.NewReplacer("¶", "\n", "␍", "\r")

var syntaxSources = flag.Int("syntax-sources", 300, "how many random sources of each kind both front ends judge")

// judge defines a word that includes a file and prints the verdict and a form feed. A file that ends inside a
// definition throws -39. The sources use BYTES to show a string.
const judge = `
: .cells ( i*x -- ) depth 0> if >r recurse r> . then ;
: .floats ( F: i*r -- ) fdepth 0> if {: f: r :} recurse r fs. then ;
: .results ( i*x -- ) .cells  fdepth 0> if ." F: " .floats then ;
: empty ( i*x -- ) depth 0 ?do drop loop  fdepth 0 ?do fdrop loop ;
: bytes ( c-addr u -- ) bounds ?do i c@ . loop ;
: include-whole ( c-addr u -- ) s" " [: included  state @ -39 and throw ;] execute-parsing ;
: judge ( c-addr u -- )
  ['] include-whole catch  postpone [ decimal  ?dup if ." throws " . empty else .results then  12 emit ;
`

func TestSyntax(t *testing.T) {
	t.Parallel()
	interpreter := buildInterpreter(t)
	for _, path := range harness.Glob(t, "syntax/*.txt") {
		t.Run(harness.Stem(path), func(t *testing.T) {
			t.Parallel()
			table := harness.Read(t, path)
			var sources []string
			for _, row := range syntaxRow.FindAllStringSubmatch(table, -1) {
				sources = append(sources, row[1])
			}
			for line := range strings.Lines(syntaxRow.ReplaceAllString(table, "")) {
				if line != "\n" && !strings.HasPrefix(line, "# ") {
					t.Errorf("this line has no =>: %s", line)
				}
			}
			verdicts := judgeAlike(t, interpreter, sources, func(verdict string) string { return verdict })
			expectFile(t, path, syntaxRow.ReplaceAllStringFunc(table, func(row string) string {
				verdict := verdicts[0]
				verdicts = verdicts[1:]
				return strings.TrimSpace(row[:syntaxRow.FindStringSubmatchIndex(row)[4]] + " " + verdict)
			}))
		})
	}
	for _, kind := range randomKinds {
		t.Run("random-"+kind.name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(1, 2))
			sources := make([]string, *syntaxSources)
			for i := range sources {
				sources[i] = kind.source(r)
			}
			judgeAlike(t, interpreter, sources, func(verdict string) string { return incidental.ReplaceAllString(verdict, "$1?") })
		})
	}
}

// incidental matches what may differ in the verdicts on a random source: addresses, and which of its faults is found first.
var incidental = regexp.MustCompile(`^.*(throws ).*|\d{9,}`)

// randomKind makes sources that are mostly malformed, by filling the gap in a frame with a few pieces.
// A quarter of them are evaluated as a string.
type randomKind struct {
	name      string
	frames    []string // "…" marks the gap
	pieces    string
	separator string
}

var randomKinds = []randomKind{
	{"numbers", []string{"…¶dpl @", "hex …¶dpl @", ": f …¶; f"}, `0 1 1 9 e E d 0x a - - + . . $ # % & ' é _`, ""},
	{"strings", []string{`s\" …" bytes`, `"…" bytes`, `: f s\" …" ;¶f bytes`}, `\ \ \ \ x u U m q 0 1 7 8 d f é " ¶`, ""},
	{"blocks", []string{
		": f {: … :} a ;¶7 8 9 1e f", ": f { … } a ;¶7 8 9 1e f", ": f <: … :> 5 to a ;¶7 8 9 1e f",
		": f locals| … | a ;¶7 8 9 1e f", ": f { … } 5 a ! }¶7 8 9 1e f",
		": f <: … -- a r :> 5 to a 6 to r ;¶7 8 9 1e f", ": f <: -- r … :> 5 to r ;¶f",
	}, `a a a A b b | | -- -- f: c: d: \ ( ) ¶ ¶ ; } :} :> a} a:} :}a {:`, " "},
	{"buffers", []string{": f {: | b[ … :} 5 ; f", ": f <: | b[ … :> 5 ; f"}, `8 8 8] ] ] ] cells a c[ [char] f: -- \ ( ) ¶ ; :}`, " "},
	{"slot-forms", []string{": f { | v -- r } 5 r ! … }¶f"}, `¶ ¶ \ ( ) } ; s" s\" " \" .( [: ;] [char] {: <: :> :} { locals| | -- a b[ 8]`, " "},
	{"structures", []string{": f … ; 1", ": f begin … again ; 1", ": f case … endcase ; 1", ": f do … loop ; 1"},
		`if if else then then begin while repeat until do loop leave of endof scope endscope [: ;] exit does> ahead`, " "},
}

func (k randomKind) source(r *rand.Rand) string {
	all, some := strings.Fields(k.pieces), make([]string, 1+r.IntN(6))
	for i := range some {
		some[i] = all[r.IntN(len(all))]
	}
	source := strings.Replace(k.frames[r.IntN(len(k.frames))], "…", strings.Join(some, k.separator), 1)
	if r.IntN(4) == 0 {
		return `s\" ` + strconv.Quote(lineEnds.Replace(source))[1:] + " evaluate"
	}
	return source
}

// judgeAlike returns the compiler's verdict on each source. The interpreter's must have the same gist.
func judgeAlike(t *testing.T, interpreter string, sources []string, gist func(verdict string) string) []string {
	f := harness.NewFolder(t)
	main := judge
	for i, source := range sources {
		f.Write(fmt.Sprint(i, ".fs"), lineEnds.Replace(source)+"\n")
		main += fmt.Sprintf("marker undo  s\" %d.fs\" judge  undo\n", i)
	}
	f.Write("main.fs", main)
	f.Build("-O0", "--no-interpreter", "main.fs")

	verdictsOf := func(who string, args ...string) []string {
		got := f.Try(harness.Qemu, args...)
		verdicts := strings.Split(got.Stdout, "\f")
		if n := len(verdicts) - 1; n < len(sources) {
			t.Fatalf("%s stopped at %s\n%s", who, sources[n], got.Stderr)
		}
		for i, verdict := range verdicts {
			verdicts[i] = strings.Join(strings.Fields(verdict), " ")
		}
		return verdicts
	}
	compiled := verdictsOf("the compiler", filepath.Join(f.Path, "main"))
	interpreted := verdictsOf("the interpreter", interpreter, "main.fs")
	for i, source := range sources {
		if gist(compiled[i]) != gist(interpreted[i]) {
			t.Errorf("%s  => compiler: %s; interpreter: %s", source, compiled[i], interpreted[i])
		}
	}
	return compiled
}
