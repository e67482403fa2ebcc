// Package simplify makes one function smaller, with no knowledge of loops or memory.
//
// Clean runs after every change by any pass. It folds constants, applies the peephole rules
// of algebra.go and conditions.go, numbers values (GVN), drops dead code and joins blocks. A
// clean function is numbered in order, with its constants in its entry block. Jump
// threading, if-conversion and the forming of switches are passes of their own.
package simplify
