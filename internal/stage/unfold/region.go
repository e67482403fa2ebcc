package unfold

import (
	"maps"
	"slices"

	"forthc/internal/eval"
	"forthc/internal/graph"
	"forthc/ir"
)

// region is the code of a word from one place up to another that all its returning paths pass. It is staged
// as a word of its own, which starts with the activation's slots and stores those that it changes.
type region struct {
	start, join int
	depths      map[int]int // of the return stack, at each instruction in it
	depth       int         // at the join
	kept        int         // so many items of the return stack, from the bottom, stay as they are

	word    *ir.Word
	results []result
}

// result is a cell in which a region leaves a local or an item of the return stack.
type result struct {
	cell  ir.Item
	local int // or -1
}

// enterLoop stages the loop that starts at pc as a whole, if there is one and it cannot shape.
func (w *walk) enterLoop(a *activation, pc int) (next int) {
	end := pc
	for at := pc; at < len(a.word.Code) && !a.walked[pc]; at++ {
		if in := a.word.Code[at]; in.Op.IsJump() && a.labels[in.Arg] == pc {
			end = at
		}
	}
	if end > pc {
		if r := w.region(a, pc, end); r != nil && !w.stager.MayShape(r.word) {
			return w.stageRegion(a, r)
		}
	}
	a.walked[pc] = true
	return pc + 1
}

// stageRegion stages r, and returns where to go on.
func (w *walk) stageRegion(a *activation, r *region) (next int) {
	if r == nil {
		w.giveUp("the return stack does not balance")
	}
	w.m.Suspended++
	defer func() { w.m.Suspended-- }()
	w.stager.Step(ir.Instr{Op: ir.Call, Callee: r.word})
	a.returns = a.returns[:r.kept]
	for _, result := range slices.Backward(r.results) {
		s := slot{result.cell, true}
		if x, why := w.m.Memory.Peek(result.cell.Bits); why == eval.Known {
			s = slot{Item: x}
		}
		if result.local < 0 {
			a.returns = append(a.returns, s)
		} else {
			a.locals[result.local] = s
		}
	}
	return r.join
}

// region returns the least one that starts at an instruction and joins after another, or nil.
func (w *walk) region(a *activation, start, after int) *region {
	code := a.word.Code
	for join := after + 1; join < len(code); join++ {
		if join < len(code)-1 && code[join].Op != ir.Label && !code[join-1].Op.IsJump() {
			continue
		}
		if r := (&region{start: start, join: join}); w.explore(a, r) {
			w.build(a, r)
			return r
		}
	}
	return nil
}

// explore finds the instructions of r. It reports whether all paths meet at the join, with one depth of the return stack.
func (w *walk) explore(a *activation, r *region) bool {
	code, ok := a.word.Code, true
	r.depths, r.kept = map[int]int{r.start: len(a.returns)}, len(a.returns)
	graph.Flood([]int{r.start}, func(pc int, reach func(int)) {
		in, depth := code[pc], r.depths[pc]
		switch in.Op {
		case ir.ToR:
			depth++
		case ir.FromR:
			depth--
			r.kept = min(r.kept, depth)
		case ir.Loop, ir.PlusLoop:
			r.kept = min(r.kept, depth-1)
		case ir.Exit:
			ok = ok && r.join == len(code)-1
		}
		for _, next := range w.successors(a, pc) {
			old, seen := r.depths[next]
			if r.depths[next], ok = depth, ok && r.kept >= 0 && (!seen || old == depth); !seen && next != r.join {
				reach(next)
			}
		}
	})
	r.depth = max(r.depths[r.join], r.kept)
	delete(r.depths, r.join)
	return ok
}

// successors returns the instructions that may follow the one at pc. Every Exit leads to the last.
func (w *walk) successors(a *activation, pc int) []int {
	switch in, last := a.word.Code[pc], len(a.word.Code)-1; {
	case in.Op == ir.Throw, in.Op == ir.Call && len(in.Callee.Code) > 0 && !in.Callee.Hook && w.effects.Summary(in.Callee).NoReturn, pc == last:
		return nil
	case in.Op == ir.Exit:
		return []int{last}
	case in.Op == ir.Jump:
		return []int{a.labels[in.Arg]}
	case in.Op.IsJump():
		return []int{a.labels[in.Arg], pc + 1}
	}
	return []int{pc + 1}
}

// build gives r its word.
func (w *walk) build(a *activation, r *region) {
	from := a.word
	r.word = w.in.Dict.NewWord(from.Name+" ...", from.Pos)
	r.word.Library, r.word.Internal, r.word.Labels = from.Library, from.Internal, from.Labels+2
	for _, local := range from.Locals {
		r.word.Locals = append(r.word.Locals, ir.Local{Name: local.Name, Pos: local.Pos, Class: local.Class})
	}
	start, join := int64(from.Labels), int64(from.Labels+1)
	body, set := r.body(a, start, join)

	var code []ir.Instr
	for i, local := range from.Locals {
		if local.Size == 0 {
			code = append(append(code, a.locals[i].code(local.Class)...), ir.Instr{Op: ir.LocalSet, Arg: int64(i)})
		}
	}
	for _, s := range a.returns {
		code = append(append(code, s.code(ir.Cell)...), ir.Instr{Op: ir.ToR})
	}
	code = append(append(append(code, ir.Instr{Op: ir.Jump, Arg: start}), body...), ir.Instr{Op: ir.Label, Arg: join})

	leave := func(get ir.Instr, class ir.Class, local int) {
		cell := w.in.Alloc.Cells(8)
		code, r.results = append(code, get, cell.Instr(), ir.Instr{Op: stores[class]}), append(r.results, result{cell, local})
	}
	for range r.depth - r.kept {
		leave(ir.Instr{Op: ir.FromR}, ir.Cell, -1)
	}
	for range r.kept {
		code = append(code, ir.Instr{Op: ir.FromR}, ir.Instr{Op: ir.Drop})
	}
	for _, i := range set {
		leave(ir.Instr{Op: ir.LocalGet, Arg: i}, from.Locals[i].Class, int(i))
	}
	r.word.Code = append(code, ir.Instr{Op: ir.Exit})
	for i := range r.word.Code {
		if in := &r.word.Code[i]; !in.Pos.IsValid() {
			in.Pos = from.Code[r.start].Pos
		}
	}
}

// body returns the instructions of r in their order, with labels for its ends, and the locals that they set.
func (r *region) body(a *activation, start, join int64) (code []ir.Instr, set []int64) {
	for _, pc := range slices.Sorted(maps.Keys(r.depths)) {
		if pc == r.start {
			code = append(code, ir.Instr{Op: ir.Label, Arg: start})
		}
		switch in := a.word.Code[pc]; {
		case in.Op == ir.Exit:
			code = append(code, ir.Instr{Op: ir.Jump, Arg: join})
		case in.Op == ir.LocalAddr:
			code = append(code, a.locals[in.Arg].Instr())
		case in.Op.IsJump() && a.labels[in.Arg] == r.join:
			code = append(code, ir.Instr{Op: in.Op, Arg: join, Pos: in.Pos})
		default:
			if code = append(code, in); in.Op == ir.LocalSet && !slices.Contains(set, in.Arg) {
				set = append(set, in.Arg)
			}
		}
		if pc+1 == r.join {
			code = append(code, ir.Instr{Op: ir.Jump, Arg: join})
		}
	}
	return code, set
}
