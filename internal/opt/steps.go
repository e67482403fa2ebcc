package opt

import (
	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/ipo"
	"forthc/internal/opt/ranges"
	"forthc/internal/opt/simplify"
)

// step is one part of a pass.
type step func(*state)

// state is all that lasts from one step to the next.
type state struct {
	module  *edit.Module
	stacks  alias.StacksExposed
	passed  ranges.Summary
	remarks *ipo.Remarks
}

// What a step may need. The first three are kept from step to step. The others
// are analyses, which run afresh for the step that names them, since the cleanup
// after any change renumbers values, and may drop a use of an address or a call.

func needStacks(s *state) alias.StacksExposed { return s.stacks }

func needPassed(s *state) ranges.Summary { return s.passed }

func needRemarks(s *state) *ipo.Remarks { return s.remarks }

func needEscapes(s *state) *alias.Escapes { return alias.FindEscapes(s.module, s.stacks) }

func needModRef(s *state) *alias.Info { return alias.NewInfo(s.module, needEscapes(s)) }

func needHot(s *state) edit.FuncSet { return edit.NewCallGraph(s.module).Hot() }

func needCaught(s *state) edit.FuncSet { return alias.FindCaught(s.module) }

// each applies a change to every function, and cleans up those that it reports to have changed.
func each(change func(*edit.Function) bool) step { return upTo(1, change) }

// upTo is each, repeated until it finds nothing more to do, but at most so many times.
func upTo(times int, change func(*edit.Function) bool) step {
	return func(s *state) {
		edit.InParallel(s.module.Funcs, func(f *edit.Function) {
			for n := 0; n < times && change(f); n++ {
				simplify.Clean(f)
			}
		})
	}
}

// with is each for a change that needs something.
func with[T any](need func(*state) T, change func(*edit.Function, T) bool) step {
	return func(s *state) {
		x := need(s)
		each(func(f *edit.Function) bool { return change(f, x) })(s)
	}
}

// whole applies a change to the module, which cleans up after itself.
func whole(change func(*edit.Module)) step {
	return func(s *state) { change(s.module) }
}

// wholeWith is whole for a change that needs something.
func wholeWith[T any](need func(*state) T, change func(*edit.Module, T)) step {
	return func(s *state) { change(s.module, need(s)) }
}

// everyFunc makes each clean up every function.
func everyFunc(*edit.Function) bool { return true }

// summarizeRanges simplifies every function by its ranges, and keeps those that pass between functions.
func summarizeRanges(s *state) { s.passed = ranges.Summarize(s.module, needEscapes(s)) }
