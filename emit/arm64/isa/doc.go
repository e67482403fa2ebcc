// Package isa describes ARM64 instructions as typed values: registers and
// their roles, opcodes, conditions, and which immediates fit.
//
// An Instr goes in, and facts about it come out: what it reads and writes, and
// at the very end its text. The package knows nothing of blocks or words.
//
// All that is known of an opcode is its row in the table of opcodes.go. The
// passes trust the row's traits, and take it that an instruction reads A, B and
// C, writes D and E, and touches nothing else unless it has Fixed registers.
package isa
