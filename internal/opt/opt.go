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
	name string
	run  func(*module)
}

var passes = []pass{
	{"simplify", eachWord(func(*word) bool { return true })},

	// First the small words dissolve, which shows what addresses are used for.
	{"inline", inlineSmall},
	{"globals", foldGlobals},
	{"recursion", eachWord((*word).promoteSlots, (*word).loopRecursion)},
	{"arguments", trimArguments},
	{"inline-large", inlineAll},
	{"globals-again", foldGlobals},

	// Then data leaves memory, and flags give way to branches.
	{"slots", eachWord((*word).promoteSlots)},
	{"catch", inlineCatches},
	{"thread", eachWord(repeated(3, (*word).threadJumps))},
	{"stacks", eachWord((*word).forwardStacks)},
	{"forward", withMemory((*word).forwardLoads)},

	// Loops get the form that the passes after them look for.
	{"rotate", eachWord((*word).rotateLoops, repeated(2, (*word).threadJumps))},
	{"count", eachWord((*word).hoistInvariants, (*word).countLoops)},
	{"headers", foldHeaders},
	{"ranges", shareRanges},
	{"switch", eachWord((*word).formSwitches)}, // before its tests can become selections
	{"unroll-whole", withUsage((*word).unrollWhole)},

	// A promoted pointer makes further addresses invariant, so this goes twice.
	{"promote", withMemory((*word).promoteLocations)},
	{"hoist", eachWord((*word).hoistInvariants)},
	{"promote-again", withMemory((*word).promoteLocations)},
	{"forward-again", withMemory((*word).forwardLoads)},
	{"stores", withMemory((*word).dropDeadStores)},
	{"ranges-again", eachWord((*word).threadJumps, (*word).hoistInvariants, (*word).countLoops, (*word).useRanges)},
	{"bulk", withMemory((*word).replaceBulkLoops)},
	{"divide", eachWord((*word).expandDivisions)}, // it hides the results' ranges
	{"select", eachWord(repeated(3, (*word).convertBranches))},
	{"bits", eachWord((*word).countBits)},
	{"unfold", eachWord(repeated(2, (*word).unfoldRecursion))},

	// From here on, an address need not tell its object.
	{"vector", func(m *module) {
		m.objects.released = true
		eachWord((*word).hoistInvariants)(m)
		vectorize(m)
	}},
	{"unroll", withUsage((*word).rebaseSteppers, (*word).unrollLoops)},
	{"induction", eachWord((*word).reduceInductions)},
	{"regroup", eachWord((*word).regroupSums, (*word).hoistInvariants)},
	{"sink", eachWord((*word).sinkValues)},
	{"prune", prune},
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
	state := newModule(m, options.Keep)
	for _, p := range passes {
		err := state.run(p)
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

// eachWord makes a pass of changes to one word, each of which reports whether it changed anything.
func eachWord(changes ...func(*word) bool) func(*module) {
	return func(m *module) {
		inParallel(m.words, func(w *word) { w.apply(changes...) })
	}
}

// withUsage makes a pass that first studies how words are called.
func withUsage(changes ...func(*word) bool) func(*module) {
	return func(m *module) {
		m.findFrequent(m.studyCalls())
		eachWord(changes...)(m)
	}
}

// repeated applies a change until it finds nothing more to do, but at most so many times.
func repeated(times int, change func(*word) bool) func(*word) bool {
	return func(w *word) bool {
		for range times {
			if !change(w) {
				break
			}
			w.clean()
		}
		return false
	}
}
