package maywrite_test

import (
	"math"
	"strings"
	"testing"

	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/stage/maywrite"
	"forthc/ir"
	"forthc/runtime/forth"
)

// eager is a Stager that runs everything at build time.
type eager struct{ in *interp.Interp }

func (e eager) Run(a interp.Action)            { e.in.Machine.Call(a.Word()) }
func (eager) Checkpoint()                      {}
func (eager) Including([]string, *source.File) {}
func (eager) Requiring(string)                 {}
func (eager) MayReach(*ir.Object) bool         { return false }

// analyze runs text, and skips its word f. It returns the may-write set, and the names of the
// objects in that. Those that are only assumed are in parentheses.
func analyze(t *testing.T, text string) (*maywrite.Set, string) {
	t.Helper()
	in := interp.New()
	in.Stager, in.Machine.Steps, in.Alloc.OnResize = eager{in}, math.MaxInt64/2, func([]*ir.Object) {}
	stop := in.Machine.Try(func() {
		in.LoadLibrary(forth.Files(false))
		in.Load([]*source.File{{Name: "f.fs", Text: []byte("variable a  variable b  variable c  variable p  " + text)}})
	})
	if stop != nil || len(in.Messages) > 0 {
		t.Fatalf("%s: %v %v", text, stop, in.Messages)
	}
	set := maywrite.New(in).Of(in.ActionOf(in.Dict.Own("f")).Word())
	set.Apply(eval.Input, in.Machine.Memory.Forget)
	var names []string
	for _, o := range append([]*ir.Object{in.Dict.Builtin(ir.LibBase).Body().Origin}, in.Space.Regions[0].Objects...) {
		switch _, why := in.Machine.Memory.Peek(o.Body); {
		case o.Name == "", why == eval.Known:
		case why == eval.Assumed:
			names = append(names, "("+o.Name+")")
		default:
			names = append(names, o.Name)
		}
	}
	return set, strings.Join(names, " ")
}

func TestWrites(t *testing.T) {
	for text, want := range map[string]string{
		": f a @ drop ;":                         "",
		": f 1 a !  b @ drop ;":                  "a",
		": f 0 a ! ;":                            "", // it holds that already
		": g 1 b +! ; : f g ;":                   "b",
		": f 1 swap ! ;  b":                      "b", // by operand
		": f 8 type 1 . ;  b":                    "",  // an operand that is only read
		": f a b 8 cmove ;":                      "b",
		"b p !  : f 1 p @ ! ;":                   "(b)", // through a stored address
		"b p !  : f 1 swap ! ;  0":               "",    // no skipped code has read it
		":noname 1 a ! ; p !  : f p @ execute ;": "a",
		":noname 1 a ! ; p !  : f p @ drop ;":    "",
		"b negate p !  : f 1 p @ negate ! ;":     "(b)", // its address is disguised
		": f a c over - erase ;":                 "a (b) (c)",
		": f hex ;":                              "base",
		": f base @ hex  base ! ;":               "",
		": g 1+ over ! drop ; : f base 7 g ;":    "base",
	} {
		if _, got := analyze(t, text); got != want {
			t.Errorf("%s: it may write %q, want %q", text, got, want)
		}
	}
}

func TestShapes(t *testing.T) {
	for text, want := range map[string]bool{
		": f 1 a ! ;":                     false,
		": f >in @ drop ;":                false,
		": f 0 >in ! ;":                   true,
		">in p !  : f 0 p @ ! ;":          true,
		": f create ;":                    true,
		"' create p !  : f p @ execute ;": true,
	} {
		if set, _ := analyze(t, text); set.Shapes != want {
			t.Errorf("%s: it may shape: %t", text, set.Shapes)
		}
	}
}
