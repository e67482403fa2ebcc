package simplify

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// maxSelectCost is the most instructions that may take the place of a branch and its arms.
const maxSelectCost = 3

// ConvertIfs is if-conversion. It runs both arms of a short IF ELSE THEN and selects between their results.
func ConvertIfs(f *edit.Function) (changed bool) {
	g := f.Graph()
	for _, b := range slices.Backward(g.Order) {
		if b.Kind != ir.If {
			continue
		}
		yes, yesValues := through(g, b.Succs[0])
		no, noValues := through(g, b.Succs[1])
		if yes.To != no.To || selectCost(yes.Args, no.Args, slices.Concat(yesValues, noValues)) > maxSelectCost {
			continue
		}
		b.Values = append(append(b.Values, yesValues...), noValues...)
		joined := ir.Edge{To: yes.To, Args: slices.Clone(yes.Args)}
		for i, arg := range no.Args {
			if arg != yes.Args[i] {
				joined.Args[i] = f.Append(b, b.Site, ir.Select, b.Control, yes.Args[i], arg)
			}
		}
		b.SetGoto(b.Site, joined)
		changed = true
	}
	return changed
}

// through returns where e leads if its target is an arm that is safe and quick
// to run in any case, with the arm's values. Otherwise it returns e.
func through(g *cfg.Graph, e ir.Edge) (ir.Edge, []*ir.Value) {
	arm := e.To
	if arm.Kind != ir.Goto || len(g.Preds(arm)) > 1 || len(arm.Params) > 0 || len(arm.Values) > 2*maxSelectCost ||
		slices.ContainsFunc(arm.Values, func(v *ir.Value) bool { return !v.IsPure() || isSlow(v.Op) }) {
		return e, nil
	}
	return arm.Succs[0], arm.Values
}

func isSlow(op ir.Op) bool {
	switch op {
	case ir.Div, ir.Mod, ir.SDiv, ir.UDiv, ir.FDiv, ir.FSqrt:
		return true
	}
	return false
}

func selectCost(yes, no, values []*ir.Value) int {
	total := 0
	for i, v := range values {
		if !slices.ContainsFunc(values[:i], func(u *ir.Value) bool { return expressionOf(u) == expressionOf(v) }) {
			total += edit.Cost(v)
		}
	}
	// A selection can also add one to an operand, negate it or complement it.
	isFree := func(v *ir.Value) bool {
		return slices.Contains(values, v) && (v.Op == ir.Neg || v.Op == ir.Not || v.Op == ir.Add && v.Args[1].Is(1))
	}
	for i := range yes {
		if yes[i] != no[i] && !isFree(yes[i]) && !isFree(no[i]) {
			total++
		}
	}
	return total
}
