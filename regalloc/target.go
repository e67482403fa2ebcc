package regalloc

import (
	"iter"
	"math/bits"
)

// Reg numbers a machine register, of either class, below MaxRegs.
type Reg uint8

// MaxRegs bounds the numbers of registers.
const MaxRegs = 64

const noReg Reg = 255

// Class is a kind of value, and of the registers that can hold it.
type Class uint8

// Classes is the number of classes.
const Classes = 2

// Target is all that the allocator knows about the machine.
type Target struct {
	// Regs are the registers to allocate. Lower numbers are taken first.
	Regs [Classes]RegSet
	// Scratch breaks cycles of moves. It is not in Regs.
	Scratch [Classes]Reg
	// Transit carries a value of any class from slot to slot. It is in neither Regs nor Scratch.
	Transit Reg
}

// RegSet is a set of registers.
type RegSet uint64

// Range returns the registers from first to last, both included.
func Range(first, last Reg) RegSet { return (2<<(last-first) - 1) << first }

// Set returns the set of r alone.
func (r Reg) Set() RegSet { return 1 << r }

// Has reports whether r is in s.
func (s RegSet) Has(r Reg) bool { return s>>r&1 != 0 }

// All yields the registers of s, lowest first.
func (s RegSet) All() iter.Seq[Reg] {
	return func(yield func(Reg) bool) {
		for rest := s; rest != 0 && yield(rest.first()); rest &= rest - 1 {
		}
	}
}

func (s RegSet) first() Reg {
	if s == 0 {
		return noReg
	}
	return Reg(bits.TrailingZeros64(uint64(s)))
}
