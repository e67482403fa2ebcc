package interval

import (
	"slices"

	"forthc/ir"
)

// Relation is the set of ways that two cells may compare.
type Relation uint8

// Two cells that differ have a signed order and, second, an unsigned one.
const (
	Equal Relation = 1 << iota
	lessBelow
	lessAbove
	greaterBelow
	greaterAbove

	Less, Greater = lessBelow | lessAbove, greaterBelow | greaterAbove
	below, above  = lessBelow | greaterBelow, lessAbove | greaterAbove
	Unequal       = Less | Greater
	Unrelated     = Equal | Unequal
)

var comparisons = [...]Relation{
	ir.Eq: Equal, ir.Ne: Unequal,
	ir.Lt: Less, ir.Le: Less | Equal, ir.Gt: Greater, ir.Ge: Greater | Equal,
	ir.ULt: below, ir.ULe: below | Equal, ir.UGt: above, ir.UGe: above | Equal,
}

// RelationOf returns the ways for which a comparison of cells holds.
func RelationOf(op ir.Op) Relation { return comparisons[op] }

// Comparison returns the operation that holds for just the ways of r, which has some; or Invalid.
func (r Relation) Comparison() ir.Op {
	return ir.Op(max(slices.Index(comparisons[:], r), int(ir.Invalid)))
}

// Mirrored returns the relation with the cells exchanged.
func (r Relation) Mirrored() Relation {
	return r&Equal | r&lessBelow<<3 | r&lessAbove<<1 | r&greaterBelow>>1 | r&greaterAbove>>3
}

// Within reports whether r allows no way but those given.
func (r Relation) Within(ways Relation) bool { return r&^ways == 0 }

// Decide returns the outcome of a test that holds for some ways, if r leaves only one.
func (r Relation) Decide(ways Relation) (outcome, known bool) {
	return r.Within(ways), r.Within(ways) || r&ways == 0
}
