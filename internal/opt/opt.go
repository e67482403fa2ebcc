// Package opt makes a module in SSA form faster, and keeps what it does.
//
// The passes are listed in one table below, and each has a file. Between any
// two of them the module passes the verifier, and every word is clean (clean.go):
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

	"forthc/ir"
)

// Options says how to optimize.
type Options struct {
	Keep      []*ir.Word // words that stay in the module as they are called, even if nothing calls them
	StopAfter string     // the last pass to run; all of them if it is empty
	Verify    bool       // check the module after each pass
}

type pass struct {
	name  string
	steps []step
}

func newPass(name string, steps ...step) pass { return pass{name, steps} }

var passes = []pass{
	newPass("simplify", each(everyFunc)),

	// First the small words dissolve, which shows what addresses are used for.
	newPass("inline", wholeWith(needObjects, inlineSmall), whole(prune)),
	newPass("globals", with(needEscapes, (*word).foldPrivateCells)),
	newPass("recursion", each((*word).promoteSlots), each((*word).loopRecursion)),
	newPass("arguments", wholeWith(needObjects, trimArguments)),
	newPass("inline-large", wholeWith(needObjects, inlineAll), whole(prune)),
	newPass("globals-again", with(needEscapes, (*word).foldPrivateCells)),

	// Then data leaves memory, and flags give way to branches.
	newPass("slots", each((*word).promoteSlots)),
	newPass("catch", wholeWith(needObjects, inlineCatches)),
	newPass("thread", upTo(3, (*word).threadJumps)),
	newPass("stacks", with(needObjects, (*word).forwardStacks)),
	newPass("forward", with(needModRef, (*word).forwardLoads)),

	// Loops get the form that the passes after them look for.
	newPass("rotate", each((*word).rotateLoops), upTo(2, (*word).threadJumps)),
	newPass("count", each((*word).hoistInvariants), each((*word).countLoops)),
	newPass("headers", wholeWith(needEscapes, foldHeaders)),
	newPass("ranges", summarizeRanges, each((*word).countLoops)),
	newPass("switch", each((*word).formSwitches)), // before its tests can become selections
	newPass("unroll-whole", with(needHot, (*word).unrollWhole)),

	// A promoted pointer makes further addresses invariant, so this goes twice.
	newPass("promote", with(needModRef, (*word).promoteLocations)),
	newPass("hoist", each((*word).hoistInvariants)),
	newPass("promote-again", with(needModRef, (*word).promoteLocations)),
	newPass("forward-again", with(needModRef, (*word).forwardLoads)),
	newPass("stores", with(needModRef, (*word).dropDeadStores)),
	newPass("ranges-again", each((*word).threadJumps), each((*word).hoistInvariants), each((*word).countLoops),
		with2(needObjects, needPassed, (*word).useRanges)),
	newPass("bulk", with(needModRef, (*word).replaceBulkLoops)),
	newPass("divide", with(needPassed, (*word).expandDivisions)), // it hides the results' ranges
	newPass("select", upTo(3, (*word).convertBranches)),
	newPass("bits", each((*word).countBits)),
	newPass("unfold", wholeWith(needObjects, unfoldAll)),

	// From here on, an address need not tell its object.
	newPass("vector", releaseObjects, each((*word).hoistInvariants),
		with2(needObjects, needCaught, (*word).vectorizeLoops), whole(addKernels)),
	newPass("unroll", each((*word).rebaseSteppers), each((*word).unrollLoops)),
	newPass("induction", each((*word).reduceInductions)),
	newPass("regroup", with(needObjects, (*word).regroupSums), each((*word).hoistInvariants)),
	newPass("sink", each((*word).sinkValues)),
	newPass("prune", whole(prune)),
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
	wrapped := newModule(m, keep)
	return &state{module: wrapped, objects: newObjects(wrapped)}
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
