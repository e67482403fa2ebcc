package eval

import (
	"fmt"

	"forthc/internal/diag"
	"forthc/internal/source"
)

// Reason says why a run ended early.
type Reason uint8

// The reasons. Only Thrown can be caught by the program.
const (
	Thrown     Reason = iota
	Unknown           // it needs a value that is unknown, or the running process
	OutOfSteps        // it has spent its budget
	OverLimit         // it needs more of something than a build has
	Halted            // it ends the program, or the source
)

// Stop is the early end of a run.
type Stop struct {
	Reason Reason
	Why    WhyUnknown // of Unknown
	Code   int64      // the THROW code, or the exit status
	Text   string
	Trace  []diag.Related

	// Message is the whole report, where the thrower knew better than Code does.
	Message *diag.Message
}

const maxTrace = 12

// Raise ends the current run with stop.
func (m *Machine) Raise(stop *Stop) {
	if stop.Trace == nil && (stop.Reason != Thrown || m.catches == 0) {
		stop.Trace = m.trace()
	}
	panic(stop)
}

// Throw does what THROW does with a code that is not zero.
func (m *Machine) Throw(code int64) { m.Raise(&Stop{Reason: Thrown, Code: code}) }

// Need stops the run for lack of what, which is unknown.
func (m *Machine) Need(why WhyUnknown, what string) {
	if why == Volatile {
		why, what = Input, "input"
	}
	m.Raise(&Stop{Reason: Unknown, Why: why, Text: what})
}

// Exceed stops the run at one of the build's limits.
func (m *Machine) Exceed(format string, args ...any) {
	m.Raise(&Stop{Reason: OverLimit, Text: fmt.Sprintf(format, args...)})
}

// Try calls f, and returns what stopped it, or nil.
func (m *Machine) Try(f func()) (stop *Stop) {
	frames, returns, locals := len(m.frames), len(m.returns), len(m.locals)
	buffers, catches, runs := m.buffers, m.catches, m.runs
	defer func() {
		r := recover()
		if r == nil {
			return
		}
		var ok bool
		if stop, ok = r.(*Stop); !ok {
			panic(r)
		}
		m.frames, m.locals = m.frames[:frames], m.locals[:locals]
		m.returns = m.returns[:returns]
		m.buffers, m.catches, m.runs = buffers, catches, runs
	}()
	f()
	return nil
}

// trace lists the program's own words that are running, innermost first.
func (m *Machine) trace() []diag.Related {
	var trace []diag.Related
	for i := len(m.frames) - 1; i >= 0 && len(trace) < maxTrace; i-- {
		f := &m.frames[i]
		if w := f.routine.word; !w.Library && !w.Startup {
			trace = append(trace, diag.Related{Pos: f.pos(), Text: w.Name})
		}
	}
	return trace
}

func (f *frame) pos() source.Pos {
	if f.pc == 0 {
		return f.routine.word.Pos
	}
	return f.routine.word.Code[f.routine.code[f.pc-1].source].Pos
}
