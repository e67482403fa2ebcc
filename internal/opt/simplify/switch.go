package simplify

import (
	"cmp"
	"slices"

	"forthc/internal/opt/edit"
	"forthc/ir"
)

const (
	minTable      = 5 // cases; fewer are quicker tested in turn
	maxSparseness = 8 // entries of a table for each case
	maxInTurn     = 5
)

// arm is where one value of a CASE's selector leads.
type arm struct {
	key  int64
	edge ir.Edge
}

// FormSwitches turns each long chain of comparisons of one value with
// constants, which is what CASE compiles to, into jump tables and a binary search.
func FormSwitches(f *edit.Function) (changed bool) {
	g, uses := f.Graph(), f.UseCounts()
	taken := make([]bool, f.NumBlocks())
	for _, first := range g.Order {
		selector, _, _ := caseTest(first)
		if selector == nil || taken[first.ID] {
			continue
		}
		var arms []arm
		var otherwise ir.Edge
		for b := first; ; b = otherwise.To {
			x, found, next := caseTest(b)
			if arms != nil && (x != selector || len(g.Preds(b)) > 1 || !onlyTests(b, uses)) {
				break
			}
			arms, otherwise, taken[b.ID] = append(arms, found), next, true
		}
		if len(arms) < minTable {
			continue
		}
		slices.SortStableFunc(arms, func(a, b arm) int { return cmp.Compare(a.key, b.key) })
		arms = slices.CompactFunc(arms, func(a, b arm) bool { return a.key == b.key })
		for i := range arms {
			arms[i].edge = ir.Edge{To: f.SplitEdge(first, &arms[i].edge)}
		}
		dispatch(f.At(first, first.Site), selector, arms, f.SplitEdge(first, &otherwise))
		changed = true
	}
	return changed
}

// onlyTests reports whether b computes nothing but the condition of its branch.
func onlyTests(b *ir.Block, uses []int32) bool {
	return len(b.Params) == 0 && (len(b.Values) == 0 || len(b.Values) == 1 && b.Values[0] == b.Control && uses[b.Control.ID] == 1)
}

// caseTest matches a block that branches on whether x is a constant.
func caseTest(b *ir.Block) (x *ir.Value, found arm, next ir.Edge) {
	if b.Kind != ir.If {
		return nil, found, next
	}
	if x, key, ok := b.Control.WithConstant(ir.Eq); ok {
		return x, arm{key, b.Succs[0]}, b.Succs[1]
	}
	x, key, _ := b.Control.WithConstant(ir.Ne)
	return x, arm{key, b.Succs[1]}, b.Succs[0]
}

// dispatch ends the block with a jump to the arm for x. The arms are sorted, and their edges have no arguments.
func dispatch(b edit.Builder, x *ir.Value, arms []arm, otherwise *ir.Block) {
	if len(arms) == 0 {
		b.Block.SetGoto(b.Site, ir.Edge{To: otherwise})
		return
	}
	low, high := arms[0].key, arms[len(arms)-1].key
	if len(arms) >= minTable && uint64(high-low) < uint64(len(arms)*maxSparseness) {
		if uint64(low) <= maxSparseness { // a few more entries save the subtraction
			low = 0
		}
		table := slices.Repeat([]ir.Edge{{To: otherwise}}, int(high-low)+2)
		for _, a := range arms {
			table[a.key-low] = a.edge
		}
		b.Block.Kind, b.Block.Control, b.Block.Succs, b.Block.Site = ir.Switch, b.With(ir.Sub, x, low), table, b.Site
		return
	}
	rest := b.At(b.NewBlock(), b.Site)
	if len(arms) <= maxInTurn {
		b.Block.SetIf(b.Site, b.With(ir.Eq, x, low), arms[0].edge, ir.Edge{To: rest.Block})
		dispatch(rest, x, arms[1:], otherwise)
		return
	}
	middle, lower := splitPoint(arms), b.At(b.NewBlock(), b.Site)
	b.Block.SetIf(b.Site, b.With(ir.Lt, x, arms[middle].key), ir.Edge{To: lower.Block}, ir.Edge{To: rest.Block})
	dispatch(lower, x, arms[:middle], otherwise)
	dispatch(rest, x, arms[middle:], otherwise)
}

// splitPoint returns the place nearest the middle that has a gap too wide for a table.
func splitPoint(arms []arm) int {
	middle := len(arms) / 2
	for distance := range middle + 1 {
		for _, i := range [...]int{middle + distance, middle - distance} {
			if 0 < i && i < len(arms) && uint64(arms[i].key-arms[i-1].key) > maxSparseness {
				return i
			}
		}
	}
	return middle
}
