package driver

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrRejected says that the program has errors, which were reported.
var ErrRejected = errors.New("the program has errors")

// UsageError is a request that cannot be carried out.
type UsageError struct{ Text, Hint string }

func (e *UsageError) Error() string { return e.Text }

// Usagef makes a UsageError. The hint may be empty.
func Usagef(hint, format string, args ...any) error {
	return &UsageError{Text: fmt.Sprintf(format, args...), Hint: hint}
}

// InternalError is a bug in the compiler.
type InternalError struct {
	Text  string
	Stack []byte // Go's, if it was a panic
}

func (e *InternalError) Error() string { return "internal compiler error: " + e.Text }

func internal(err error) error {
	if err == nil {
		return nil
	}
	return &InternalError{Text: err.Error()}
}

// guard, when deferred, turns a panic into an InternalError.
func guard(doing string, err *error) {
	if cause := recover(); cause != nil {
		*err = &InternalError{Text: fmt.Sprintf("while %s: %v", doing, cause), Stack: debug.Stack()}
	}
}
