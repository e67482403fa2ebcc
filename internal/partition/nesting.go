package partition

import (
	"slices"

	"forthc/ir"
)

// nesting guesses how much work words do, by how deeply the program's own loops nest in them and in what they call.
type nesting map[*ir.Word]int

// What stands for the loops of code that is not looked at.
const (
	nestingOfToken     = 1
	nestingOfRecursion = 2
)

func (n nesting) of(w *ir.Word) int {
	if depth, known := n[w]; known || isBuiltIn(w) || w.Interprets {
		return depth
	}
	n[w] = nestingOfRecursion
	deepest := 0
	for i, loops := range loopDepths(w) {
		deepest = max(deepest, loops+n.ofInstr(w.Code[i]))
	}
	n[w] = deepest
	return deepest
}

func (n nesting) ofInstr(in ir.Instr) int {
	switch token := in.Item().Token(); {
	case in.Op == ir.Execute, in.Op == ir.Catch, in.Op == ir.Call && in.Callee.Library && executes(in.Callee):
		return nestingOfToken
	case in.Op == ir.Call:
		return n.of(in.Callee)
	case token != nil && token.Word != nil:
		return n.of(token.Word)
	}
	return 0
}

func executes(w *ir.Word) bool {
	return slices.ContainsFunc(w.Code, func(in ir.Instr) bool { return in.Op == ir.Execute || in.Op == ir.Catch })
}

// loopDepths returns how many backward jumps span each instruction of w.
func loopDepths(w *ir.Word) []int {
	depths, places := make([]int, len(w.Code)+1), map[int64]int{}
	for i, in := range w.Code {
		if in.Op == ir.Label {
			places[in.Arg] = i
		} else if start, back := places[in.Arg]; back && in.Op.HasLabel() {
			depths[start]++
			depths[i+1]--
		}
	}
	for i := range w.Code {
		depths[i+1] += depths[i]
	}
	return depths[:len(w.Code)]
}
