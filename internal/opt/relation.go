package opt

import (
	"slices"

	"forthc/ir"
)

// relation is the set of ways that two cells may compare.
type relation uint8

// Two cells that differ have a signed order and, second, an unsigned one.
const (
	equal relation = 1 << iota
	lessBelow
	lessAbove
	greaterBelow
	greaterAbove

	less, greater = lessBelow | lessAbove, greaterBelow | greaterAbove
	below, above  = lessBelow | greaterBelow, lessAbove | greaterAbove
	unequal       = less | greater
	unrelated     = equal | unequal
)

var comparisons = [...]relation{
	ir.Eq: equal, ir.Ne: unequal,
	ir.Lt: less, ir.Le: less | equal, ir.Gt: greater, ir.Ge: greater | equal,
	ir.ULt: below, ir.ULe: below | equal, ir.UGt: above, ir.UGe: above | equal,
}

// whenTrue returns the ways for which a comparison of cells holds.
func whenTrue(op ir.Op) relation { return comparisons[op] }

// comparison returns the operation that holds for just the ways of r, which has some; or Invalid.
func (r relation) comparison() ir.Op {
	return ir.Op(max(slices.Index(comparisons[:], r), int(ir.Invalid)))
}

// mirrored returns the relation with the cells exchanged.
func (r relation) mirrored() relation {
	return r&equal | r&lessBelow<<3 | r&lessAbove<<1 | r&greaterBelow>>1 | r&greaterAbove>>3
}

// within reports whether r allows no way but those given.
func (r relation) within(ways relation) bool { return r&^ways == 0 }

// decide returns the outcome of a test that holds for some ways, if r leaves only one.
func (r relation) decide(ways relation) (outcome, known bool) {
	return r.within(ways), r.within(ways) || r&ways == 0
}

// test is a condition as a relation between two cells.
type test struct {
	x, y *ir.Value
	ways relation
}

// mirrored returns the same test with its cells exchanged.
func (t test) mirrored() test { return test{t.y, t.x, t.ways.mirrored()} }

// testOf returns what it means for a condition to have an outcome.
func (w *word) testOf(condition *ir.Value, outcome bool) test {
	var t test
	if isIntComparison(condition.Op) {
		t = test{condition.Args[0], condition.Args[1], whenTrue(condition.Op)}
	} else {
		t = test{condition, w.constant(0), unequal}
	}
	if !outcome {
		t.ways ^= unrelated
	}
	return t
}
