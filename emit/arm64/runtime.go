package arm64

import "strings"

// The runtime's symbols that more than one step knows.
const (
	throwSymbol     = "rt.throw"
	closureSymbol   = "rt.closure"
	backtraceSymbol = "rt.backtrace"
)

// isRuntimeSymbol reports whether a symbol is in the runtime's name space.
func isRuntimeSymbol(symbol string) bool { return strings.HasPrefix(symbol, "rt.") }
