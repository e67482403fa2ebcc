// Forthc compiles Forth to static ARM64 Linux executables.
//
// Run "forthc --help" for its commands. They and the language are what the
// project offers: the Go packages are the compiler's insides, and not a library.
package main

import (
	"errors"
	"fmt"
	"os"

	"forthc/internal/diag"
	"forthc/internal/driver"
	"forthc/internal/toolchain"
)

const version = "0.1.0"

// The exit statuses.
const (
	statusProgram  = 1 // a fault in the Forth program
	statusUsage    = 2 // in the command, or in the tools
	statusInternal = 3 // in the compiler
)

// exitStatus is the status of a program that was run.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func main() {
	tuneCollector()
	app := newApp()
	args, err := normalize(app, os.Args)
	if err == nil {
		err = app.Run(args)
	}
	os.Exit(conclude(err))
}

// conclude tells the user what went wrong, and returns the exit status.
func conclude(err error) int {
	var (
		status   exitStatus
		stop     interrupt
		usage    *driver.UsageError
		internal *driver.InternalError
		missing  *toolchain.MissingError
	)
	hint, code := "", statusUsage
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return int(status)
	case errors.As(err, &stop):
		return stop.raise()
	case errors.Is(err, driver.ErrRejected):
		return statusProgram
	case errors.As(err, &usage):
		hint = usage.Hint
	case errors.As(err, &missing):
		hint = missing.Advice
	case errors.As(err, &internal):
		hint, code = "this is a bug in forthc, not in your program: please report it, with the source; -O0 may avoid it", statusInternal
		if os.Getenv("FORTHC_TRACE") != "" {
			defer os.Stderr.Write(internal.Stack)
		}
	}
	diag.NewPrinter(os.Stderr).Print(&diag.Message{Text: err.Error(), Hint: hint})
	return code
}
