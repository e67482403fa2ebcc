package opt

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/loop"
	"forthc/internal/opt/ranges"
	"forthc/ir"
	"forthc/testsuite/awkward"
)

// randomFormula returns a word of one block, whose few values are used again and again, so that rules match.
func randomFormula(r *rand.Rand, ops []ir.Op) *edit.Function {
	f := &ir.Func{Word: &ir.Word{Name: "formula"}, Sig: ir.Effect{In: 2, FIn: 1, Out: 1}}
	fn := edit.NewModule(&ir.Module{Program: &ir.Program{}, Funcs: []*ir.Func{f}}, nil).Funcs[0]
	b := fn.At(fn.NewBlock(), &ir.Site{Word: f.Word})
	literal := func(op ir.Op, n int64) *ir.Value {
		v := b.Make(op)
		v.Const = n
		return v
	}
	pools := [][]*ir.Value{
		{fn.AddParam(b.Block, ir.Cell, b.Site), fn.AddParam(b.Block, ir.Cell, b.Site), literal(ir.Const, awkward.Number(r)), literal(ir.Const, r.Int64N(4)-1)},
		{fn.AddParam(b.Block, ir.Float, b.Site), literal(ir.FConst, int64(math.Float64bits(float64(r.IntN(9)-4)/2)))},
	}
	favourites := []ir.Op{ir.Select, ops[r.IntN(len(ops))], ops[r.IntN(len(ops))], ir.Add + ir.Op(r.IntN(2)), ir.And + ir.Op(r.IntN(5)), ir.Eq + ir.Op(r.IntN(10))}
	for range 2 + r.IntN(6) {
		op := favourites[r.IntN(len(favourites))]
		in := op.Info().In
		if op == ir.Select {
			in = "xxx"
		}
		var args []*ir.Value
		for i := range len(in) {
			pool := pools[ir.ClassOf(in[i])]
			args = append(args, pool[max(r.IntN(len(pool)), r.IntN(len(pool)))])
		}
		v := b.Make(op, args...)
		pools[v.Class] = append(pools[v.Class], v)
	}
	result := b.Convert(b.Block.Values[len(b.Block.Values)-1], ir.Cell)
	b.Block.Kind, b.Block.Results = ir.Return, []*ir.Value{result}
	return fn
}

func evaluate(f *edit.Function, operands [3]uint64) uint64 {
	b, values := f.Blocks[0], make([]uint64, f.NumValues())
	for i, p := range b.Params {
		values[p.ID] = operands[i]
	}
	for _, v := range b.Values {
		var args [3]uint64
		for i, arg := range v.Args {
			args[i] = values[arg.ID]
		}
		switch {
		case v.IsLiteral():
			values[v.ID] = uint64(v.Const)
		case v.Op == ir.Select:
			values[v.ID] = args[2-min(args[0], 1)]
		default:
			values[v.ID] = v.Op.Info().Fold(args[0], args[1], args[2])
		}
	}
	return values[b.Results[0].ID]
}

func TestRewritingKeepsValues(t *testing.T) {
	ops := slices.DeleteFunc(ir.Ops(), func(op ir.Op) bool { return op.Info().Fold == nil })
	r := rand.New(rand.NewPCG(*firstSeed, 3))
	for range 5000 * *programs {
		f := randomFormula(r, ops)
		var operands [8][3]uint64
		var want [len(operands)]uint64
		for i := range operands {
			operands[i] = [3]uint64{uint64(awkward.Number(r)), uint64(awkward.Number(r)), uint64(awkward.Number(r))}
			want[i] = evaluate(f, operands[i])
		}
		before := f.String()
		s := &state{module: f.Module}
		check(t, s.run(newPass("", each(everyFunc), with(needPassed, ranges.Simplify),
			with(needPassed, ranges.ExpandDivisions), each(loop.Reassociate))))
		check(t, f.Verify())
		for i := range operands {
			if got := evaluate(f, operands[i]); got != want[i] {
				t.Fatalf("for %x, %x became %x:\n%s\n%s", operands[i], want[i], got, before, f)
			}
		}
	}
}
