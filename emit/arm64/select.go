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
	*function
	facts  []valueFacts             // by ID
	steps  map[*ir.Value]*earlyStep // by pointer
	block  *block
	site   *ir.Site
	before []*ir.Value // the block's values that are still to do
}

type valueFacts struct {
	reg   isa.Reg // once something asks for it
	done  bool    // another value emits it
	block *block
	uses  [useKinds]int32
}

// useKind says what a use could do with a value, other than take it in a register.
type useKind uint8

const (
	anyUse      useKind = iota // counts them all
	asAddress                  // of a load or a store
	asCondition                // of a branch or a Select
	asOperand                  // of an instruction that can shift it
	useKinds
)

func (f *function) selectInstructions() {
	s := &selector{function: f, facts: make([]valueFacts, f.source.NumValues()), steps: map[*ir.Value]*earlyStep{}}
	for _, b := range f.blocks {
		s.survey(b)
	}
	s.findEarlySteps()
	for _, b := range slices.Backward(f.blocks) {
		s.selectBlock(b)
	}
}

// survey notes where b's values are, and how b uses values.
func (s *selector) survey(b *block) {
	s.count(anyUse, b.passed...)
	if b.source == nil {
		return
	}
	for _, v := range b.source.Params {
		s.facts[v.ID].block = b
	}
	for _, v := range b.source.Values {
		s.facts[v.ID].block = b
		s.count(anyUse, v.Args...)
		switch {
		case v.Op.Info().Size > 0:
			s.count(asAddress, v.Args[len(v.Args)-1])
		case v.Op == ir.Select:
			s.count(asCondition, v.Args[0])
		case v.Op == ir.Sub:
			s.count(asOperand, v.Args[1])
		case shiftsOperand(v.Op) && !isConstant(v.Args[0]) && !isConstant(v.Args[1]):
			s.count(asOperand, v.Args...)
		}
	}
	switch b.source.Kind {
	case ir.If:
		s.count(asCondition, b.source.Control)
		fallthrough
	case ir.Switch:
		s.count(anyUse, b.source.Control)
	case ir.Return:
		s.count(anyUse, b.source.Results...)
	}
}

func (s *selector) count(kind useKind, values ...*ir.Value) {
	for _, v := range values {
		s.facts[v.ID].uses[kind]++
	}
}

// selectBlock builds b's code in reverse, a value at a time, and then turns it round.
func (s *selector) selectBlock(b *block) {
	s.block = b
	for _, v := range b.passed {
		b.args = append(b.args, s.reg(v))
	}
	if b.source == nil {
		return
	}
	s.site, s.before = b.source.Site, s.schedule(b.source.Values)
	values := s.ending(b.source)
	slices.Reverse(b.code)
	for i, v := range slices.Backward(values) {
		start := len(b.code)
		s.site, s.before = v.Site, values[:i]
		s.arriveAt(v)
		if v.Op == ir.Call {
			s.call(v, values[i+1:])
		} else if facts := &s.facts[v.ID]; facts.reg != isa.NoReg && !facts.done || !isFoldable(v) {
			s.value(v)
		}
		slices.Reverse(b.code[start:])
	}
	for _, v := range b.source.Params {
		b.params = append(b.params, s.reg(v))
	}
	if b.index == 0 {
		start := len(b.code)
		s.arrive()
		slices.Reverse(b.code[start:])
	}
	slices.Reverse(b.code)
}

// isFoldable reports whether v needs no code unless something asks for it, so that a use may absorb it.
// EntrySP and Closure are pure too, but always get their code where they stand.
func isFoldable(v *ir.Value) bool {
	return v.Op.Info().Fold != nil || v.Op == ir.Select || isConstant(v)
}

func isConstant(v *ir.Value) bool {
	return v.Op == ir.Const || v.Op == ir.FConst || v.Op == ir.SlotAddr
}

// ending chooses the end of the block, and returns the values that are left to do.
func (s *selector) ending(b *ir.Block) []*ir.Value {
	switch b.Kind {
	case ir.Goto:
		s.finish(isa.Instr{Op: isa.B})
	case ir.If:
		s.branch(b.Control)
	case ir.Switch:
		s.dispatch(b.Control)
	case ir.Return:
		return s.leave(b)
	case ir.Stop:
		return s.stop(b.Values)
	}
	return s.before
}

// dispatch jumps through a table.
func (s *selector) dispatch(index *ir.Value) {
	b := s.block
	if len(b.succs) == 1 {
		s.finish(isa.Instr{Op: isa.B})
		return
	}
	b.table = &jumpTable{symbol: s.newLabel("table")}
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
	s.finish(end)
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
		s.effect(v)
	}
}

func (s *selector) emit(in isa.Instr) {
	in.Site = s.site
	s.block.code = append(s.block.code, in)
}

func (s *selector) finish(in isa.Instr) {
	in.Site = s.site
	s.block.end = in
}

// define emits in with v as its result.
func (s *selector) define(v *ir.Value, in isa.Instr) {
	in.D = s.reg(v)
	s.emit(in)
}

// temporary emits in with a new cell as its result.
func (s *selector) temporary(in isa.Instr) isa.Reg {
	in.D = s.newVirtual(virtual{class: ir.Cell})
	s.emit(in)
	return in.D
}

// reg asks for v in a register.
func (s *selector) reg(v *ir.Value) isa.Reg {
	facts := &s.facts[v.ID]
	switch {
	case v.Op == ir.SlotAddr:
		return s.constant(constant{inSlots: true, bits: int64(s.source.Slots[v.Const].Offset)})
	case isConstant(v):
		return s.constant(constant{class: v.Class, bits: v.Const})
	case facts.reg == isa.NoReg:
		facts.reg = s.newVirtual(virtual{class: v.Class, local: v.Local})
	}
	return facts.reg
}

// regOrZero is reg for an operand that may be the zero register.
func (s *selector) regOrZero(v *ir.Value) isa.Reg {
	if is(v, 0) {
		return isa.ZR
	}
	return s.reg(v)
}

func (s *selector) number(x int64) isa.Reg { return s.constant(constant{bits: x}) }

// folds reports whether v is an op that its only user, in the current block, should absorb.
func (s *selector) folds(v *ir.Value, op ir.Op) bool { return v.Op == op && s.foldsAs(v, anyUse) }

// foldsAs reports whether the current block should absorb v in a use of some
// kind: all its uses can, and that does not bring its work into a loop.
func (s *selector) foldsAs(v *ir.Value, kind useKind) bool {
	facts := &s.facts[v.ID]
	if facts.uses[anyUse] != 1 && (kind == anyUse || facts.uses[kind] != facts.uses[anyUse]) {
		return false
	}
	return s.opts.Optimize && s.isNear(v)
}

// isNear reports whether v runs at least as often as the current block.
func (s *selector) isNear(v *ir.Value) bool {
	return s.block.loop == nil || s.block.loop.contains(s.facts[v.ID].block)
}

// is reports whether v is the constant cell x.
func is(v *ir.Value, x int64) bool { return v.Op == ir.Const && v.Const == x }

// splitConstant splits any operation on two cells into an operand and a
// constant, which is the second operand unless they commute.
func splitConstant(v *ir.Value) (*ir.Value, int64, bool) {
	switch {
	case len(v.Args) != 2:
		return nil, 0, false
	case v.Args[1].Op == ir.Const:
		return v.Args[0], v.Args[1].Const, true
	case v.Args[0].Op == ir.Const && v.Op.Has(ir.Commutes):
		return v.Args[1], v.Args[0].Const, true
	}
	return nil, 0, false
}

// splitOffset splits a sum or a difference into an operand and the constant added to it.
func splitOffset(v *ir.Value) (*ir.Value, int64, bool) {
	x, k, ok := splitConstant(v)
	if v.Op == ir.Sub {
		return x, -k, ok
	}
	return x, k, ok && v.Op == ir.Add
}

// bothOrders returns the operands of v, and then the same exchanged.
func bothOrders(v *ir.Value) [2][2]*ir.Value {
	return [2][2]*ir.Value{{v.Args[0], v.Args[1]}, {v.Args[1], v.Args[0]}}
}
