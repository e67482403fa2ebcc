// Package opt makes a module in SSA form faster, and keeps what it does.
//
// This package is the table of passes, which names each step and what it needs. The
// steps are in the packages below it. Between any two passes the module passes the
// verifier, and every function is clean (simplify.Clean):
// folded, free of repeated and dead values, with its constants in its entry block.
// So a pass only makes its own change, in the plainest way, and says whether it made one.
//
// What must be kept is every effect in its order, faults among them: a load
// whose address may be bad stays even if nothing uses it, and memory is up to
// date wherever a THROW could let someone look at it.
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package opt

import (
	"fmt"
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/ipo"
	"forthc/internal/opt/loop"
	"forthc/internal/opt/memory"
	"forthc/internal/opt/ranges"
	"forthc/internal/opt/simplify"
	"forthc/internal/opt/vector"
	"forthc/ir"
)

// Options says how to optimize.
type Options struct {
	Keep      []*ir.Word // words that stay in the module as they are called, even if nothing calls them
	StopAfter string     // the last pass to run; all of them if it is empty
	Verify    bool       // check the module after each pass

	Remarks *ipo.Remarks // if it is not nil, it gets the reason for each decision of the inliner
}

type pass struct {
	name  string
	steps []step
}

func newPass(name string, steps ...step) pass { return pass{name, steps} }

var passes = []pass{
	newPass("simplify", each(everyFunc)),

	// First the small words dissolve, which shows what addresses are used for.
	newPass("inline", wholeWith(needRemarks, ipo.InlineSmall), whole(ipo.DropDeadFunctions)),
	newPass("globals", with(needEscapes, memory.FoldGlobals)),
	newPass("recursion", each(memory.PromoteSlots), each(ipo.EliminateTailCalls)),
	newPass("arguments", whole(ipo.TrimArguments)),
	newPass("inline-large", wholeWith(needRemarks, ipo.InlineAll), whole(ipo.DropDeadFunctions)),
	newPass("globals-again", with(needEscapes, memory.FoldGlobals)),

	// Then data leaves memory, and flags give way to branches.
	newPass("slots", each(memory.PromoteSlots)),
	newPass("catch", whole(ipo.InlineCatches)),
	newPass("thread", upTo(3, simplify.ThreadJumps)),
	newPass("stacks", with(needStacks, memory.ForwardStacks)),
	newPass("forward", with(needModRef, memory.ForwardLoads)),

	// Loops get the form that the passes after them look for.
	newPass("rotate", each(loop.Rotate), upTo(2, simplify.ThreadJumps)),
	newPass("count", each(loop.HoistInvariants), each(loop.ReplaceExitTests)),
	newPass("headers", wholeWith(needEscapes, memory.FoldHeaders)),
	newPass("ranges", summarizeRanges, each(loop.ReplaceExitTests)),
	newPass("switch", each(simplify.FormSwitches)), // before its tests can become selections
	newPass("unroll-whole", with(needHot, loop.UnrollFully)),

	// A promoted pointer makes further addresses invariant, so this goes twice.
	newPass("promote", with(needModRef, memory.PromoteScalars)),
	newPass("hoist", each(loop.HoistInvariants)),
	newPass("promote-again", with(needModRef, memory.PromoteScalars)),
	newPass("forward-again", with(needModRef, memory.ForwardLoads)),
	newPass("stores", with(needModRef, memory.DropDeadStores)),
	newPass("ranges-again", each(simplify.ThreadJumps), each(loop.HoistInvariants), each(loop.ReplaceExitTests),
		with(needPassed, ranges.Simplify)),
	newPass("bulk", with(needModRef, loop.RecognizeMemoryIdioms)),
	newPass("divide", with(needPassed, ranges.ExpandDivisions)), // it hides the results' ranges
	newPass("select", upTo(3, simplify.ConvertIfs)),
	newPass("bits", each(loop.RecognizePopCount)),
	newPass("unfold", whole(ipo.UnfoldRecursion)),

	// From here on, addresses are plain numbers.
	newPass("vector", each((*edit.Function).DropOrigins), each(loop.HoistInvariants),
		with(needCaught, vector.Vectorize), whole(vector.AddKernels)),
	newPass("unroll", each(loop.RebaseVariableSteps), each(loop.UnrollPartly)),
	newPass("induction", each(loop.ReduceStrength)),
	newPass("regroup", each(loop.Reassociate), each(loop.HoistInvariants)),
	newPass("sink", each(loop.Sink)),
	newPass("prune", whole((*edit.Module).ReleaseUncaught), whole(ipo.DropDeadFunctions)),
}

// Passes returns the names of the passes, in the order that they run.
func Passes() []string {
	names := make([]string, len(passes))
	for i, p := range passes {
		names[i] = p.name
	}
	return names
}

// Run optimizes m in place. But for an unknown pass in the options, an error is a fault in the compiler.
func Run(m *ir.Module, options Options) error {
	if options.StopAfter != "" && !slices.Contains(Passes(), options.StopAfter) {
		return fmt.Errorf("there is no pass %q", options.StopAfter)
	}
	s := newState(m, options.Keep)
	s.remarks = options.Remarks
	for _, p := range passes {
		err := s.run(p)
		if err == nil && options.Verify {
			err = m.Verify()
		}
		if err != nil {
			return fmt.Errorf("pass %s: %w", p.name, err)
		}
		if p.name == options.StopAfter {
			break
		}
	}
	return nil
}

func newState(m *ir.Module, keep []*ir.Word) *state {
	wrapped := edit.NewModule(m, keep)
	return &state{module: wrapped, stacks: alias.FindStacksExposed(wrapped)}
}

// run runs p, and turns a panic in it into an error.
func (s *state) run(p pass) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	for _, step := range p.steps {
		step(s)
	}
	return nil
}
