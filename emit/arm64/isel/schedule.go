package isel

import "forthc/ir"

// sinkSteps moves each step of a parameter, such as p+8, down to its first use.
// The parameter is then usually dead, so the two can share a register:
//
//	q = add p, 8		x = load p
//	x = load p	=>	q = add p, 8
//	goto loop(q)		goto loop(q)
func sinkSteps(values []*ir.Value, early earlySteps) []*ir.Value {
	ordered := make([]*ir.Value, 0, len(values))
	waiting := map[*ir.Value]bool{}
	for _, v := range values {
		if x, _, ok := splitOffset(v); ok && x.Op == ir.Param && early[x] == nil {
			waiting[v] = true
			continue
		}
		for _, arg := range v.Args {
			if waiting[arg] {
				ordered = append(ordered, arg)
				delete(waiting, arg)
			}
		}
		ordered = append(ordered, v)
	}
	for _, v := range values {
		if waiting[v] {
			ordered = append(ordered, v)
		}
	}
	return ordered
}
