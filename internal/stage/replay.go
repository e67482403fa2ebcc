package stage

import (
	"encoding/binary"
	"maps"
	"math/bits"
	"slices"

	"forthc/internal/eval"
	"forthc/ir"
)

// maxReplayStores is the longest stretch of bytes that is replayed by stores, and not by a copy.
const maxReplayStores = 32

// pendingLine is what the compiler has stored in a line of memory that start-up code may have seen.
type pendingLine struct {
	data [eval.LineSize]byte
	mask uint64
}

// keepChange carries a store by the compiler into the executable. Memory that
// start-up code cannot have seen gets it in the image; the rest has it replayed.
func (r *residual) keepChange(c eval.Change) {
	area := r.in.Space.AreaAt(c.Addr)
	if area == nil || r.in.System.Contains(c.Addr) {
		return
	}
	r.noteHighest(c)
	var seen uint64
	if area.Touched > c.Addr {
		seen = 1<<min(area.Touched-c.Addr, eval.LineSize) - 1
	}
	// A cell is replayed whole, so that an address or a token in it is seen as one.
	changed := c.Changed
	for cell := uint64(0xff); cell != 0; cell <<= 8 {
		if changed&cell != 0 {
			changed |= c.Written & cell
		}
	}
	r.putInImage(c, changed&^seen)
	if changed &= seen; changed == 0 {
		return
	}
	line := r.stores[c.Addr]
	if line == nil {
		line = &pendingLine{}
		r.stores[c.Addr] = line
	}
	line.mask |= changed
	eachRun(changed, func(from, to int) { copy(line.data[from:to], c.Data[from:to]) })
}

// commitToImage puts what the compiler has stored since the last commit into the image, whether or not code has seen that memory.
func (r *residual) commitToImage() {
	r.m.Memory.Commit(func(c eval.Change) { r.putInImage(c, c.Changed) })
}

func (r *residual) putInImage(c eval.Change, mask uint64) {
	if r.in.Space.AreaAt(c.Addr) != nil {
		eachRun(mask, func(from, to int) { r.in.Space.Image.Write(c.Addr+uint64(from), c.Data[from:to]) })
	}
}

func (r *residual) noteHighest(c eval.Change) {
	if r.in.Space.Region().Contains(c.Addr) {
		r.highest = max(r.highest, c.Addr+uint64(bits.Len64(c.Written)))
	}
}

// eachRun calls f with the bounds of each run of set bits.
func eachRun(mask uint64, f func(from, to int)) {
	for mask != 0 {
		from := bits.TrailingZeros64(mask)
		to := from + bits.TrailingZeros64(^(mask >> from))
		f(from, to)
		mask &^= 1<<to - 1
	}
}

// flushMemory adds the code that makes the pending stores.
func (r *residual) flushMemory() {
	if len(r.stores) == 0 {
		return
	}
	var start uint64
	var data []byte
	for _, addr := range slices.Sorted(maps.Keys(r.stores)) {
		line := r.stores[addr]
		eachRun(line.mask, func(from, to int) {
			if next := addr + uint64(from); next != start+uint64(len(data)) {
				r.replay(start, data)
				start, data = next, data[:0]
			}
			data = append(data, line.data[from:to]...)
		})
	}
	r.replay(start, data)
	r.stores = map[uint64]*pendingLine{}
}

// replay adds code that puts data at addr. No operation of it spans two objects.
func (r *residual) replay(addr uint64, data []byte) {
	for len(data) > 0 {
		n := uint64(len(data))
		if o := r.in.Space.ObjectAt(addr); o != nil {
			n = min(n, o.End()-addr)
		}
		switch {
		case n == 8 || n <= maxReplayStores && addr%8 == 0 && n%8 == 0:
			n = 8
			r.emit(number(binary.LittleEndian.Uint64(data)), number(addr), ir.Instr{Op: ir.Store64})
		case n == 1:
			r.emit(number(uint64(data[0])), number(addr), ir.Instr{Op: ir.Store8})
		default:
			// The copy keeps the alignment, which tells addresses from other bytes.
			copied := r.in.Alloc.Text(append(make([]byte, addr%8), data[:n]...))
			r.emit(number(copied.Body+addr%8), number(addr), number(n), ir.Instr{Op: ir.Move})
		}
		addr, data = addr+n, data[n:]
	}
}
