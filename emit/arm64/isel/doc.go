// Package isel selects instructions.
//
// A mir.Function with empty blocks goes in. It comes out with instructions on
// virtual registers, each of which is defined once. A constant is a virtual
// register that nothing defines: package late makes it where it is needed. The
// flags never live from one block into the next. A vector kernel needs no
// allocation, and comes out of SelectKernel as finished lines.
//
// Select walks each block backwards (select.go), with a matcher that says what
// an instruction may absorb (match.go) and a builder that emits (builder.go).
// The rules are by topic:
//
//	arith.go, carry.go                  pure operations; compute dispatches them all
//	bitwise.go, narrow.go               shifts, masks and the 32-bit forms
//	condition.go                        compares, branches and conditional selects
//	address.go, step.go, schedule.go    loads, stores and stepping pointers
//	effects.go, movefill.go             the stacks in memory, and short MOVE and FILL
//	call.go, tailcall.go, tokenargs.go  the calling convention
//	kernel.go, vector.go                vector kernels
//
// What is selected is tested from Forth, in testsuite/codegen. That it is right
// is tested in the package above, which runs random SSA against an interpreter.
package isel
