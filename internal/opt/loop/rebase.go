package loop

import (
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// RebaseVariableSteps handles +LOOP with a step that is not a constant. Its test looks at the distance
// from the limit, so the loop counts that distance and gets its index from it.
func RebaseVariableSteps(f *edit.Function) (changed bool) {
	if len(f.Graph().Loops()) == 0 {
		return false
	}
	loops, defs := f.SimplifyLoops(), f.DefBlocks()
	for _, l := range loops {
		op, distance, _ := latchTest(l)
		if op != ir.UGe {
			continue
		}
		if distance.Op == ir.Xor {
			distance = distance.Args[0]
		}
		if distance.Op != ir.Add && distance.Op != ir.Sub || !l.IsInvariant(distance.Args[1], defs) {
			continue
		}
		for _, iv := range InductionVars(l, defs) {
			if distance.Args[0] == iv.next {
				rebase(f, l, iv, distance)
				changed = true
				break
			}
		}
	}
	return changed
}

// rebase makes an induction variable count what is now a sum or a difference of its next value and an invariant.
func rebase(f *edit.Function, l *cfg.Loop, iv InductionVar, distance *ir.Value) {
	op, by, site := distance.Op, distance.Args[1], distance.Site
	undo := map[ir.Op]ir.Op{ir.Add: ir.Sub, ir.Sub: ir.Add}[op]
	entry, latch, body := l.Entry(), l.Latch(), l.Header.Values
	l.Header.Values = nil
	p := f.AddParam(l.Header, ir.Cell, site)
	old, next := f.Append(l.Header, site, undo, p, by), f.Append(l.Header, site, ir.Add, p, iv.Step)
	l.Header.Values = append(l.Header.Values, body...)
	entry.Edge().Args = append(entry.Edge().Args, f.Append(entry.From, site, op, iv.Start, by))
	latch.Edge().Args = append(latch.Edge().Args, next)
	edit.Replace(iv.Param, old)
	edit.Replace(distance, next)
}
