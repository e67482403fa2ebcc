package arm64

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"forthc/ir"
)

// Each loop has accesses around its pointer in its header, on one side of a
// branch, in its last block, and after an exit from its middle.
func TestEarlySteps(t *testing.T) {
	b, r := newBuilder(), rand.New(rand.NewPCG(1, 0))
	b.word("main", ir.Effect{})
	const loops = 100
	for i := range int64(loops) {
		header, side, latch, exit := b.newBlock(2, 0), b.newBlock(0, 0), b.newBlock(0, 0), b.newBlock(0, 0)
		p, n := header.Params[0], header.Params[1]
		mix := func(addr *ir.Value) {
			x := b.op(oneOf(r, ir.Load8, ir.Load32, ir.Load64), addr)
			b.op(oneOf(r, ir.Store8, ir.Store64), b.op(ir.Add, b.op(ir.Mul, x, b.number(77)), n), addr)
		}
		near := func() {
			for range r.IntN(3) {
				mix(b.op(ir.Add, p, b.number(oneOf[int64](r, -8, 1, 8, 16, 255))))
			}
		}
		b.block.Succs = []ir.Edge{{To: header, Args: []*ir.Value{b.input(ir.DataBase + 1024*(i+1)), b.number(9)}}}

		b.block = header
		near()
		var next *ir.Value
		step := func() {
			if next == nil {
				next = b.op(ir.Add, p, b.number(oneOf[int64](r, 1, 8, -8, 24)))
			}
		}
		if r.IntN(3) == 0 {
			step()
		}
		mix(p)
		near()
		b.branch(b.op(ir.And, n, b.number(1)), side, latch)

		b.block = side
		near()
		b.branch(b.op(ir.Gt, n, b.number(1)), latch, exit)

		b.block = latch
		step()
		mix(oneOf(r, p, next))
		latch.Succs = []ir.Edge{{To: header, Args: []*ir.Value{next, b.op(ir.Sub, n, b.number(1))}}}

		b.block = exit
		near()
	}
	m := b.finish(t)
	checkAgainstOracle(t, m)
	listing := emit(t, m, Options{Optimize: true, Words: []*ir.Word{m.Entry.Word}})
	if n := bytes.Count(listing, []byte("], #")) + bytes.Count(listing, []byte("]!")); n < loops*3/4 {
		t.Errorf("only %d of %d steps became part of an access", n, loops)
	}
}
