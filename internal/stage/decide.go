package stage

import "forthc/internal/eval"

// outcome is how the trial of a top-level word went, and where the word stands.
type outcome struct {
	stop *eval.Stop // nil if it ran to its end

	shaped    bool
	brief     bool // it took no more than briefSteps
	silent    bool // it printed nothing
	allotted  bool // it moved HERE
	usedArena bool // it allocated while the heap's state was unknown
	placed    bool // it has no branch, and finds a place to store at before it needs what to store
	keeps     bool // it only stores the operand of a shaping word

	inDefinition bool
	first        bool // no word has been deferred before it
	optimizing   bool
}

// decision is what becomes of a word that has been tried.
type decision string

const (
	// It has run for good. What it did goes into the image, or is replayed.
	atBuildTime decision = "run at build time"
	// The executable runs it again. The build keeps its results.
	deferKnown decision = "deferred, with known results"
	// The executable runs it again, and ends there.
	deferLast decision = "deferred, as the last word"
	// It is undone and deferred, and its may-write set becomes unknown.
	skip decision = "skipped"
	// It is undone, and its steps are staged one by one.
	skipInSteps decision = "skipped in part"
	// It is skipped although its trial ended.
	skipEnded decision = "skipped, for the state of the heap"
	// What stopped it goes on up: to a CATCH, to an error message, or to a new plan.
	passStop decision = "stopped"
	// It is a build error.
	overStepLimit decision = "over the step limit"
)

// decide is the rule of staging, which says when a word runs. The first arm that fits counts.
func decide(o outcome) decision {
	ended := o.stop == nil
	stoppedBy := func(reason eval.Reason) bool { return !ended && o.stop.Reason == reason }
	switch {
	case o.inDefinition && stoppedBy(eval.OutOfSteps):
		// The run-time interpreter cannot take over in the middle of a definition.
		return overStepLimit
	case o.shaped && ended:
		// Shaping is the compiler's work.
		return atBuildTime
	case o.shaped:
		// What has shaped cannot be undone, so it cannot be deferred.
		return passStop
	case o.inDefinition && (stoppedBy(eval.Thrown) || stoppedBy(eval.OverLimit)):
		// The definition would be left faulty, which the programmer should learn now.
		return passStop
	case ended && o.keeps:
		// The shaping word that it serves may be about to use the stored value, as CONSTANT does.
		return atBuildTime
	case ended && o.silent && o.usedArena:
		// Its blocks lie in the arena, where the executable would not put them if it ran the word again.
		return atBuildTime
	case ended && o.silent && o.brief && o.optimizing && (o.first || o.inDefinition || o.allotted):
		// Its stores are likely to go straight into the image. Other stores would only have to be replayed.
		return atBuildTime
	case o.usedArena && (ended || stoppedBy(eval.Halted)):
		// The executable would allocate elsewhere, so these results do not hold there.
		return skipEnded
	case ended:
		// It has been rehearsed, so later shaping can use what it computed.
		return deferKnown
	case stoppedBy(eval.Halted):
		// It ends the program, so the rest of the source is never reached.
		return deferLast
	case stoppedBy(eval.Unknown) && o.placed:
		// It stores an unknown, as a comma or DEFER! may. The place can stay known, and so can HERE.
		return skipInSteps
	default:
		// It needs something unknown, runs long or throws. The executable will find out.
		return skip
	}
}

// whySkipped returns why the results of a skipped word are unknown, given what stopped its trial.
func whySkipped(stop *eval.Stop, t task) eval.WhyUnknown {
	switch {
	case stop.Reason == eval.Thrown:
		return eval.Doomed
	case stop.Reason == eval.OutOfSteps && !t.patient:
		return eval.Stale
	case stop.Why == eval.Assumed && !t.assuming:
		return eval.Assumable
	case stop.Reason == eval.OutOfSteps, stop.Why == eval.Assumed:
		return eval.Input
	}
	return stop.Why
}
