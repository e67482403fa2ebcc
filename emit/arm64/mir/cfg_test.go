package mir

import (
	"math"
	"testing"

	"forthc/ir"
)

// The source has its exit between the loop's blocks, and a back edge from a branch.
func TestLoopOrderAndFrequencies(t *testing.T) {
	f := &ir.Func{}
	entry, header, exit, latch := f.NewBlock(), f.NewBlock(), f.NewBlock(), f.NewBlock()
	flag := f.NewValue(ir.Param, ir.Cell, nil)
	entry.Params, entry.Succs = []*ir.Value{flag}, []ir.Edge{{To: header}}
	header.Succs = []ir.Edge{{To: latch}}
	latch.Kind, latch.Control, latch.Succs = ir.If, flag, []ir.Edge{{To: exit}, {To: header}}
	exit.Kind = ir.Return

	want := []struct {
		source *ir.Block // nil for the block on the back edge
		inLoop bool
		freq   float64
	}{
		{entry, false, 1},
		{header, true, guessedTripCount},
		{latch, true, guessedTripCount},
		{nil, true, guessedTripCount - 1},
		{exit, false, 1},
	}
	g := NewCFG(f)
	if len(g.Blocks) != len(want) {
		t.Fatalf("%d blocks, want %d", len(g.Blocks), len(want))
	}
	for i, b := range g.Blocks {
		if w := want[i]; b.Source != w.source || (b.Loop != nil) != w.inLoop || math.Abs(b.Freq-w.freq) > 1e-9 {
			t.Errorf("block %d is %+v, want %+v", i, b, w)
		}
	}
	if l := g.Blocks[1].Loop; l.Preheader() != g.Blocks[0] || g.Irreducible {
		t.Errorf("the preheader is %+v, and Irreducible is %v", l.Preheader(), g.Irreducible)
	}
}
