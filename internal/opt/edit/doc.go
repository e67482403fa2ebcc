// Package edit is what passes use to change SSA: functions and the module, the call
// graph, builders, a copier of blocks, an SSA updater and affine expressions.
//
// An edit may leave a function untidy. Replace forwards a value without finding its
// uses, constants are in no block, and a Variable may be set in many places.
// simplify.Clean then restores what the verifier asks for.
package edit
