package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// selector chooses the instructions of one word.
//
// It goes backwards, so it meets every use of a value before its definition. A
// use either asks for the value's register or folds the value into its own
// instruction, and a pure value that nothing has asked for gets no code.
type selector struct {
	*codeBuilder
	match  matcher
	steps  earlySteps
	done   []bool      // by ID: another value emits it
	before []*ir.Value // the block's values that are still to do
}

// selectInstructions fills the blocks of f with instructions on virtual registers.
func selectInstructions(f *function) {
	uses := countUses(f)
	s := &selector{
		codeBuilder: newCodeBuilder(f),
		match:       matcher{uses: uses, optimize: f.program.optimize},
		steps:       findEarlySteps(f, uses),
		done:        make([]bool, f.source.NumValues()),
	}
	for _, step := range s.steps {
		s.done[step.next.ID] = step.anchor != step.next
	}
	for _, b := range slices.Backward(f.blocks) {
		s.selectBlock(b)
	}
}

// selectBlock builds b's code in reverse, a value at a time, and then turns it round.
func (s *selector) selectBlock(b *block) {
	s.block, s.match.block = b, b
	for _, v := range b.passed {
		b.args = append(b.args, s.reg(v))
	}
	if b.source == nil {
		return
	}
	s.site, s.before = b.source.Site, b.source.Values
	if s.f.program.optimize && b.loop != nil {
		s.before = sinkSteps(s.before, s.steps)
	}
	values := s.terminator(b.source)
	slices.Reverse(b.code)
	for i, v := range slices.Backward(values) {
		start := len(b.code)
		s.site, s.before = v.Site, values[:i]
		s.steps.arriveAt(v)
		if v.Op == ir.Call {
			selectCall(s.codeBuilder, v, values[i+1:])
		} else if s.isAskedFor(v) && !s.done[v.ID] || !isFoldable(v) {
			s.value(v)
		}
		slices.Reverse(b.code[start:])
	}
	for _, v := range b.source.Params {
		b.params = append(b.params, s.reg(v))
	}
	if b.index == 0 {
		start := len(b.code)
		selectEntry(s.codeBuilder)
		slices.Reverse(b.code[start:])
	}
	slices.Reverse(b.code)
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
		return selectReturn(s.codeBuilder, b)
	case ir.Stop:
		return selectStop(s.codeBuilder, b.Values)
	}
	return s.before
}

// jumpThroughTable ends the block of a Switch.
func (s *selector) jumpThroughTable(index *ir.Value) {
	b := s.block
	if len(b.succs) == 1 {
		s.terminate(isa.Instr{Op: isa.B})
		return
	}
	b.table = &jumpTable{symbol: s.f.newLabel("table")}
	for _, i := range b.cases {
		b.table.targets = append(b.table.targets, b.succs[i])
	}
	end := isa.Instr{Op: isa.JumpTable, A: s.reg(index), B: s.constant(constant{symbol: b.table.symbol}), Cond: isa.HS}
	if last := int64(len(b.cases) - 1); upperBound(index) <= uint64(last) {
		end.Cond = isa.Always
	} else if isa.IsAddImmediate(last) {
		s.emit(isa.Instr{Op: isa.Cmp, A: end.A, Imm: last})
	} else {
		s.emit(isa.Instr{Op: isa.Cmp, A: end.A, B: s.number(last)})
	}
	s.terminate(end)
}

// value chooses the instructions of v.
func (s *selector) value(v *ir.Value) {
	switch {
	case isConstant(v), v.Op == ir.Result:
	case isFoldable(v):
		s.define(v, s.compute(v))
	case v.Op.Info().Size > 0:
		s.access(v)
	default:
		selectEffect(s.codeBuilder, v)
	}
}
