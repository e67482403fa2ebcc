package ir

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// diamond is a small, correct Func with names for its parts.
type diamond struct {
	*Func
	entry, left, join *Block
	x, sum, merged    *Value
}

func newDiamond() diamond {
	f, site := &Func{Word: &Word{Name: `say"`}, Sig: Effect{In: 1, Out: 1}}, &Site{}
	d := diamond{Func: f, entry: f.NewBlock(), left: f.NewBlock(), join: f.NewBlock(), x: f.NewValue(Param, Cell, site)}
	d.sum, d.merged = f.NewValue(Add, Cell, site, d.x, d.x), f.NewValue(Param, Cell, site)
	d.entry.Params, d.entry.Kind, d.entry.Control = []*Value{d.x}, If, d.x
	d.entry.Succs = []Edge{{To: d.left}, {d.join, []*Value{d.x}}}
	d.left.Values, d.left.Succs = []*Value{d.sum}, []Edge{{d.join, []*Value{d.sum}}}
	d.join.Params, d.join.Kind, d.join.Results = []*Value{d.merged}, Return, []*Value{d.merged}
	return d
}

func TestVerifyFindsPlantedFaults(t *testing.T) {
	if err := newDiamond().Verify(); err != nil {
		t.Fatal(err)
	}
	for want, plant := range map[string]func(d diamond){
		"not defined on every path":    func(d diamond) { d.join.Results[0] = d.sum },
		"v1 is not defined":            func(d diamond) { d.sum.Args[0] = d.sum },
		"is in no block":               func(d diamond) { d.left.Values = nil },
		"is defined twice":             func(d diamond) { d.join.Values = d.left.Values },
		"passes () to":                 func(d diamond) { d.left.Succs[0].Args = nil },
		"which is the entry":           func(d diamond) { d.left.Succs[0].To = d.entry },
		"malformed ending":             func(d diamond) { d.join.Results = nil },
		"parameters do not match":      func(d diamond) { d.Sig.FIn = 1 },
		"want ( rr -- r )":             func(d diamond) { d.sum.Op = FAdd },
		"not an operation of SSA":      func(d diamond) { d.sum.Op = Swap },
		"no source position":           func(d diamond) { d.sum.Site = nil },
		"no such slot":                 func(d diamond) { d.sum.Op, d.sum.Args = SlotAddr, nil },
		"does not directly follow":     func(d diamond) { d.sum.Op = Result },
		"callee is not in the module":  func(d diamond) { d.sum.Op = Call },
		"too many items in registers":  func(d diamond) { d.Sig.Out = MaxRegisterItems + 1 },
		"is listed twice, or is anoth": func(d diamond) { d.Blocks = append(d.Blocks, d.left) },
	} {
		d := newDiamond()
		plant(d)
		if err := d.Verify(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestListing(t *testing.T) {
	want := `func say" ( 1 -- 1 )
b0(v0):
  if v0 then b1 else b2(v0)
b1:
  v1 = add v0, v0
  goto b2(v1)
b2(v2):
  return v2
`
	if diff := cmp.Diff(want, newDiamond().String()); diff != "" {
		t.Error(diff)
	}
}

func TestDot(t *testing.T) {
	graph := Dot(newDiamond().Func)
	for _, want := range []string{`label="say\" ( 1 -- 1 )"`, `w0_b0 -> w0_b2 [label="else"]`, `v1 = add v0, v0\l`} {
		if !strings.Contains(graph, want) {
			t.Errorf("%s is missing from\n%s", want, graph)
		}
	}
}
