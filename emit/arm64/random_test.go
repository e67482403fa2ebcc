package arm64

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"forthc/ir"
)

var (
	seeds     = flag.Uint64("seeds", 4, "how many random modules to try")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first")
)

// TestRandomModules compares the code for random words, whose control flow
// need not be reducible, with what their SSA means.
func TestRandomModules(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkAgainstOracle(t, randomModule(t, seed)) })
	}
}

func TestOutputDoesNotDependOnThreads(t *testing.T) {
	m := randomModule(t, 0)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := emit(t, m, Options{Optimize: true})
	runtime.GOMAXPROCS(8)
	if !bytes.Equal(alone, emit(t, m, Options{Optimize: true})) {
		t.Error("one thread and eight wrote different listings")
	}
}

// generator makes random words. Every block's first parameters are the fuel
// that bounds loops and recursion, a checksum, and a pointer that it steps.
type generator struct {
	expressions
	fuel, sum, pointer *ir.Value
	callable           []*ir.Func
}

const (
	carried  = 3
	scratch  = ir.DataBase + 0x800 // the words work on the 80 KiB from here
	checksum = ir.DataBase + memorySize - 8
)

func randomModule(t *testing.T, seed uint64) *ir.Module {
	g := &generator{expressions: expressions{builder: newBuilder(), Rand: rand.New(rand.NewPCG(seed, 0))}}
	var words []*ir.Func
	for i := range 100 {
		g.callable = words[i-i%4:]
		if i%8 == 2 {
			words = append(words, g.recursiveWord(words[i-2], words[i-1]))
		} else {
			words = append(words, g.randomWord(fmt.Sprint("w", i)))
		}
	}
	g.word("main", ir.Effect{})
	g.pool = [2][]*ir.Value{}
	for i, f := range slices.Repeat(words, 4) {
		g.fuel, g.sum, g.pointer = g.number(24), g.number(0), g.number(scratch)
		g.fold(g.call(f, g.arguments(f.Blocks[0])...)...)
		g.op(ir.Store64, g.sum, g.number(checksum-8*int64(i)))
	}
	return g.finish(t)
}

func (g *generator) randomWord(name string) *ir.Func {
	f := g.word(name, ir.Effect{In: carried + g.IntN(6), FIn: g.IntN(3) * g.IntN(5), Out: 1 + g.IntN(2)*g.IntN(8), FOut: g.IntN(2) * g.IntN(9)})
	if g.IntN(4) == 0 {
		gap := oneOf(g.Rand, 8, 8, 504, 40000)
		f.Slots = []ir.Slot{{Size: gap}, {Offset: gap, Size: 16}}
	}
	width := oneOf(g.Rand, 1, 3, 30)
	for range g.IntN(12) {
		g.newBlock(carried+g.IntN(width), g.IntN(width)).Cold = g.IntN(10) == 0
	}
	g.connect(f.Blocks)
	pools := make([][2][]*ir.Value, len(f.Blocks))
	for i, parent := range dominators(f.Blocks) {
		g.block, g.pool = f.Blocks[i], [2][]*ir.Value{slices.Clone(pools[parent][0]), slices.Clone(pools[parent][1])}
		g.fill()
		pools[i] = g.pool
	}
	return f
}

// recursiveWord makes two words that call each other while they have fuel, and
// then a leaf each. It returns the first.
func (g *generator) recursiveWord(leaves ...*ir.Func) *ir.Func {
	sig := ir.Effect{In: carried, Out: 1}
	pair := [...]*ir.Func{g.word("even", sig), g.word("odd", sig)}
	for i, f := range pair {
		g.f, g.block, g.pool = f, f.Blocks[0], [2][]*ir.Value{}
		g.fuel, g.sum, g.pointer = g.block.Params[0], g.block.Params[1], g.block.Params[2]
		again, last := g.newBlock(0, 0), g.newBlock(0, 0)
		g.branch(g.op(ir.Gt, g.fuel, g.number(0)), again, last)

		g.block = again
		g.fold(g.callWord(pair[1-i])...)
		g.leave(g.callWord(pair[1-i])...)

		g.block, g.sum = last, f.Blocks[0].Params[1]
		g.fold(g.callWord(leaves[i])...)
		g.leave(g.sum)
	}
	return pair[0]
}

// connect gives the blocks their kinds and successors. Only the first way out of an If goes back.
func (g *generator) connect(blocks []*ir.Block) {
	reached := make([]bool, len(blocks))
	for i, b := range blocks {
		if i == len(blocks)-1 || reached[i+1] && g.IntN(3) == 0 {
			b.Kind = ir.Return
			continue
		}
		switch b.Kind = oneOf(g.Rand, ir.Goto, ir.If, ir.If, ir.If, ir.Switch); {
		case b.Kind == ir.If && i > 0 && g.IntN(2) == 0:
			b.Succs = []ir.Edge{{To: oneOf(g.Rand, blocks[1:i+1]...)}}
		case b.Kind != ir.Goto:
			for len(b.Succs) == 0 || b.Kind == ir.Switch && g.IntN(5) > 0 {
				b.Succs = append(b.Succs, ir.Edge{To: oneOf(g.Rand, blocks[i+1:]...)})
			}
		}
		if b.Succs = append(b.Succs, ir.Edge{To: blocks[i+1]}); reached[i+1] {
			b.Succs[len(b.Succs)-1].To = oneOf(g.Rand, blocks[i+1:]...)
		}
		for _, e := range b.Succs {
			reached[e.To.ID] = true
		}
	}
}

// dominators returns the immediate dominator of each block, which is an earlier one.
func dominators(blocks []*ir.Block) []int {
	sets := slices.Repeat([]uint64{^uint64(0)}, len(blocks))
	sets[0] = 1
	for range blocks {
		for _, b := range blocks {
			for _, e := range b.Succs {
				sets[e.To.ID] &= sets[b.ID] | 1<<e.To.ID
			}
		}
	}
	parents := make([]int, len(blocks))
	for i := range blocks {
		for j := range i {
			if sets[i]>>j&1 != 0 {
				parents[i] = j
			}
		}
	}
	return parents
}

func (g *generator) fill() {
	b := g.block
	g.fuel, g.sum, g.pointer = g.op(ir.Sub, b.Params[0], g.number(1)), b.Params[1], b.Params[2]
	g.remember(b.Params[1])
	g.remember(b.Params[carried:]...)
	if b.ID == 0 && g.f.Slots != nil {
		g.op(ir.Store64, g.sum, g.slot(0))
		g.op(ir.Store64, g.sum, g.slot(8))
	}
	for range g.IntN(8) {
		g.statement()
	}
	switch {
	case b.Kind == ir.Return:
		g.leaveWord()
	case b.Kind == ir.Switch:
		b.Control = g.op(oneOf(g.Rand, ir.And, ir.Mod), g.any(ir.Cell, 1), g.number(oneOf[int64](g.Rand, 3, 7, -3)))
	case b.Kind == ir.If && b.Succs[0].To.ID <= b.ID:
		b.Control = g.op(ir.Gt, g.fuel, g.number(g.Int64N(20)))
	case b.Kind == ir.If:
		b.Control = g.flag(3)
	}
	for i := range b.Succs {
		b.Succs[i].Args = g.arguments(b.Succs[i].To)
	}
}

func (g *generator) arguments(to *ir.Block) []*ir.Value {
	args := []*ir.Value{g.fuel, g.sum, g.pointer}
	for _, p := range to.Params[carried:] {
		args = append(args, g.any(p.Class, g.IntN(8)/6))
	}
	return args
}

func (g *generator) leaveWord() {
	var results []*ir.Value
	for _, f := range g.callable {
		if results == nil && f.Sig.Out == g.f.Sig.Out && f.Sig.FOut == g.f.Sig.FOut {
			results = g.callWord(f)
		}
	}
	if results == nil {
		results = []*ir.Value{g.sum}
		for _, class := range classes(g.f.Sig.Out-1, g.f.Sig.FOut) {
			results = append(results, g.any(class, 1))
		}
	}
	g.leave(results...)
}

func (g *generator) callWord(f *ir.Func) []*ir.Value {
	args := g.arguments(f.Blocks[0])
	args[0] = g.op(ir.Sar, g.fuel, g.number(2))
	return g.call(f, args...)
}

// fold adds values to the checksum.
func (g *generator) fold(values ...*ir.Value) {
	for _, v := range values {
		if v.Class == ir.Float {
			v = g.op(ir.FloatToBits, v)
		}
		mixed := g.op(ir.Mul, g.op(ir.Xor, g.sum, g.op(ir.Shr, g.sum, g.number(29))), g.number(0x2545f4914f6cdd1d))
		g.sum = g.op(ir.Add, mixed, v)
	}
}

func (g *generator) statement() {
	switch kind := g.IntN(16); {
	case kind == 0 && len(g.callable) > 0:
		results := g.callWord(oneOf(g.Rand, g.callable...))
		g.remember(results...)
		g.fold(results[0])
	case kind == 1:
		g.throughStack()
	case kind == 2 && g.IntN(4) == 0:
		g.op(ir.Move, g.op(ir.Add, g.pointer, g.number(g.Int64N(40)-20)), g.pointer, g.number(g.Int64N(80)))
	case kind == 3 && g.IntN(4) == 0:
		g.op(ir.Fill, g.pointer, g.number(g.Int64N(80)), g.any(ir.Cell, 0))
	case kind < 6:
		g.accesses()
	case kind < 9:
		g.remember(g.any(ir.Class(g.IntN(2)), 2))
	default:
		g.fold(g.any(ir.Class(g.IntN(4)/3), 3))
	}
}

// accesses makes a run of loads and stores with little between them.
func (g *generator) accesses() {
	var loaded []*ir.Value
	for range 1 + g.IntN(6) {
		op := oneOf(g.Rand, ir.Load8+ir.Op(g.IntN(10)), ir.Load64, ir.Store64)
		if info := op.Info(); info.Out == "" {
			g.op(op, g.any(ir.ClassOf(info.In[0]), 0), g.address())
		} else {
			loaded = append(loaded, g.op(op, g.address()))
			g.remember(loaded[len(loaded)-1])
		}
		if g.IntN(4) == 0 {
			g.pointer = g.op(ir.Add, g.pointer, g.number(oneOf[int64](g.Rand, 1, 8, -8, 16)))
		}
	}
	g.fold(loaded...)
}

func (g *generator) address() *ir.Value {
	switch g.IntN(10) {
	case 0:
		return g.number(scratch + oneOf[int64](g.Rand, 0, 0x1000, 0x8000, 0x10000) + 4*g.Int64N(8) - 16)
	case 1:
		index := g.op(ir.Shl, g.op(ir.And, g.any(ir.Cell, 0), g.number(15)), g.number(g.Int64N(4)))
		return g.op(ir.Add, index, oneOf(g.Rand, g.pointer, g.number(scratch)))
	case 2:
		return g.op(ir.Add, g.pointer, g.number(oneOf[int64](g.Rand, -257, -256, 255, 504, 512, 4095, 4096, 32760, 32768)))
	case 3, 4:
		if g.f.Slots != nil {
			return g.slot(g.Int64N(3) * 4)
		}
	case 5, 6:
		return g.pointer
	}
	return g.op(ir.Add, g.pointer, g.number(oneOf[int64](g.Rand, -8, 4, 8, 8, 16)))
}

func (g *generator) slot(offset int64) *ir.Value {
	return g.op(ir.Add, g.value(ir.SlotAddr, ir.Cell, 1), g.number(offset))
}

func (g *generator) throughStack() {
	n := 1 + g.Int64N(4)
	for i := range n {
		g.value(ir.StackStore, ir.Void, -1-i, g.any(ir.Cell, 0))
	}
	g.value(ir.StackAdjust, ir.Void, -n)
	g.statement()
	var popped []*ir.Value
	for i := range n {
		popped = append(popped, g.value(ir.StackLoad, ir.Cell, i))
	}
	g.value(ir.StackAdjust, ir.Void, n)
	g.fold(popped...)
}
