package isel

import (
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// useTable says, by ID, where each value is defined and how it is used. It does not change once it is made.
type useTable []struct {
	block  *mir.Block
	counts [useKinds]int32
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

func countUses(f *mir.Function) useTable {
	u := make(useTable, f.Source.NumValues())
	for _, b := range f.Blocks {
		u.survey(b)
	}
	return u
}

// blockOf returns the block that defines v.
func (u useTable) blockOf(v *ir.Value) *mir.Block { return u[v.ID].block }

// count returns how many uses of a kind v has.
func (u useTable) count(v *ir.Value, kind useKind) int32 { return u[v.ID].counts[kind] }

// allAre reports whether all the uses of v are of one kind.
func (u useTable) allAre(v *ir.Value, kind useKind) bool {
	return u.count(v, kind) == u.count(v, anyUse)
}

// survey notes where b's values are, and how b uses values.
func (u useTable) survey(b *mir.Block) {
	u.add(anyUse, b.Passed...)
	if b.Source == nil {
		return
	}
	for _, v := range b.Source.Params {
		u[v.ID].block = b
	}
	for _, v := range b.Source.Values {
		u[v.ID].block = b
		u.add(anyUse, v.Args...)
		switch {
		case v.Op.Info().Size > 0:
			u.add(asAddress, v.Args[len(v.Args)-1])
		case v.Op == ir.Select:
			u.add(asCondition, v.Args[0])
		case v.Op == ir.Sub:
			u.add(asOperand, v.Args[1])
		case shiftsOperand(v.Op) && !isConstant(v.Args[0]) && !isConstant(v.Args[1]):
			u.add(asOperand, v.Args...)
		}
	}
	switch b.Source.Kind {
	case ir.If:
		u.add(asCondition, b.Source.Control)
		fallthrough
	case ir.Switch:
		u.add(anyUse, b.Source.Control)
	case ir.Return:
		u.add(anyUse, b.Source.Results...)
	}
}

func (u useTable) add(kind useKind, values ...*ir.Value) {
	for _, v := range values {
		u[v.ID].counts[kind]++
	}
}
