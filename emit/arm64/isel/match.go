package isel

import (
	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// matcher says what an instruction in one block may absorb. It emits nothing and
// changes nothing, so a rule may ask it freely before it commits to a pattern.
// Its tests for one topic are in that topic's file.
type matcher struct {
	uses     useTable
	block    *mir.Block
	optimize bool
}

// folds reports whether v is an op that its only user, in the current block, should absorb.
func (m *matcher) folds(v *ir.Value, op ir.Op) bool { return v.Op == op && m.foldsAs(v, anyUse) }

// foldsAs reports whether the current block should absorb v in a use of some
// kind: all its uses can, and that does not bring its work into a loop.
func (m *matcher) foldsAs(v *ir.Value, kind useKind) bool {
	if m.uses.count(v, anyUse) != 1 && (kind == anyUse || !m.uses.allAre(v, kind)) {
		return false
	}
	return m.optimize && m.isNear(v)
}

// isNear reports whether v runs at least as often as the current block.
func (m *matcher) isNear(v *ir.Value) bool {
	return m.block.Loop == nil || m.block.Loop.Contains(m.uses.blockOf(v))
}
