// Package regalloc gives registers to the values of a function in SSA form.
//
// A Func goes in: blocks of instructions that are nothing but operands, and a
// Target that lists the registers. The same Func comes out, with a register in
// each operand and with the moves, saves and reloads to run before each
// instruction. Check proves such a result against the values that it started from.
//
// The work has two halves. The plan looks at the whole function: it joins block
// parameters with their arguments into webs (coalesce.go) and gives the webs a
// home register each, hottest first (plan.go). The walk then goes through the
// blocks once and decides what really happens (walk.go, entry.go): a value goes
// to its home when it can, stays where it is until it is in the way, and is
// reloaded or rebuilt only when it is needed. Where two blocks disagree, moves on
// the edge reconcile them (edges.go). So the plan decides only how good the code
// is, and never whether it is right.
//
// This follows Braun, Mallon and Hack, "Preference-Guided Register Assignment"
// (2010), but spills during the walk and not in a pass before it, because what a
// call clobbers differs from callee to callee.
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package regalloc
