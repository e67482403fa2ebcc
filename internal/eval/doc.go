// Package eval runs stack code at build time, on an image of the target's memory.
//
// A word goes in. Out come its changes to a Machine, or the Stop that ended it early.
//
// A Machine holds what the compiler knows of the running program. Any byte or
// stack item may be unknown, and code that touches one stops, as does code
// that needs the real process. So whatever finishes here has done just what
// the executable would do. A journal lets the caller see or undo what changed.
//
// Each cell carries its origin, by the rules of package escape. The Machine lists the
// objects whose addresses have been used as numbers.
//
// A Stop unwinds nested runs, and the Go hooks between them, as a panic that
// Try turns back into a value. Any other panic is a compiler bug.
package eval
