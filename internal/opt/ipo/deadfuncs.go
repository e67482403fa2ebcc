package ipo

import (
	"slices"

	"forthc/internal/opt/edit"
)

// DropDeadFunctions drops the functions that nothing can call.
func DropDeadFunctions(m *edit.Module) {
	m.Retain(m.ReachedFrom(slices.DeleteFunc(slices.Clone(m.Funcs), func(f *edit.Function) bool { return !f.Root })))
}
