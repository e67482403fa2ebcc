// Package ipo has the interprocedural passes: inlining, constant and dead arguments,
// tail calls, the inlining of a CATCH, and the removal of dead functions.
//
// policy.go has the rule that decides which calls are inlined, and gives the reasons
// that "forthc ir --inlining" prints.
package ipo
