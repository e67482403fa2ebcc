// Package ir is the compiler's intermediate representation.
//
// It has two forms over one table of operations (ops.go). Stack code (Word) is
// what the text interpreter compiles and the build-time evaluator runs. SSA
// (Func) is what lowering makes of it, and what the optimizer and the code
// generator work on. A Program adds the memory image that the code starts with.
//
// Like every Go package here, it is part of the compiler's insides and not a
// library: forthc offers its command line and its language.
package ir
