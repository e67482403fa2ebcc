// Package memory removes loads and stores: by load forwarding, dead-store elimination,
// scalar promotion in loops, mem2reg and SROA of address locals, the folding of
// variables that never change, and holding back the traffic on the stacks in memory.
//
// Memory stays up to date wherever a CATCH could look at it after a THROW or a fault.
package memory
