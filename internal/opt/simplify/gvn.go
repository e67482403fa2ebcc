package simplify

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// simplifier walks down the dominator tree once. It folds constants, applies
// the rules of algebra.go and conditions.go, gives values that compute the same
// thing one name (global value numbering), and follows only the edges that can still be taken.
type simplifier struct {
	*edit.Function
	g        *cfg.Graph
	numbered map[expression]placed

	block    *ir.Block
	out      []*ir.Value // the new values of block
	site     *ir.Site    // of the value that is being simplified
	reshapes bool
}

// expression is what a pure value computes.
type expression struct {
	op   ir.Op
	args [3]int32
}

type placed struct {
	value *ir.Value
	block *ir.Block
}

// numberValues takes the constants out of f's blocks. It reports whether another walk may find more.
func numberValues(f *edit.Function) (again bool) {
	g := f.Graph()
	s := &simplifier{Function: f, g: g, numbered: make(map[expression]placed, min(f.Size, 1024))}
	taken := make([]int, f.NumBlocks()) // see isTaken
	var preds []cfg.Pred
	for i, b := range g.Preorder {
		preds = preds[:0]
		entered, sideways := false, false
		for _, p := range g.Preds(b) {
			if g.PreorderIndex(p.From) >= i {
				preds, sideways = append(preds, p), sideways || !g.Dominates(b, p.From)
			} else if isTaken(taken[p.From.ID], p.Index) {
				preds, entered = append(preds, p), true
			}
		}
		if entered {
			mergeParams(b, preds)
		} else if i > 0 && (!sideways || taken[g.Idom(b).ID] == unreached) {
			taken[b.ID] = unreached
			continue
		}
		taken[b.ID] = s.walk(b)
	}
	for _, b := range g.Order {
		if way := taken[b.ID]; way >= 0 {
			b.SetGoto(b.Site, b.Succs[way])
			s.reshapes = true
		} else if way == noWay {
			b.Kind, b.Control, b.Succs, b.Results = ir.Stop, nil, nil, nil
			s.reshapes = true
		} else if way == swapped {
			b.Succs[0], b.Succs[1] = b.Succs[1], b.Succs[0]
			f.Reshaped()
		}
	}
	if s.reshapes {
		f.Reshaped()
	}
	for _, b := range f.Graph().Order {
		if f.Graph().HasBackEdge(b) && mergeParams(b, f.Graph().Preds(b)) {
			again = true
		}
	}
	return again
}

// How a block can be left, if not by one edge alone. The edges change only
// after the walk, so that the graph holds during it.
const (
	anyWay = -1 - iota
	swapped
	noWay
	unreached
)

func isTaken(way, index int) bool { return way == anyWay || way == swapped || way == index }

// walk simplifies b, and returns how it can be left.
func (s *simplifier) walk(b *ir.Block) int {
	s.block, s.out = b, s.out[:0]
	defer func() { b.Values = append(b.Values[:0], s.out...) }()
	for _, v := range b.Values {
		if v.Op == ir.Forward {
			continue
		}
		for i := range v.Args {
			edit.ResolveUse(&v.Args[i])
		}
		s.site = v.Site
		if by := s.value(v); by != v {
			edit.Replace(v, by)
		} else if v.NeverReturns() && b.Kind != ir.Stop {
			return noWay
		}
	}
	b.EachTerminatorUse(edit.ResolveUse)
	if b.Site != nil {
		s.site = b.Site
	}
	return s.terminator(b)
}

func (s *simplifier) terminator(b *ir.Block) int {
	if b.Kind != ir.If && b.Kind != ir.Switch {
		return anyWay
	}
	if !slices.ContainsFunc(b.Succs[1:], func(e ir.Edge) bool { return !sameEdge(e, b.Succs[0]) }) {
		return 0
	}
	if b.Kind == ir.Switch {
		if b.Control.Op == ir.Const {
			return b.SuccFor(b.Control.Const)
		}
		return anyWay
	}
	control, negated := s.condition(b.Control)
	b.Control = control
	switch {
	case control.Op == ir.Const && (control.Const == 0) == negated:
		return 0
	case control.Op == ir.Const:
		return 1
	case negated:
		return swapped
	}
	return anyWay
}

// value returns what stands for v from now on. If that is v, it has been put in the block.
func (s *simplifier) value(v *ir.Value) *ir.Value {
	if v.IsLiteral() {
		return s.LiteralOf(v.Class, v.Item())
	}
	if !v.IsPure() {
		s.effect(v)
		s.out = append(s.out, v)
		return v
	}
	if by := s.fold(v); by != nil {
		return by
	}
	if len(v.Args) == 2 && v.Args[0].IsLiteral() && v.Args[1].Op != ir.Const {
		swapOperands(v)
	}
	if by := s.rewrite(v); by != nil {
		return by
	}
	key := expressionOf(v)
	if same, ok := s.numbered[key]; ok && s.g.Dominates(same.block, s.block) {
		return same.value
	}
	s.numbered[key], s.out = placed{v, s.block}, append(s.out, v)
	return v
}

// make returns the simplest value for an operation.
func (s *simplifier) make(op ir.Op, args ...*ir.Value) *ir.Value {
	return s.value(s.NewValue(op, ir.ResultClass(op, args), s.site, args...))
}

// with returns the simplest value for "x op n".
func (s *simplifier) with(op ir.Op, x *ir.Value, n int64) *ir.Value {
	return s.make(op, x, s.Constant(n))
}

func (s *simplifier) fold(v *ir.Value) *ir.Value {
	var operands [3]ir.Item
	for i, arg := range v.Args {
		if !arg.IsLiteral() {
			return nil
		}
		operands[i] = arg.Item()
	}
	if v.Op.Info().Fold == nil {
		return nil
	}
	return s.Fold(v.Op, v.Class, operands)
}

// effect simplifies the operands of a value that is not pure.
func (s *simplifier) effect(v *ir.Value) {
	if size := v.Op.Info().Size; v.IsStore() && size < 8 {
		if x, mask, ok := v.Args[0].WithConstant(ir.And); ok && ^mask&(1<<(8*size)-1) == 0 {
			v.Args[0] = x
		}
	}
}

// swapOperands exchanges v's two operands if its operation allows that.
func swapOperands(v *ir.Value) {
	if op := v.Op.Mirrored(); op != ir.Invalid {
		v.Op, v.Args[0], v.Args[1] = op, v.Args[1], v.Args[0]
	}
}

func expressionOf(v *ir.Value) expression {
	e := expression{op: v.Op}
	for i, arg := range v.Args {
		e.args[i] = int32(arg.ID)
	}
	if v.Op == ir.SlotAddr {
		e.args[0] = int32(v.Const)
	}
	if op := v.Op.Mirrored(); op != ir.Invalid && e.args[0] > e.args[1] {
		e.op, e.args[0], e.args[1] = op, e.args[1], e.args[0]
	}
	return e
}
