package edit

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"forthc/internal/parallel"
)

// InParallel does a job for each function that has blocks. A job may change only
// its own function. If one panics, so does this, with the name of the function.
func InParallel(funcs []*Function, job func(*Function)) {
	parallel.Each(funcs, func(f *Function) {
		defer func() {
			if cause := recover(); cause != nil {
				panic(fmt.Sprintf("%s: %v, in %s", f.Word.Name, cause, panicPlace()))
			}
		}()
		if !f.IsCode() {
			job(f)
		}
	})
}

// panicPlace returns the innermost line of the optimizer on the stack of a panic that its caller is recovering.
func panicPlace() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		if frame, more := frames.Next(); !more || strings.HasPrefix(frame.Function, "forthc/internal/opt") {
			return fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
}
