// Package maywrite finds what a word may write, when the build skips it.
//
// A word goes in, with the build's stacks and memory as they are when it would
// run. Out comes its may-write Set: the memory that is unknown afterwards, and
// whether the word may shape the program.
//
// The analysis is a closure over what the word can reach by name, by operand and
// through stored pointers (set.go), from a summary of each word's own code (uses.go).
// It ignores the order of operations, except to prove that BASE is put back (base.go).
// Addresses are told from other numbers by their values, so it also watches
// build-time code for arithmetic that hides one (escape.go).
package maywrite

import (
	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/internal/graph"
	"forthc/internal/interp"
	"forthc/internal/space"
	"forthc/ir"
)

// Analysis is what is remembered from one skipped word to the next.
type Analysis struct {
	machine *eval.Machine
	space   *space.Space
	system  *interp.System
	dict    *interp.Dictionary
	effects *effect.Analyzer

	uses map[*ir.Word]*uses

	// These have escaped into unknown values, because a skipped word had them in hand.
	escapedObjects graph.Set[*space.Object]
	escapedTokens  graph.Set[uint64]

	disguised []*space.Object // these have escaped into known numbers too, so any word may reach them
	recent    *space.Object   // the last that an address was found in
}

// New returns an Analysis of the program that in is loading. It watches in's machine from now on.
func New(in *interp.Interp, effects *effect.Analyzer) *Analysis {
	m := in.Machine
	a := &Analysis{machine: m, space: in.Space, system: in.System, dict: in.Dict, effects: effects, uses: map[*ir.Word]*uses{}}
	m.Addresses, m.Derive = ir.Range{Addr: ir.DataBase, Size: ir.StackBase - ir.DataBase}, a.derive
	return a
}

// Of returns what w, a stretch of top-level code, may write if it runs now.
func (a *Analysis) Of(w *ir.Word) *Set {
	s := &Set{analysis: a, reach: a.space.NewReachable()}
	data, change := &a.machine.Data, a.effects.Summary(w).Stacks[ir.Cell]
	operands := data.Len()
	if !change.Deep {
		operands = change.In
	}
	s.unknowns = data.WhyUnknown(operands+1) != eval.Known && (change.Deep || data.WhyUnknown(operands) != eval.Known)
	items := data.From(max(data.Len()-operands, 0))
	if _, ok := accessorOf(w.Code[0]); ok && len(data.Known()) > 0 { // the address is as good as a literal
		w = &ir.Word{Code: append([]ir.Instr{{Op: ir.Const, Arg: int64(items[len(items)-1])}}, w.Code...)}
		items = items[:len(items)-1]
	}
	for _, x := range items {
		s.reach.AddNumber(x)
	}
	for _, o := range a.disguised {
		s.reach.Objects.Add(o)
	}
	s.reach.Words.Add(w)
	s.close()
	delete(a.uses, w)
	s.judgeSystem()
	return s
}

// Skipped notes that the word of s has been skipped, so that all that it had in hand escapes.
func (a *Analysis) Skipped(s *Set) {
	for _, o := range s.reach.Objects.Members() {
		if !o.Confined && !o.ReadOnly {
			a.escapedObjects.Add(o)
		}
	}
	for _, xt := range s.reach.Tokens.Members() {
		a.escapedTokens.Add(xt)
	}
}
