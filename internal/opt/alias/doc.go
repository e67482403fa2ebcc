// Package alias says which code may touch which memory.
//
// It has three layers, each built on the one before. Objects ties addresses to the
// program's objects, and lasts through all passes. Escapes knows which objects have not
// escaped, and so whether two accesses may overlap. Info adds a mod/ref summary of each
// function, and knows which of them may run under a CATCH.
package alias
