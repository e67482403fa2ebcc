package opt

// step is one part of a pass.
type step func(*state)

// state is all that lasts from one step to the next.
type state struct {
	module  *module
	objects *objects
	passed  summary
}

// What a step may need. The first two are kept from step to step. The others
// are analyses, which run afresh for the step that names them, since the cleanup
// after any change may carry an address out of its object or drop a call.

func needObjects(s *state) *objects { return s.objects }

func needPassed(s *state) summary { return s.passed }

func needEscapes(s *state) *escapes { return s.objects.study(s.module) }

func needModRef(s *state) *info { return studyMemory(s.module, needEscapes(s)) }

func needHot(s *state) funcSet { return newCallGraph(s.module).hot() }

func needCaught(s *state) funcSet { return findCaught(s.module) }

// each applies a change to every function, and cleans up those that it reports to have changed.
func each(change func(*word) bool) step { return upTo(1, change) }

// upTo is each, repeated until it finds nothing more to do, but at most so many times.
func upTo(times int, change func(*word) bool) step {
	return func(s *state) {
		inParallel(s.module.words, func(w *word) {
			for n := 0; n < times && change(w); n++ {
				w.clean(s.objects)
			}
		})
	}
}

// with is each for a change that needs something.
func with[T any](need func(*state) T, change func(*word, T) bool) step {
	return func(s *state) {
		x := need(s)
		each(func(w *word) bool { return change(w, x) })(s)
	}
}

// with2 is each for a change that needs two things.
func with2[T, U any](first func(*state) T, second func(*state) U, change func(*word, T, U) bool) step {
	return func(s *state) {
		x, y := first(s), second(s)
		each(func(w *word) bool { return change(w, x, y) })(s)
	}
}

// whole applies a change to the module, which cleans up after itself.
func whole(change func(*module)) step {
	return func(s *state) { change(s.module) }
}

// wholeWith is whole for a change that needs something.
func wholeWith[T any](need func(*state) T, change func(*module, T)) step {
	return func(s *state) { change(s.module, need(s)) }
}

// everyFunc makes each clean up every function.
func everyFunc(*word) bool { return true }

// summarizeRanges simplifies every function by its ranges, and keeps those that pass between functions.
func summarizeRanges(s *state) { s.passed = shareRanges(s.module, needEscapes(s)) }

func releaseObjects(s *state) { s.objects.release() }
