// Package mir is the machine IR: what the steps of the code generator hand on to one another.
//
// A word in SSA form goes in, and a Function comes out whose blocks have no code
// yet. Package isel fills them, package late turns them into the lines of the
// function's Routine, and package gas reads only that.
//
// Until late places them, the blocks are in reverse postorder with those of
// each loop together, and an edge that would need moves has a block of its own.
// Each block has a guess of how often it runs.
//
// Functions are compiled in parallel. A step changes only its own Function, and
// reads of the others only their symbols and SCCs.
package mir
