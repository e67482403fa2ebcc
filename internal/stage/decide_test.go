package stage

import (
	"testing"

	"forthc/internal/eval"
)

func TestRuleOfStaging(t *testing.T) {
	var (
		threw   = &eval.Stop{Reason: eval.Thrown}
		unknown = &eval.Stop{Reason: eval.Unknown}
		long    = &eval.Stop{Reason: eval.OutOfSteps}
		tooBig  = &eval.Stop{Reason: eval.OverLimit}
		halted  = &eval.Stop{Reason: eval.Halted}
	)
	for _, test := range []struct {
		word    string
		outcome outcome
		want    decision
	}{
		{"shapes", outcome{shaped: true}, atBuildTime},
		{"shapes, then needs input", outcome{shaped: true, stop: unknown}, passStop},
		{"shapes, then throws", outcome{shaped: true, stop: threw}, passStop},
		{"shapes, then runs long", outcome{shaped: true, stop: long}, passStop},
		{"shapes, then ends the program", outcome{shaped: true, stop: halted}, passStop},

		{"runs long in a definition", outcome{inDefinition: true, stop: long}, overStepLimit},
		{"shapes and runs long in a definition", outcome{inDefinition: true, shaped: true, stop: long}, overStepLimit},
		{"throws in a definition", outcome{inDefinition: true, stop: threw}, passStop},
		{"passes a limit in a definition", outcome{inDefinition: true, stop: tooBig}, passStop},
		{"needs input in a definition", outcome{inDefinition: true, stop: unknown}, skip},

		{"keeps a known operand", outcome{keeps: true}, atBuildTime},
		{"keeps an unknown operand", outcome{keeps: true, stop: unknown}, skip},

		{"allocates in the arena", outcome{usedArena: true, silent: true}, atBuildTime},
		{"allocates in the arena and prints", outcome{usedArena: true}, skipEnded},
		{"allocates in the arena and ends the program", outcome{usedArena: true, silent: true, stop: halted}, skipEnded},
		{"allocates in the arena and throws", outcome{usedArena: true, silent: true, stop: threw}, skip},

		{"comes first", outcome{optimizing: true, brief: true, silent: true, first: true}, atBuildTime},
		{"lays down data", outcome{optimizing: true, brief: true, silent: true, allotted: true}, atBuildTime},
		{"stands in a definition", outcome{optimizing: true, brief: true, silent: true, inDefinition: true}, atBuildTime},
		{"follows deferred code", outcome{optimizing: true, brief: true, silent: true}, deferKnown},
		{"comes first, at -O0", outcome{brief: true, silent: true, first: true}, deferKnown},
		{"comes first, but prints", outcome{optimizing: true, brief: true, first: true}, deferKnown},
		{"comes first, but is not brief", outcome{optimizing: true, silent: true, first: true}, deferKnown},

		{"ends the program", outcome{stop: halted}, deferLast},
		{"lays down an unknown", outcome{stop: unknown, allotted: true, placed: true}, skipInSteps},
		{"lays down unknowns in a loop", outcome{stop: unknown, allotted: true}, skip},
		{"needs input", outcome{stop: unknown}, skip},
		{"runs long", outcome{stop: long}, skip},
		{"throws", outcome{stop: threw}, skip},
		{"passes a limit", outcome{stop: tooBig}, skip},
	} {
		if got := decide(test.outcome); got != test.want {
			t.Errorf("a word that %s is %s, want %s", test.word, got, test.want)
		}
	}
}

func TestWhySkipped(t *testing.T) {
	for _, test := range []struct {
		stop eval.Stop
		task task
		want eval.WhyUnknown
	}{
		{eval.Stop{Reason: eval.Thrown}, task{}, eval.Doomed},
		{eval.Stop{Reason: eval.OutOfSteps}, task{}, eval.Stale},
		{eval.Stop{Reason: eval.OutOfSteps}, task{patient: true}, eval.Input},
		{eval.Stop{Reason: eval.Unknown, Why: eval.Stale}, task{patient: true}, eval.Stale},
		{eval.Stop{Reason: eval.Unknown, Why: eval.Assumed}, task{}, eval.Assumable},
		{eval.Stop{Reason: eval.Unknown, Why: eval.Assumed}, task{assuming: true}, eval.Input},
	} {
		if got := whySkipped(&test.stop, test.task); got != test.want {
			t.Errorf("%+v, %+v: got %d, want %d", test.stop, test.task, got, test.want)
		}
	}
}
