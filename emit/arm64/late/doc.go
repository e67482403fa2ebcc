// Package late finishes a function after instruction selection.
//
// A mir.Function with instructions on virtual registers goes in. Its Routine
// comes out: labels and real instructions, in their final order. Finish lists
// the passes:
//
//	allocate.go, rewrite.go   register allocation, through package regalloc
//	remat.go                  rematerialization of constants
//	clobbers.go               the registers that callers must expect to change
//	frame.go, shrinkwrap.go   the frames, opened only where they are needed
//	peephole.go               the table of peephole rules
//	placement.go, taildup.go  block placement and tail duplication
//	framecheck.go             the proof that the frames are sound
//	linearize.go              terminators, labels and branch relaxation
//
// After allocation, every instruction but a terminator is a real one on machine
// registers. Callers rely on what clobbers.go found, so a later pass that needs a
// register takes a scratch one.
package late
