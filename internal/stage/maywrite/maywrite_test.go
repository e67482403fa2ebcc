package maywrite_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"forthc/internal/effect"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/stage/maywrite"
	"forthc/ir"
	"forthc/runtime/forth"
)

// eager is a Stager that runs everything at build time.
type eager struct{ in *interp.Interp }

func (e eager) Run(a interp.Action) { e.in.Machine.Call(a.Word()) }
func (eager) Checkpoint()           {}

// analyze runs text, and returns the may-write set of its word f and the names of the objects in that.
func analyze(t *testing.T, text string) (*maywrite.Set, string) {
	t.Helper()
	in := interp.New()
	analysis := maywrite.New(in, effect.New())
	in.Stager, in.Machine.Steps = eager{in}, math.MaxInt64/2
	stop := in.Machine.Try(func() {
		in.LoadLibrary(forth.Files(false))
		in.Load([]*source.File{{Name: "f.fs", Text: []byte("variable a  variable b  variable p  create end  " + text)}})
	})
	if stop != nil || len(in.Messages) > 0 {
		t.Fatalf("%s: %v %v", text, stop, in.Messages)
	}
	set := analysis.Of(in.ActionOf(in.Dict.Own("f")).Word())
	var names []string
	for _, r := range set.Ranges() {
		if o := in.Space.ObjectAt(r.Addr); o.Addr >= ir.DataBase || o.Name == ir.LibBase.String() {
			names = append(names, o.Name)
		}
	}
	slices.Sort(names)
	return set, strings.Join(slices.Compact(names), " ")
}

func TestRanges(t *testing.T) {
	for text, want := range map[string]string{
		": f a @ drop ;":                         "",
		": f 1 a !  b @ drop ;":                  "a",
		": f 0 a ! ;":                            "", // it holds that already
		": g 1 b +! ; : f g ;":                   "b",
		": f 1 swap ! ;  b":                      "b", // by operand
		"b p !  : f 1 p @ ! ;":                   "b", // through a stored pointer
		":noname 1 a ! ; p !  : f p @ execute ;": "a",
		":noname 1 a ! ; p !  : f p @ drop ;":    "",
		"b 800 - p !  : f 1 p @ 800 + ! ;":       "b", // its address is disguised
		": f hex ;":                              "base",
		": f base @ hex  base ! ;":               "",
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
		": f create ;":                    true,
		"' create p !  : f p @ execute ;": true,
	} {
		if set, _ := analyze(t, text); set.Shapes != want {
			t.Errorf("%s: it may shape: %t", text, set.Shapes)
		}
	}
}
