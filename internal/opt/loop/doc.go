// Package loop has the passes that reshape loops: rotation, loop-invariant code motion
// (LICM), the replacement of exit tests, unrolling, idiom recognition, strength reduction,
// reassociation and sinking. indvar.go finds the induction variables and trip
// counts that they share.
//
// Each starts from Function.SimplifyLoops, so a loop has one preheader and one latch.
package loop
