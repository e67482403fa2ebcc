package isel

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// selector chooses the instructions of one word.
//
// It goes backwards, so it meets every use of a value before its definition. A
// use either asks for the value's register or folds the value into its own
// instruction, and a pure value that nothing has asked for gets no code.
type selector struct {
	*builder
	match  matcher
	steps  earlySteps
	done   []bool      // by ID: another value emits it
	before []*ir.Value // the block's values that are still to do
}

// Select fills the blocks of f with instructions on virtual registers.
func Select(f *mir.Function) {
	uses := countUses(f)
	s := &selector{
		builder: newBuilder(f),
		match:   matcher{uses: uses, optimize: f.Program.Optimize},
		steps:   findEarlySteps(f, uses),
		done:    make([]bool, f.Source.NumValues()),
	}
	for _, step := range s.steps {
		s.done[step.next.ID] = step.anchor != step.next
	}
	for _, b := range slices.Backward(f.Blocks) {
		s.selectBlock(b)
	}
}

// selectBlock builds b's code in reverse, a value at a time, and then turns it round.
func (s *selector) selectBlock(b *mir.Block) {
	s.block, s.match.block = b, b
	for _, v := range b.Passed {
		b.Args = append(b.Args, s.reg(v))
	}
	if b.Source == nil {
		return
	}
	s.site, s.before = b.Source.Site, b.Source.Values
	if s.f.Program.Optimize && b.Loop != nil {
		s.before = sinkSteps(s.before, s.steps)
	}
	values := s.terminator(b.Source)
	slices.Reverse(b.Code)
	for i, v := range slices.Backward(values) {
		start := len(b.Code)
		s.site, s.before = v.Site, values[:i]
		s.steps.arriveAt(v)
		if v.Op == ir.Call {
			selectCall(s.builder, v, values[i+1:])
		} else if s.isAskedFor(v) && !s.done[v.ID] || !IsFoldable(v) {
			s.value(v)
		}
		slices.Reverse(b.Code[start:])
	}
	for _, v := range b.Source.Params {
		b.Params = append(b.Params, s.reg(v))
	}
	if b.Index == 0 {
		start := len(b.Code)
		selectEntry(s.builder)
		slices.Reverse(b.Code[start:])
	}
	slices.Reverse(b.Code)
}

// terminator chooses the terminator of the block, and returns the values that are left to do.
func (s *selector) terminator(b *ir.Block) []*ir.Value {
	switch b.Kind {
	case ir.Goto:
		s.terminate(isa.Instr{Op: isa.B})
	case ir.If:
		s.branch(b.Control)
	case ir.Switch:
		s.jumpThroughTable(b.Control)
	case ir.Return:
		return selectReturn(s.builder, b)
	case ir.Stop:
		return selectStop(s.builder, b.Values)
	}
	return s.before
}

// jumpThroughTable ends the block of a Switch.
func (s *selector) jumpThroughTable(index *ir.Value) {
	b := s.block
	if len(b.Succs) == 1 {
		s.terminate(isa.Instr{Op: isa.B})
		return
	}
	b.Table = &mir.JumpTable{Symbol: s.f.NewLabel("table")}
	for _, i := range b.Cases {
		b.Table.Targets = append(b.Table.Targets, b.Succs[i])
	}
	jump := isa.Instr{Op: isa.JumpTable, A: s.reg(index), B: s.constant(mir.Constant{Symbol: b.Table.Symbol}), Cond: isa.HS}
	if last := int64(len(b.Cases) - 1); upperBound(index) <= uint64(last) {
		jump.Cond = isa.Always
	} else if isa.IsAddImmediate(last) {
		s.emit(isa.Instr{Op: isa.Cmp, A: jump.A, Imm: last})
	} else {
		s.emit(isa.Instr{Op: isa.Cmp, A: jump.A, B: s.number(last)})
	}
	s.terminate(jump)
}

// value chooses the instructions of v.
func (s *selector) value(v *ir.Value) {
	switch {
	case isConstant(v), v.Op == ir.Result:
	case IsFoldable(v):
		s.define(v, s.compute(v))
	case v.Op.Info().Size > 0:
		s.access(v)
	default:
		selectEffect(s.builder, v)
	}
}
