package arm64

import (
	"strings"
	"testing"

	"forthc/ir"
)

// input returns n as a value that selection cannot see through.
func (b *builder) input(n int64) *ir.Value {
	b.op(ir.Store64, b.number(n), b.number(ir.DataBase))
	return b.op(ir.Load64, b.number(ir.DataBase))
}

func (b *builder) output(cell int, v *ir.Value) {
	b.op(ir.Store64, v, b.number(ir.DataBase+8+8*int64(cell)))
}

func TestAnyImmediate(t *testing.T) {
	b := newBuilder()
	b.word("main", ir.Effect{})
	quarters := []int64{0, 0xffff, 0x5555, 0x00ff, 0x8001, 0x0ff0}
	x := b.input(0x0123456789abcdef)
	for i := range 6 * 6 * 6 * 6 {
		k := b.number(quarters[i%6] | quarters[i/6%6]<<16 | quarters[i/36%6]<<32 | quarters[i/216]<<48)
		b.output(3*i, k)
		b.output(3*i+1, b.op(ir.Xor, x, k))
		b.output(3*i+2, b.op(ir.Sub, x, k))
	}
	checkAgainstOracle(t, b.finish(t))
}

// A bit test reaches 32 KiB and any other conditional branch 1 MiB, either way.
func TestAnyBranchDistance(t *testing.T) {
	b := newBuilder()
	b.word("main", ir.Effect{})
	counter := b.number(ir.DataBase + 8)
	b.output(2, b.op(ir.FloatToBits, b.value(ir.FConst, ir.Float, 0x3fb999999999999a))) // far from its pool
	for _, c := range []struct {
		length int // in instructions
		mask   int64
	}{{32 << 10 / 4, 2}, {1 << 20 / 4, 3}} {
		header, body, latch, exit := b.newBlock(0, 0), b.newBlock(0, 0), b.newBlock(0, 0), b.newBlock(0, 0)
		b.block.Succs, b.block = []ir.Edge{{To: header}}, header
		n := b.op(ir.Add, b.op(ir.Load64, counter), b.number(1))
		b.op(ir.Store64, n, counter)
		b.branch(b.op(ir.And, n, b.number(c.mask)), body, latch)

		b.block, body.Succs = body, []ir.Edge{{To: latch}}
		sum := b.op(ir.Load64, b.number(ir.DataBase+16))
		for range c.length / 4 {
			sum = b.op(ir.Mod, sum, n) // five instructions
		}
		b.output(1, b.op(ir.Add, sum, n))

		b.block = latch
		b.branch(b.op(ir.And, b.op(ir.Sub, n, b.number(4)), b.number(c.mask<<1|c.mask&1)), header, exit)
		b.block = exit
	}
	checkAgainstOracle(t, b.finish(t))
}

func TestSpillsBeyondAnOffsetsReach(t *testing.T) {
	b := newBuilder()
	b.word("main", ir.Effect{}).Slots = []ir.Slot{{Size: 8}}
	slot := b.value(ir.SlotAddr, ir.Cell, 0)
	b.op(ir.Store64, b.number(77), slot)
	var live []*ir.Value
	for i := range int64(5000) {
		live = append(live, b.input(i*i))
	}
	for i, v := range append(live, b.op(ir.Load64, slot)) {
		b.output(i, v)
	}
	checkAgainstOracle(t, b.finish(t))
}

func TestFarStackItems(t *testing.T) {
	b := newBuilder()
	b.word("main", ir.Effect{Varies: true})
	for i, depth := range []int64{33, 4097, 100001} {
		b.value(ir.StackStore, ir.Void, -depth, b.number(depth))
		b.value(ir.StackStore, ir.Void, -1, b.number(-depth))
		b.value(ir.StackAdjust, ir.Void, -depth)
		b.output(2*i, b.value(ir.StackLoad, ir.Cell, 0))
		b.output(2*i+1, b.value(ir.StackLoad, ir.Cell, depth-1))
		b.value(ir.StackAdjust, ir.Void, depth)
	}
	checkAgainstOracle(t, b.finish(t))
}

// The word never touches its frame, and would step over any guard if its opening did not.
func TestLargeFramesHitTheGuard(t *testing.T) {
	for _, size := range []int{1 << 16, 200 << 20, 1 << 40} {
		b := newBuilder()
		f := b.word("down", ir.Effect{})
		f.Slots = []ir.Slot{{Size: size}}
		b.output(0, b.value(ir.SlotAddr, ir.Cell, 0))
		b.call(f)
		b.leave()
		b.word("main", ir.Effect{})
		b.call(f)
		m := b.finish(t)
		atBothLevels(t, func(t *testing.T, opts Options) {
			if _, status := run(t, emit(t, m, opts)); status != ir.LocalsOverflow&0xff {
				t.Errorf("frames of %d bytes: status %d, want a locals stack overflow", size, status)
			}
		})
	}
}

func TestAnyName(t *testing.T) {
	names := strings.Fields(`x0 X30 w5 d31 v0 q1 b7 sp xzr lr fp dsp lsp rsp lsl ror uxtb eq add b _start _end rt rt.throw
		forthc.main .L1 1 2dup 0x10 a a a a.2 a.xt a-b a_b - -- ( ) // /* # ; " \ : { é 名 %`)
	names = append(names, "", " ", "a\nb", "\x00\xff", strings.Repeat("long", 5000))
	b := newBuilder()
	var words []*ir.Func
	for i, name := range names {
		words = append(words, b.word(name, ir.Effect{Out: 1}))
		b.leave(b.number(int64(i)))
	}
	b.word("main", ir.Effect{})
	for i, f := range words {
		b.output(i, b.call(f)[0])
	}
	checkAgainstOracle(t, b.finish(t))
}
