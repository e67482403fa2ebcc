// Package stage decides when top-level code runs: source files go in, and a Program comes out.
//
// It is an online partial evaluator. A word that shapes the program runs in the
// compiler. Every other word is deferred: it becomes residual code, which the manual
// calls start-up code. To tell which is which, each is tried in the evaluator. One that
// ends there leaves the compiler knowing its results; one that cannot is undone, and
// its may-write set becomes unknown, or only assumed. So all that the build knows holds
// in the executable at the same place in the source, and the executable checks what it assumes.
//
// A word that may shape and needs something unknown takes a detour: it is unfolded, or becomes a branch in
// the residual code, or a use of the run-time interpreter. If it has shaped already, the source is loaded
// again with a new plan: to rehearse the deferred code to its end, to take a detour, to check an assumption,
// or to hand the rest of the source to the run-time interpreter. So nothing that has shaped is ever undone.
//
//	load.go, plan.go        the attempts to load the source, and what each learns for the next
//	lastresort.go           where to hand over after an error
//	stager.go               one attempt: the trial of each word, and what follows from it
//	decide.go               the rule of staging
//	skip.go, maywrite       a word that is skipped, and what it may write
//	unfold                  a word that is staged step by step
//	branch.go, fork.go      an [IF] on an unknown, and its residual code
//	use.go, searches.go     a use of the run-time interpreter, and what is assumed of it
//	residual.go, replay.go  the residual code, and the compiler's stores that it replays
//	system.go               the system's variables in the executable
//	assume.go, guard.go     what is assumed, and the code that checks it
//	scratch.go              what is laid over scratch space
//	report.go               the remarks of "check --staging"
//	finish.go               the entry word and the last resort
//	link.go, trim.go        what the program can reach, and the memory that it maps
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package stage
