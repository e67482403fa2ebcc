package dispatch

import (
	"math/bits"
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// A token that no test expected may do anything to the stacks, the registers and memory. Were its path
// to rejoin the direct calls, they would pay for that too. So it goes on in a copy of the word as it was written:
//
//	do  x execute  y  loop  exit       do  x  dup ['] f = if drop f else execute jump L then  y  loop  exit
//	                                   do  x execute  L: y  loop  exit

// maxCompared is the most targets that are told apart by their addresses. More
// are told by their index, which the optimizer can make a table of jumps.
const maxCompared = 4

// rewrite returns the code of a word, with each site as what it stands for.
func (d *devirtualizer) rewrite(word *ir.Word, code []ir.Instr) effect.Rewrite {
	w := &writer{devirtualizer: d, Rewrite: effect.Rewrite{Code: make([]ir.Instr, 0, len(code)), Labels: word.Labels}}
	resumes := map[int]int64{} // by the index of a guard, the label of what follows it in the copy
	for i, in := range code {
		if w.at = in; d.guarded[word] && len(d.likelyAt(in)) > 0 {
			resumes[i] = w.label()
			w.guard(resumes[i])
		} else {
			w.write(0)
		}
	}
	if len(resumes) == 0 {
		return w.Rewrite
	}
	first := int64(w.Labels)
	w.Labels += word.Labels
	for i, in := range code {
		w.at = in
		w.write(first)
		if label, ok := resumes[i]; ok {
			w.emit(ir.Label, label)
		}
	}
	return w.Rewrite
}

// write adds the present instruction, with its labels counted from first.
func (w *writer) write(first int64) {
	switch in := w.at; in.Op {
	case ir.Label, ir.Jump, ir.JumpZero, ir.Loop, ir.PlusLoop:
		w.emit(in.Op, first+in.Arg)
	case ir.Execute, ir.Catch:
		if s := &w.sites[in.Arg]; len(s.targets) > 0 {
			w.dispatch(s)
			return
		}
		fallthrough
	default:
		w.Code = append(w.Code, in)
	}
}

// writer makes the code that takes the place of the sites in one word.
type writer struct {
	effect.Rewrite
	*devirtualizer
	at ir.Instr // the instruction that is being replaced
}

func (w *writer) emit(op ir.Op, arg int64) {
	w.Code = append(w.Code, ir.Instr{Op: op, Arg: arg, Pos: w.at.Pos})
}

func (w *writer) literal(n int64, op ir.Op) {
	w.emit(ir.Const, n)
	w.emit(op, 0)
}

func (w *writer) push(x ir.Item) {
	w.emit(x.Op(), int64(x.Bits))
	w.Code[len(w.Code)-1].Origin = x.Origin
}

func (w *writer) label() int64 {
	w.Labels++
	return int64(w.Labels - 1)
}

// run drops some items, and runs xt as a literal, which counts as a call.
func (w *writer) run(xt uint64, drops int) {
	for range drops {
		w.emit(ir.Drop, 0)
	}
	token := w.program.ObjectAt(xt)
	if w.at.Op == ir.Execute && token.Word == nil {
		w.push(w.program.Field(token, ir.TokenBody))
		token = w.program.Field(token, ir.TokenAction).Token()
	}
	w.push(token.At(0))
	w.emit(w.at.Op, 0)
}

// dispatch writes a CASE over the targets of s. The oldest comes last, since in
// a DEFER that is the word which reports that it has not been set.
func (w *writer) dispatch(s *site) {
	w.emit(ir.Dispatch, w.at.Arg)
	w.emit(ir.Drop, 0)
	key, end := w.selector(s.targets), w.label()
	if s.invalid {
		w.cases(s.targets, key, 1, end)
		w.literal(ir.InvalidAddress, ir.Throw)
	} else {
		w.cases(s.targets[1:], key, 1, end)
		w.run(s.targets[0], 1)
	}
	w.emit(ir.Label, end)
}

// guard writes a CASE over the likely targets of an EXECUTE or a forwarder. Its default
// makes the general call, and jumps to resume.
func (w *writer) guard(resume int64) {
	general, likely, end := w.at, w.likelyAt(w.at), w.label()
	if f := w.forwarders[general.Callee]; f != nil {
		w.Code = append(w.Code, ir.Instr{Op: ir.Call, Callee: f.head, Pos: general.Pos})
		general.Callee, w.at.Op = f.tail, ir.Execute
	}
	w.emit(ir.Dup, 0)
	w.cases(likely, w.selector(likely), 2, end)
	w.emit(ir.Drop, 0)
	w.Code = append(w.Code, general)
	w.emit(ir.Jump, resume)
	w.emit(ir.Label, end)
}

// selector turns the token on the stack into what tells the targets apart, and returns
// the function that does the same. No two cells give the same result.
func (w *writer) selector(targets []uint64) (key func(xt uint64) uint64) {
	if len(targets) <= maxCompared {
		return func(xt uint64) uint64 { return xt }
	}
	base, shift := targets[0], int64(bits.TrailingZeros(ir.TokenSize))
	w.literal(-int64(base), ir.Add)
	w.emit(ir.Dup, 0)
	w.literal(shift, ir.Shr)
	w.emit(ir.Swap, 0)
	w.literal(64-shift, ir.Shl)
	w.emit(ir.Or, 0)
	return func(xt uint64) uint64 { return (xt - base) >> shift }
}

// cases writes an arm for each target, the newest first. It drops some items, runs the target, and jumps to end.
func (w *writer) cases(targets []uint64, key func(uint64) uint64, drops int, end int64) {
	for _, xt := range slices.Backward(targets) {
		next := w.label()
		w.emit(ir.Dup, 0)
		w.literal(int64(key(xt)), ir.Eq)
		w.emit(ir.JumpZero, next)
		w.run(xt, drops)
		w.emit(ir.Jump, end)
		w.emit(ir.Label, next)
	}
}
