package driver

import (
	"errors"
	"strings"
	"testing"

	"forthc/ir"
)

func TestAPanicNamesItsStage(t *testing.T) {
	_, err := new(Job).lower(&ir.Program{}, nil) // it has no entry
	var bug *InternalError
	if !errors.As(err, &bug) || !strings.HasPrefix(err.Error(), "internal compiler error: while lowering to SSA: ") || bug.Stack == nil {
		t.Errorf("got %v", err)
	}
}
