package stage

import (
	"fmt"
	"slices"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/stage/maywrite"
	"forthc/ir"
)

// A word that may shape, and that the build can neither run nor unfold, becomes a use of the run-time interpreter:
// EVALUATE of input is one. The rest of the source is compiled as if it had shaped nothing that matters there.
// The guard at the next checkpoint checks that, by what the interpreter has noted (searches.go).

// uses is what one attempt knows of its uses.
type uses struct {
	searches
	reach *interp.Reach

	checked   int           // how many of them a guard has followed
	unchecked *diag.Message // says what is assumed of the first that no guard has followed yet
	newest    ir.Item       // the token of the newest definition at the last use
	head      *ir.Object    // the body of a constant or a value that lay just before HERE then

	long      bool         // one of them is there only since it runs long
	tokensOut bool         // they are likely to have given the program tokens of their own
	deferred  []*ir.Object // the program's deferred words that they can name
	sound     *lastResort  // the last checkpoint before any error
}

// maxUnchecked is how many uses one unfolded word may have. With more, it is better left whole to the executable.
const maxUnchecked = 8

// canUse reports whether the current place can have a use.
func (s *stager) canUse() bool {
	u := &s.uses
	switch {
	case s.in.IsCompiling(), s.in.HasForwards(), s.in.Reporter.Failed(), u.count() >= maxGuards:
		return false
	case u.unchecked != nil && (u.count()-u.checked >= maxUnchecked || s.in.Dict.Serial() > u.serials[u.count()-1]):
		return false // the word list of a new name must be checked first
	}
	return !slices.ContainsFunc(s.branches, func(pos source.Pos) bool { return slices.Contains(s.decidable, pos) })
}

// suitsUse reports whether the executable can run t, which may parse or not, in place of the build, and its check may hold.
func (s *stager) suitsUse(t task, writes *maywrite.Set, parses bool, stop *eval.Stop) bool {
	switch {
	case writes.IsMeantToParse() && (stop.Reason != eval.OutOfSteps || !t.whole), writes.Alters() && callsLibrary(t):
		return false
	case t.whole || !parses:
		return true
	}
	// Nothing is left to parse after the last word. But a step has no return address to lend to a token.
	return t.step && s.branches == nil && s.in.Reader.InPlainFile() && s.in.AtEnd() &&
		!lends(t.Code) && (t.callee() == nil || !lends(t.callee().Code))
}

func lends(code []ir.Instr) bool {
	return slices.ContainsFunc(code, func(in ir.Instr) bool {
		return in.Op == ir.Execute || in.Op == ir.Call && in.Callee.Transparent
	})
}

// use defers t with the run-time interpreter at hand, and reports whether it can. Its trial has had that stop.
func (s *stager) use(t task, stop *eval.Stop) bool {
	if !s.canUse() {
		return false
	}
	data := &s.m.Data
	if op := t.Code[0].Op; (op == ir.Catch || op == ir.Execute) && data.Len() > 0 && data.Top(1)[0].Token() != nil {
		t.Code = append([]ir.Instr{data.PopItem().Instr()}, t.Code...) // as a literal, the token does not escape
		t.word = t.Word()
	}
	writes := s.writes.OfUse(t.word)
	parses := !writes.OnlyNests() || writes.Executes()
	if !s.suitsUse(t, writes, parses, stop) {
		writes.Discard()
		s.m.Undo()
		return false
	}
	if !s.interpreter {
		s.plan.interpreter = true
		s.m.Raise(errReplanned)
	}
	if s.noteDetour(); s.uses.unchecked == nil {
		s.uses.unchecked = diag.Errorf(t.Pos, "`%s` is assumed to leave the meaning of the rest of the source as it is", t.Name)
		s.uses.head = s.in.Alloc.Region().Head()
	}
	s.uses.newest = s.in.Dict.NewestToken()
	s.residual.use(t, s.uses.add(s.in), parses && t.whole, s.opts.NoInterpreter)
	if !t.whole {
		s.expectNow(ir.LibGivenName, ir.Number(0), "the name of the next definition")
	}
	s.uses.long = s.uses.long || stop.Reason == eval.OutOfSteps
	s.uses.tokensOut = s.uses.tokensOut || writes.GivesTokens()
	s.forgetNameable(writes)
	s.changesFiles, s.in.Dict.CurrentUnchecked = true, true
	s.in.Dict.OnSearch = s.noteSearch
	s.upsetChecks()
	s.report.add(t.Pos, "`", t.Name, "` is skipped, with the run-time interpreter: ", whyStopped(stop))
	return true
}

// forgetNameable notes what a use may have changed. That is only assumed, unless its own code writes it.
func (s *stager) forgetNameable(writes *maywrite.Set) {
	r, dp := s.residual, s.in.System.DP
	public, private := s.uses.reach.Library()
	nameable := s.uses.reach.News()
	for _, x := range nameable {
		if x.Origin.Kind == ir.DeferObject && !slices.Contains(s.uses.deferred, x.Origin) {
			s.uses.deferred = append(s.uses.deferred, x.Origin)
		}
	}
	here, why := s.m.Memory.Peek(dp)
	s.writes.Expose(slices.Concat(nameable, public, s.m.Data.From(0), []ir.Item{here}))
	writes.Apply(eval.Input, func(written ir.Range, why eval.WhyUnknown) {
		if !s.in.System.Contains(written.Addr) { // those that the source relies on are checked
			r.forget(written, why)
		}
	})
	for _, o := range private {
		r.forget(o.Range, eval.Assumed)
	}
	if region := s.in.Alloc.Region(); why == eval.Known && region.Contains(here.Bits) {
		r.forget(ir.Range{Addr: here.Bits, Size: region.End() - here.Bits}, eval.Input)
	}
	for _, cell := range s.in.System.Free() {
		r.forget(ir.Range{Addr: cell, Size: 8}, eval.Input)
	}
	r.forgetStacks(eval.Input)
}

// mayInterpret reports whether a word that is about to be skipped may come to the run-time interpreter.
// A token that an earlier use has given out would lead there. Where none is expected, the use checks that there is none.
func (s *stager) mayInterpret(writes *maywrite.Set) bool {
	u := &s.uses
	if u.count() > 0 && writes.IsIndirect() {
		u.assume(s.in.Dict.Constant(ir.LibAddressesKey), 0)
	}
	if writes.Shapes || s.in.Prompts && writes.Quits() {
		return true
	} else if u.count() == 0 || !writes.Executes() {
		return false
	}
	if u.tokensOut = u.tokensOut || slices.ContainsFunc(u.deferred, writes.Reads); u.tokensOut || u.unchecked != nil {
		return true
	}
	u.assume(s.in.Dict.Constant(ir.LibTokensKey), 0)
	return false
}

// noteSearch notes what the source asks of the dictionary after a use. A word may go on to change its newest
// definition before the use is checked, as in CREATE EVALUATE , DOES>. That gets a check that cannot wait.
func (s *stager) noteSearch(search interp.Search) {
	u := &s.uses
	switch {
	case search.List != 0 || search.Found == nil:
		s.needChecked()
	case u.unchecked != nil && search.Found.Serial <= u.serials[u.count()-1]:
		s.expectNow(ir.LibLatestNT, u.newest, "the newest definition")
	}
	u.note(search)
}

// expectNow has the executable end unless a variable of the run-time interpreter holds x.
func (s *stager) expectNow(variable ir.Builtin, x ir.Item, what string) {
	g, cell := s.residual.newGuard(), ir.Range{Addr: s.in.Dict.Builtin(variable).Body().Bits, Size: 8}
	g.expected.Store(cell.Addr, x)
	g.memory, g.first = []ir.Range{cell}, diag.Errorf(s.uses.unchecked.Pos, "the run-time interpreter is assumed not to change %s", what)
}

// rehearseForCode plans to rehearse the uses that only run long, and reports whether it has. It does so if the
// source has a CODE word, since the run-time interpreter could not take that over.
func (s *stager) rehearseForCode() bool {
	isCode := func(w *ir.Word) bool { return w.Asm != nil }
	if !s.uses.long || !s.plan.canRehearse(s.checkpoints) || !slices.ContainsFunc(s.in.Defined(), isCode) {
		return false
	}
	s.plan.rehearse(s.checkpoints)
	return true
}

// Requiring notes that no use may have included a file.
func (s *stager) Requiring(name string) {
	if s.uses.count() > 0 {
		s.needChecked()
		s.uses.noteFile(s.in, name)
	}
}

// needChecked stops the load if it relies on a use that no guard has followed yet.
func (s *stager) needChecked() {
	if s.uses.unchecked != nil && !s.residual.handedOver {
		s.m.Need(eval.Input, "a dictionary that the run-time interpreter may have changed")
	}
}

// checkUses has the guard of a new checkpoint check the uses before it. That takes in what nearly all source relies on.
func (s *stager) checkUses() {
	u := &s.uses
	if u.count() > 0 && !s.in.Reporter.Failed() {
		u.sound = s.lastResortHere(nil)
	}
	if u.unchecked == nil {
		return
	}
	if s.guard == nil {
		s.residual.settle()
		s.residual.flush()
		s.guard = s.residual.newGuard()
	}
	g := s.guard
	u.checked = u.count()
	g.first, g.upset, u.unchecked, s.in.Dict.CurrentUnchecked = u.unchecked, true, nil, false
	s.report.add(g.first.Pos, g.first.Text)
	context := s.in.System.Context()
	for _, r := range context {
		s.expect(g, r)
	}
	for cell := context[len(context)-1].End(); s.in.System.InContext(cell); cell += 8 { // beyond the end of the search order
		s.residual.system[cell] = unknownCell
	}
	cells := []uint64{s.residual.base(), s.in.Dict.Builtin(ir.LibOutfileID).Body().Bits}
	for addr := uint64(0); u.head != nil && !s.MayReach(u.head) && addr < min(u.head.End()-u.head.Body, 16); addr += 8 {
		cells = append(cells, u.head.Body+addr)
	}
	for _, cell := range cells {
		if _, why := s.m.Memory.Peek(cell); why <= eval.Assumed {
			s.m.Memory.Learn(cell)
			s.expect(g, ir.Range{Addr: cell, Size: 8})
		}
	}
}

// use adds the code of the use with some number. If the word parses, the interpreter reads on from where it has got to.
func (r *residual) use(t task, n int, parses, noInterpreter bool) {
	snapshot := r.snapshot(r.in.Snapshot())
	if parses {
		r.in.Reader.MoveHere(snapshot)
	}
	r.settle()
	r.flush()
	prepare, w := r.handOverCode(), r.callLater()
	w.Interprets = true
	r.noteDeferral()
	for cell, x := range r.systemCells(r.in.System.Objects) {
		if r.system[cell] = x; !r.in.System.InContext(cell) {
			r.system[cell] = unknownCell
		}
	}
	r.exported = append(r.exported, func(x *interp.Exporter) {
		code := append(prepare, x.CatchUp(snapshot)...)
		if parses {
			code = append(code, x.Enter(snapshot)...)
		}
		code = append(append(append(code, number(uint64(n)), r.call(ir.LibBeginUse)), t.Code...), r.call(ir.LibEndUse))
		if parses {
			moved := append(x.ReadOn(snapshot), number(0), r.call(ir.LibExitProcess))
			if noInterpreter {
				moved = r.checkFailed(&diag.Message{Pos: t.Pos, Text: fmt.Sprintf("`%s` is assumed not to parse", t.Name)})
			}
			code = append(append(append(code, r.call(ir.LibLeftPlace), ir.Instr{Op: ir.JumpZero}), moved...), ir.Instr{Op: ir.Label})
			w.Labels = 1
		}
		giveCode(w, code)
	})
}
