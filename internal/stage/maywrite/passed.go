package maywrite

import (
	"slices"

	"forthc/ir"
)

// A skipped word often gives back some of its operands as they were: all of them, if it is a shuffle. Those stay known.

// What a value is, if it is not the parameter with some index.
const (
	unreached = -1 - iota
	computed
)

// Passed returns, for each cell that the word gives, which of those that it takes that is sure to be, or a negative number.
// Both count from the deepest. It returns nil if the word's effect is not that plain.
func (s *Set) Passed() []int {
	z, change := s.analysis.code, s.Stacks.Stacks[ir.Cell]
	if f := z.lowered.Func(s.word); !f.Sig.Varies && f.Sig.In == change.In && f.Sig.Out == change.Out && !change.Deep {
		return z.passedBy(f)
	}
	return nil
}

func (z *summarizer) passedBy(f *ir.Func) []int {
	if passed, done := z.passed[f]; done {
		return passed
	}
	z.passed[f] = slices.Repeat([]int{computed}, f.Sig.Out) // for a call of itself
	if len(f.Blocks) == 0 || f.Sig.In == 0 || f.Sig.Out == 0 {
		return z.passed[f]
	}
	is, passed := slices.Repeat([]int{unreached}, f.NumValues()), slices.Repeat([]int{unreached}, f.Sig.Out)
	changed := true
	join := func(x *int, y int) {
		if y != unreached && *x != unreached && *x != y {
			y = computed
		}
		if y != unreached && *x != y {
			*x, changed = y, true
		}
	}
	for i, param := range f.Blocks[0].Params {
		is[param.ID] = i
	}
	for changed {
		changed = false
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				join(&is[v.ID], z.passedTo(v, is))
			}
			for _, e := range b.Succs {
				for i, arg := range e.Args {
					join(&is[e.To.Params[i].ID], is[arg.ID])
				}
			}
			for i := 0; b.Kind == ir.Return && i < len(passed); i++ {
				join(&passed[i], is[b.Results[i].ID])
			}
		}
	}
	z.passed[f] = passed
	return passed
}

// passedTo returns what v is, given what the values before it are.
func (z *summarizer) passedTo(v *ir.Value, is []int) int {
	if v.Op != ir.Result || v.Class != ir.Cell || v.Args[0].Op != ir.Call {
		return computed
	}
	call := v.Args[0]
	if from := z.passedBy(call.Callee)[v.Const]; from >= 0 {
		return is[call.Args[from].ID]
	}
	return computed
}
