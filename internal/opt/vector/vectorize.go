package vector

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/internal/opt/loop"
	"forthc/internal/opt/simplify"
	"forthc/ir"
	"forthc/ir/cfg"
)

const (
	maxKernels      = 32 // in one function
	maxKernelValues = 64 // of the loop
	maxKernelSteps  = 96
	maxKernelBody   = 48 // steps times vectors, where there is more than one vector
)

// AddKernels puts in the module the kernels that Vectorize has made.
func AddKernels(m *edit.Module) {
	for _, f := range m.Funcs {
		for _, v := range f.Values() {
			if v.IsCall() && m.Callee(v) == nil {
				m.Add(v.Callee)
			}
		}
	}
}

// Vectorize gives a kernel to each loop of f that gains by one.
func Vectorize(f *edit.Function, caught edit.FuncSet) bool {
	if f.Word.Library || len(f.Graph().Loops()) == 0 {
		return false
	}
	tried := map[*ir.Block]bool{}
	for range maxKernels {
		loops, defs := f.SimplifyLoops(), f.DefBlocks()
		if !slices.ContainsFunc(loops, func(l *cfg.Loop) bool {
			fresh := !tried[l.Header]
			tried[l.Header] = true
			return fresh && vectorizeLoop(f, l, defs, caught.Has(f))
		}) {
			break
		}
		simplify.Clean(f)
	}
	return true // SimplifyLoops has added blocks
}

// vectorLoop is a loop on its way to having a kernel.
type vectorLoop struct {
	widener
	loop     *cfg.Loop
	caught   bool // a CATCH may be waiting while it runs
	iv       loop.InductionVar
	limit    *ir.Value
	pointers map[int]edit.Affine // the address in the first iteration, by operand
	gaps     []edit.Affine       // none of these may be above 0 and within the bytes that a step covers
	totals   []int               // the parameter of each Reduce step
}

func vectorizeLoop(f *edit.Function, l *cfg.Loop, defs []*ir.Block, caught bool) bool {
	if len(l.Blocks) > 1 || len(l.Header.Values) > maxKernelValues || l.Header.Cold {
		return false
	}
	n := &vectorLoop{loop: l, caught: caught, pointers: map[int]edit.Affine{}, widener: widener{
		Function: f, ivs: loop.InductionVars(l, defs), steps: map[*ir.Value]int{},
		varies: func(v *ir.Value) bool { return !l.IsInvariant(v, defs) },
	}}
	if n.iv, n.limit = loop.CountedBy(f, l, defs); n.limit == nil || n.iv.Step.Op != ir.Const {
		return false
	}
	if _, even := ir.Log2(max(n.iv.Step.Const, -n.iv.Step.Const)); !even || !n.widenBody() || !n.chooseVectors() {
		return false
	}
	least := n.minTripCount()
	if count := loop.TripCount(n.iv, n.limit); least == 0 || count > 0 && count < least {
		return false
	}
	n.callKernel(least)
	return true
}

// widenBody makes the kernel's steps, and reports whether it could.
func (n *vectorLoop) widenBody() bool {
	header := n.loop.Header
	n.operand(ir.Cell, nil) // the count
	if n.Lane = 8; slices.ContainsFunc(header.Values, (*ir.Value).IsAccess) {
		first := header.Values[slices.IndexFunc(header.Values, (*ir.Value).IsAccess)]
		_, stride := n.firstAddress(first)
		n.Lane, n.Down = first.Op.Info().Size, stride < 0
	}
	for _, v := range header.Values {
		// After a fault, a catcher could tell how many stores had been made.
		if !v.IsPure() && (!v.IsAccess() || v.IsStore() && n.caught || !n.addAccess(v)) {
			return false
		}
	}
	for i, p := range header.Params {
		if !slices.ContainsFunc(n.ivs, func(iv loop.InductionVar) bool { return iv.Param == p }) {
			n.reduce(p, n.loop.Latch().Edge().Args[i])
			n.totals = append(n.totals, i)
		}
	}
	useful := slices.ContainsFunc(n.Steps, func(s ir.Step) bool { return s.Kind == ir.Put || s.Kind == ir.Reduce })
	return useful && !n.failed && max(len(n.operands[ir.Cell]), len(n.operands[ir.Float]), len(n.totals)) <= ir.MaxRegisterItems
}

// firstAddress returns the address of an access in the first iteration, and what each iteration adds; or else 0.
func (n *vectorLoop) firstAddress(v *ir.Value) (first edit.Affine, stride int64) {
	varying, first := edit.Decompose(v.Address(), edit.Always).Split(n.varies)
	for _, t := range varying {
		i := slices.IndexFunc(n.ivs, func(iv loop.InductionVar) bool { return iv.Param == t.Value && iv.Step.Op == ir.Const })
		if i < 0 {
			return first, 0
		}
		first, stride = first.Plus(edit.Decompose(n.ivs[i].Start, edit.Always), t.Scale), stride+t.Scale*n.ivs[i].Step.Const
	}
	return first, stride
}

func (n *vectorLoop) addAccess(v *ir.Value) bool {
	first, stride := n.firstAddress(v)
	direction := int64(1)
	if n.Down {
		direction = -1
	}
	if v.Op.Info().Size != n.Lane || stride != direction*int64(n.Lane) {
		return false
	}
	s := ir.Step{Kind: ir.Fetch}
	if v.IsStore() {
		s = ir.Step{Kind: ir.Put, Args: []int{n.lanesOf(v.Args[0])}}
	}
	for _, earlier := range n.Steps {
		if earlier.Kind != ir.Fetch && earlier.Kind != ir.Put {
			continue
		}
		gap := edit.Affine{}.Plus(first, direction).Plus(n.pointers[earlier.Operand], -direction)
		if len(gap.Terms) == 0 && gap.Offset == 0 {
			s.Operand = earlier.Operand
		} else if earlier.Kind == ir.Put || s.Kind == ir.Put {
			n.gaps = append(n.gaps, gap)
		}
	}
	if s.Operand == 0 {
		s.Operand = n.operand(ir.Cell, nil)
		n.pointers[s.Operand] = first
	}
	n.steps[v] = n.step(s, interval.Apply(v.Op, interval.Full, interval.Full))
	return true
}
