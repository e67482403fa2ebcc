// Package unfold stages a word step by step, as if its code stood at the top level of the source.
//
// A word that shapes the program cannot be deferred, and one that needs something unknown cannot be run.
// A word that does both goes in here. Out come its steps, one at a time, for the stager to run or to defer:
//
//	: array create cells allot does> + ;      CREATE and DOES> run in the compiler.
//	n array a                                 CELLS and ALLOT become start-up code.
//
// A call that may shape is unfolded in its turn. A branch on an unknown is one step up to where its arms
// meet, and so is a loop that cannot shape (region.go). Locals and the items of the return stack are kept
// here: as values while they are known, and else in cells of the executable.
package unfold

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/ir"
)

// The limits of one unfolding.
const (
	maxSteps  = 200_000
	maxIdle   = 5_000 // steps that define nothing and read no source
	maxDepth  = 500
	maxBuffer = 1 << 16
)

// Stager decides on the steps.
type Stager interface {
	// Step runs some straight code, or has the executable do so.
	Step(code ...ir.Instr)
	// MayShape reports whether w may shape the program if it runs now.
	MayShape(w *ir.Word) bool
}

// Unfolder unfolds the words of one program.
type Unfolder struct {
	in      *interp.Interp
	effects *effect.Analyzer
}

// New returns an Unfolder for the program that in is loading.
func New(in *interp.Interp) *Unfolder { return &Unfolder{in, effect.New()} }

// Can reports whether there is anything to unfold in some top-level code.
func (u *Unfolder) Can(code []ir.Instr) bool {
	last := code[len(code)-1]
	return last.Op == ir.Execute || last.Op == ir.Call && u.unfolds(last.Callee)
}

// Unfold stages some top-level code. It stops the machine at what it cannot follow.
func (u *Unfolder) Unfold(code []ir.Instr, s Stager) {
	w := &walk{Unfolder: u, m: u.in.Machine, stager: s}
	w.run(interp.Action{Code: slices.Clip(code)}.Word())
}

// unfolds reports whether w is code that means the same without its own return address.
func (u *Unfolder) unfolds(w *ir.Word) bool {
	if len(w.Code) == 0 || w.Hook || u.in.Machine.HookOf(w) != nil || u.reachesCaller(w) {
		return false
	}
	for _, in := range w.Code {
		switch {
		case in.Op == ir.RPFetch, in.Op == ir.RPStore, in.Op == ir.LPFetch:
			return false
		case in.Op == ir.Call && u.reachesCaller(in.Callee), in.Op == ir.LocalAddr && w.Locals[in.Arg].Size > maxBuffer:
			return false
		}
	}
	return true
}

func (u *Unfolder) reachesCaller(w *ir.Word) bool {
	return w.Macro || len(w.Code) > 0 && !w.Hook && u.effects.Body(w).ReachesCaller()
}

// walk is one unfolding.
type walk struct {
	*Unfolder
	m      *eval.Machine
	stager Stager

	steps, depth int
	progress     [2]int // the newest definition and the place in the source
	progressAt   int    // the step that last changed them
}

// activation is one run of a word.
type activation struct {
	word    *ir.Word
	labels  []int // where each is in the code
	locals  []slot
	returns []slot
	walked  map[int]bool // the loops that may shape, by where they start
}

// slot is a local or an item of the return stack.
type slot struct {
	ir.Item      // its value, or the address of the cell that holds it
	inCell  bool // only the executable knows the value
}

func (w *walk) giveUp(what string) { w.m.Raise(&eval.Stop{Reason: eval.OverLimit, Text: what}) }

func (w *walk) run(word *ir.Word) {
	if w.depth++; w.depth > maxDepth {
		w.giveUp("calls nest too deep")
	}
	a := &activation{word: word, labels: make([]int, word.Labels), locals: make([]slot, len(word.Locals)), walked: map[int]bool{}}
	for pc, in := range word.Code {
		if in.Op == ir.Label {
			a.labels[in.Arg] = pc
		}
	}
	for i, local := range word.Locals {
		if local.Size > 0 {
			a.locals[i].Item = w.in.Alloc.Cells(uint64(local.Size) + 15)
			a.locals[i].Bits = (a.locals[i].Bits + 15) &^ 15
		}
	}
	for pc := 0; word.Code[pc].Op != ir.Exit; pc = w.step(a, pc) {
		w.count()
	}
	if w.depth--; len(a.returns) > 0 {
		w.giveUp("the return stack does not balance")
	}
}

// count stops an unfolding that runs long. Such work is for the executable.
func (w *walk) count() {
	w.steps++
	if now := [...]int{w.in.Dict.Serial(), w.in.Reader.Offset()}; now != w.progress {
		w.progress, w.progressAt = now, w.steps
	}
	if w.steps > maxSteps || w.steps > w.progressAt+maxIdle {
		w.m.Raise(&eval.Stop{Reason: eval.OutOfSteps})
	}
}

// step stages the instruction at pc, or a region that starts there, and returns where to go on.
func (w *walk) step(a *activation, pc int) (next int) {
	data := &w.m.Data
	switch in := a.word.Code[pc]; in.Op {
	case ir.Label:
		return w.enterLoop(a, pc)
	case ir.Jump:
		return a.labels[in.Arg]
	case ir.JumpZero:
		if data.WhyUnknown(1) != eval.Known {
			return w.stageRegion(a, w.region(a, pc, pc))
		}
		if data.Pop() == 0 {
			return a.labels[in.Arg]
		}
	case ir.Loop, ir.PlusLoop:
		return w.repeat(a, pc)
	case ir.ToR:
		a.returns = append(a.returns, w.take(ir.Cell))
	case ir.FromR:
		w.give(*w.returnItem(a, 0), ir.Cell)
		a.returns = a.returns[:len(a.returns)-1]
	case ir.RPick:
		w.give(*w.returnItem(a, int(in.Arg)), ir.Cell)
	case ir.LocalSet:
		a.locals[in.Arg] = w.take(a.word.Locals[in.Arg].Class)
	case ir.LocalGet:
		w.give(a.locals[in.Arg], a.word.Locals[in.Arg].Class)
	case ir.LocalAddr:
		data.PushItem(a.locals[in.Arg].Item)
	case ir.Const, ir.Addr:
		data.PushItem(in.Item())
	case ir.Call, ir.Execute:
		if !a.endsAfter(pc) {
			w.m.Suspended++
			defer func() { w.m.Suspended-- }()
		}
		w.call(in)
	default:
		w.operate(in)
	}
	return pc + 1
}

// endsAfter reports whether nothing is left to do after the instruction at pc.
func (a *activation) endsAfter(pc int) bool { return a.word.Code[pc+1].Op == ir.Exit }

func (w *walk) returnItem(a *activation, n int) *slot {
	if n >= len(a.returns) {
		w.giveUp("the return stack does not balance")
	}
	return &a.returns[len(a.returns)-1-n]
}

// repeat is the end of a counted loop.
func (w *walk) repeat(a *activation, pc int) (next int) {
	in, limit, index, by := a.word.Code[pc], w.returnItem(a, 1), w.returnItem(a, 0), uint64(1)
	if limit.inCell || index.inCell || in.Op == ir.PlusLoop && w.m.Data.WhyUnknown(1) != eval.Known {
		return w.stageRegion(a, w.region(a, pc, pc))
	}
	if in.Op == ir.PlusLoop {
		by = w.m.PopNumber()
	}
	goesOn := eval.LoopGoesOn(limit.Bits, index.Bits, by)
	if index.Bits += by; goesOn {
		return a.labels[in.Arg]
	}
	return pc + 1
}

// call unfolds what a Call or an Execute runs if that may shape, or if the top-level code itself runs it.
func (w *walk) call(in ir.Instr) {
	callee := in.Callee
	if in.Op == ir.Execute {
		if callee = w.resolve(); callee == nil {
			w.stager.Step(ir.Instr{Op: ir.Execute})
			return
		}
		if w.reachesCaller(callee) {
			w.giveUp("a token works on its caller's return stack")
		}
	}
	if w.unfolds(callee) && (w.depth == 1 || w.stager.MayShape(callee)) {
		w.run(callee)
	} else {
		w.stager.Step(ir.Instr{Op: ir.Call, Callee: callee})
	}
}

// resolve takes a token, and returns the word that it runs. If that is unknown, a token stays on the stack.
func (w *walk) resolve() *ir.Word {
	for w.m.Data.WhyUnknown(1) == eval.Known {
		token := w.in.Space.TokenAt(w.m.Data.Pop())
		if w.count(); token == nil {
			w.giveUp("this is no token")
		}
		if token.Word != nil {
			return token.Word
		}
		w.stager.Step(token.At(ir.TokenBody).Instr(), ir.Instr{Op: ir.Load64})
		w.stager.Step(token.At(ir.TokenAction).Instr(), ir.Instr{Op: ir.Load64})
	}
	return nil
}

// operate stages a primitive. The count of a PICK or a ROLL goes with it, so that its effect is known.
func (w *walk) operate(in ir.Instr) {
	code := []ir.Instr{{Op: in.Op, Arg: in.Arg}}
	if (in.Op == ir.Pick || in.Op == ir.Roll) && w.m.Data.WhyUnknown(1) == eval.Known {
		code = []ir.Instr{ir.Number(w.m.PopNumber()).Instr(), code[0]}
	}
	w.stager.Step(code...)
}

// The operations on the cell of a slot, by class.
var (
	loads  = [...]ir.Op{ir.Cell: ir.Load64, ir.Float: ir.FLoad}
	stores = [...]ir.Op{ir.Cell: ir.Store64, ir.Float: ir.FStore}
)

// take moves the top item of a stack to a slot.
func (w *walk) take(class ir.Class) slot {
	if stack := w.m.Stack(class); stack.WhyUnknown(1) == eval.Known {
		return slot{Item: stack.PopItem()}
	}
	s := slot{w.in.Alloc.Cells(8), true}
	w.stager.Step(s.Instr(), ir.Instr{Op: stores[class]})
	return s
}

// give pushes what a slot holds.
func (w *walk) give(s slot, class ir.Class) {
	if s.inCell {
		w.stager.Step(s.code(class)...)
	} else {
		w.m.Stack(class).PushItem(s.Item)
	}
}

// code returns instructions that push what s holds.
func (s slot) code(class ir.Class) []ir.Instr {
	switch {
	case s.inCell:
		return []ir.Instr{s.Instr(), {Op: loads[class]}}
	case class == ir.Float:
		return []ir.Instr{{Op: ir.FConst, Arg: int64(s.Bits)}}
	}
	return []ir.Instr{s.Instr()}
}
