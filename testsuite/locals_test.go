package testsuite

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// Each specifier declares x from the operand, and has a phrase that gives 7 from it.
var specifiers = []struct{ declaration, operand, seven string }{
	{"w: x", "7", "x"},
	{"c: x", "263", "x"},
	{"d: x", "3 4", "x +"},
	{"f: x", "7e", "x f>s"},
	{"z: x", "3e 4e", "x f+ f>s"},
	{"xt: x", "['] seven", "x"},
	{"w^ x", "7", "x escape @"},
	{"c^ x", "263", "x escape c@"},
	{"d^ x", "3 4", "x escape 2@ +"},
	{"f^ x", "7e", "x escape f@ f>s"},
	{"z^ x", "3e 4e", "x escape z@ f+ f>s"},
	{"x[ 5000 ]", "sevens", "x[ escape 4999 + c@"},
}

// Each way of leaving is a definition of the word "it", and a phrase that runs it and leaves one number.
// In them, BLOCK stands for the locals block, and SEVEN for the phrase that reads the local.
var exits = []struct{ name, definition, use string }{
	{"end", ": it BLOCK SEVEN ;", "it"},
	{"exit", ": it BLOCK yes if SEVEN exit then 0 ;", "it"},
	{"unloop", ": it BLOCK 9 0 do i 3 = if SEVEN unloop exit then loop 0 ;", "it"},
	{"leave", ": it 0 9 0 do OPERAND {: DECLARATION :} i 3 = if SEVEN + leave then loop ;", "it"},
	{"tail-call", ": it BLOCK SEVEN escape ;", "it"},
	{"throw", ": it BLOCK SEVEN throw 0 ;", "['] it catch"},
	{"abort", ": it BLOCK SEVEN result ! yes if abort then ;", "['] it catch 1+ result @ +"},
	{"abort-quote", `: it BLOCK SEVEN result ! yes abort" stop" ;`, "['] it catch 2 + result @ +"},
	{"fault", ": it BLOCK SEVEN result ! yes 1+ @ result ! ;", "['] it catch 9 + result @ +"},
	{"leave-caller", ": out rdrop ; : it BLOCK SEVEN out drop 0 ;", "it"},
	{"quotation", ": it [: BLOCK SEVEN ;] escape execute ;", "it"},
	{"after-does", ": maker create does> drop BLOCK SEVEN ; maker it", "it"},
	{"results", ": it OPERAND <: DECLARATION -- r :> SEVEN to r yes if exit then 0 to r ;", "it"},
	{"slot-form", ": it OPERAND { DECLARATION -- r } SEVEN r ! yes if exit then 0 r ! }", "it"},
}

// Defining words end in DOES> or ;CODE, and must run in the executable for their frames to be seen.
var definingExits = []struct{ name, definition, use string }{
	{"does", ": it BLOCK SEVEN does> ;", "noname create it"},
	{"semicolon-code", ": it BLOCK SEVEN ;code\n ret\n end-code", "noname create it"},
}

const localsPrelude = `
variable result  create sevens 5000 allot  sevens 5000 7 fill
: seven 7 ;
: yes ( -- flag ) argc @ 0> ;
code escape ( x -- x )
  ret
end-code
code x9 ( -- addr )
  str lsp, [dsp, #-8]!
  ret
end-code
`

// TestLocalsExits leaves a definition in every way with every kind of local.
// The caller's own frame must be intact, and x9 back where it was.
func TestLocalsExits(t *testing.T) {
	var source, main, want strings.Builder
	source.WriteString(localsPrelude)
	for i, s := range specifiers {
		fill := strings.NewReplacer(
			"BLOCK", s.operand+" {: "+s.declaration+" :}", "OPERAND", s.operand, "DECLARATION", s.declaration, "SEVEN", s.seven)
		for _, exit := range append(exits, definingExits...) {
			name := fmt.Sprintf("%s-%d", exit.name, i)
			fmt.Fprintf(&source, "%s\n", fill.Replace(exit.definition))
			fmt.Fprintf(&source, ": %s 42 {: w^ mine :} mine escape drop x9 >r %s . x9 r> - . mine ? depth . fdepth . ;\n", name, exit.use)
			fmt.Fprintf(&main, "  .\" %s %s: \" %s cr\n", exit.name, s.declaration, name)
			fmt.Fprintf(&want, "%s %s: 7 0 42 0 0 \n", exit.name, s.declaration)
		}
	}
	fmt.Fprintf(&source, ": main\n%s ;\n", &main)

	harness.AtEachLevel(t, "all", func(f *harness.Folder, level string) {
		f.Write("main.fs", source.String())
		f.Build(level, "main.fs")
		if diff := cmp.Diff(want.String(), f.Run(harness.Qemu, "./main")); diff != "" {
			f.T.Errorf("(-want +got)\n%s", diff)
		}
	})
}
