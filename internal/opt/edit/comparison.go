package edit

import (
	"forthc/internal/opt/interval"
	"forthc/ir"
)

// Comparison is a condition as a relation between two cells.
type Comparison struct {
	X, Y *ir.Value
	Ways interval.Relation
}

// Mirrored returns the same test with its cells exchanged.
func (t Comparison) Mirrored() Comparison { return Comparison{t.Y, t.X, t.Ways.Mirrored()} }

// ComparisonOf returns what it means for a condition to have an outcome.
func (f *Function) ComparisonOf(condition *ir.Value, outcome bool) Comparison {
	var t Comparison
	if condition.Op.IsIntComparison() {
		t = Comparison{condition.Args[0], condition.Args[1], interval.RelationOf(condition.Op)}
	} else {
		t = Comparison{condition, f.Constant(0), interval.Unequal}
	}
	if !outcome {
		t.Ways ^= interval.Unrelated
	}
	return t
}
