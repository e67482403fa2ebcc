package arm64

import (
	"fmt"
	"strings"

	"forthc/ir"
)

// The stacks share the 4 GiB at ir.StackBase. That is cut into zones, and the
// top of each stack is on a zone's edge, so the zone of a faulting address
// tells which stack it belongs to and at which end. What lies between the
// stacks is never mapped, and is their guard.
const (
	zoneBits = 28
	zoneSize = 1 << zoneBits
	zones    = 16
)

// The tops of the stacks, which are full descending: a stack is empty when its
// pointer is its top.
const (
	LocalsTop  = ir.StackBase + 5*zoneSize
	DataTop    = ir.StackBase + 7*zoneSize
	FloatTop   = ir.StackBase + 9*zoneSize
	ReturnTop  = ir.StackBase + 11*zoneSize
	machineTop = ir.StackBase + 13*zoneSize
	spareTop   = ir.StackBase + 15*zoneSize // the machine stack while an uncaught throw is reported
	signalTop  = spareTop + signalSize      // the frames of a backtrace are listed above it
)

// The sizes of the stacks: each holds over a million items or frames.
const (
	localsSize  = zoneSize
	itemsSize   = 16 << 20
	returnSize  = 2 * itemsSize // a DO loop takes two items
	machineBits = 25
	spareSize   = 1 << 20
	signalSize  = 256 << 10 // the kernel saves the vector registers there, however wide they are
)

// The most words that a backtrace names, and the room for the frames that it looks up.
const (
	traceLines = 32
	framesSize = 4096 * 16
)

var stacks = []ir.Range{
	{Addr: LocalsTop - localsSize, Size: localsSize},
	{Addr: DataTop - itemsSize, Size: itemsSize},
	{Addr: FloatTop - itemsSize, Size: itemsSize},
	{Addr: ReturnTop - returnSize, Size: returnSize},
	{Addr: machineTop - 1<<machineBits, Size: 1 << machineBits},
	{Addr: spareTop - spareSize, Size: spareSize + signalSize + framesSize},
}

// zoneCodes has the THROW code of a fault in each zone, and last of one anywhere else.
var zoneCodes = [zones + 1]int{
	ir.LocalsOverflow, ir.LocalsOverflow, ir.LocalsOverflow, ir.LocalsOverflow, ir.LocalsOverflow, ir.InvalidAddress,
	ir.StackOverflow, ir.StackUnderflow,
	ir.FloatOverflow, ir.FloatUnderflow,
	ir.ReturnOverflow, ir.ReturnUnderflow,
	ir.ReturnOverflow, ir.ReturnUnderflow,
	ir.ReturnOverflow, ir.InvalidAddress,
	ir.InvalidAddress,
}

// writeConstants gives the assembly files their names for this layout.
func writeConstants(b *strings.Builder, needs Needs) {
	for _, c := range []struct {
		name  string
		value uint64
	}{
		{"STACK_BASE", ir.StackBase}, {"ZONE_BITS", zoneBits}, {"ZONES", zones},
		{"LOCALS_TOP", LocalsTop}, {"DATA_TOP", DataTop}, {"FLOAT_TOP", FloatTop}, {"RETURN_TOP", ReturnTop},
		{"MACHINE_TOP", machineTop}, {"MACHINE_BITS", machineBits},
		{"SPARE_TOP", spareTop}, {"SIGNAL_TOP", signalTop}, {"SIGNAL_SIZE", signalSize},
		{"RETURN_END", ReturnTop - returnSize}, {"FRAMES_SIZE", framesSize}, {"TRACE_LINES", traceLines},
		{"TOKEN_BODY", ir.TokenBody}, {"TOKEN_FLAGS", ir.TokenFlags}, {"OUT_OF_REACH", -ir.OutOfReach},
		{"LINKAGE", ir.Flag(needs.Symbols["rt.linkage"]) & 1},
		{"MOVE_IMAGE", ir.Flag(needs.MoveImage) & 1}, {"IMAGE_BASE", ir.ImageBase},
	} {
		fmt.Fprintf(b, "\t.equ\t.L%s, %#x\n", c.name, c.value)
	}
}

// writeTables writes what start-up maps, and the codes of the zones.
func writeTables(b *strings.Builder, maps []ir.Range) {
	b.WriteString("\t.section .rodata\n\t.p2align 3\nrt.maps:\t\t\t\t// address, size\n")
	for _, ranges := range [][]ir.Range{stacks, maps} {
		for _, r := range ranges {
			if r.Size > 0 {
				fmt.Fprintf(b, "\t.quad\t%#x, %#x\n", r.Addr, r.Size)
			}
		}
	}
	codes := make([]string, len(zoneCodes))
	for i, code := range zoneCodes {
		codes[i] = fmt.Sprint(code)
	}
	fmt.Fprintf(b, "\t.quad\t0, 0\nrt.zone_codes:\n\t.hword\t%s\n\t.text\n", strings.Join(codes, ", "))
}
