package mir

import "strings"

// The runtime's symbols that more than one step knows.
const (
	ThrowSymbol     = "rt.throw"
	ClosureSymbol   = "rt.closure"
	BacktraceSymbol = "rt.backtrace"
	GlobalsSymbol   = "rt.set_globals" // the code generator defines it, for the library part
)

// IsRuntimeSymbol reports whether a symbol is in the runtime's name space.
func IsRuntimeSymbol(symbol string) bool { return strings.HasPrefix(symbol, "rt.") }
