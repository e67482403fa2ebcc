// Package alias says which code may touch which memory.
//
// It has two layers over package escape. Escapes knows how each object can be reached, and so
// whether two accesses may overlap. Info adds a mod/ref summary of each function, and knows
// which of them may run under a CATCH.
package alias
