package ir

// IsIntComparison reports whether op compares two cells.
func (op Op) IsIntComparison() bool { return Eq <= op && op <= UGe }

// IsComparison reports whether op compares two cells or two floats.
func (op Op) IsComparison() bool { return op.IsIntComparison() || FEq <= op && op <= FGe }

// relations has the comparison that is true when one is false, and the one with its operands exchanged.
var relations = [...]struct{ negated, mirrored Op }{
	Eq: {Ne, Eq}, Ne: {Eq, Ne},
	Lt: {Ge, Gt}, Le: {Gt, Ge}, Gt: {Le, Lt}, Ge: {Lt, Le},
	ULt: {UGe, UGt}, ULe: {UGt, UGe}, UGt: {ULe, ULt}, UGe: {ULt, ULe},
	FEq: {FNe, FEq}, FNe: {FEq, FNe},
	// With a NaN, an ordering and its opposite are both false.
	FLt: {mirrored: FGt}, FLe: {mirrored: FGe}, FGt: {mirrored: FLt}, FGe: {mirrored: FLe},
}

// Negated returns the comparison that is true when op is false, or Invalid.
func (op Op) Negated() Op {
	if op.IsComparison() {
		return relations[op].negated
	}
	return Invalid
}

// Mirrored returns the operation that gives what op does from exchanged operands, or Invalid.
func (op Op) Mirrored() Op {
	switch {
	case op.IsComparison():
		return relations[op].mirrored
	case op.Has(Commutes):
		return op
	}
	return Invalid
}
