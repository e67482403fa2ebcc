package lower

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// Past these bounds a word's locals stay in its frame, as following them all
// through every block would take quadratic time and memory.
const (
	maxLiveBits = 1 << 27 // blocks times locals
	maxParams   = 1 << 19 // blocks times the locals that are set more than once
)

// locals says where the locals of one unit live.
type locals struct {
	homes   []home
	mutable []int    // those that are set more than once, whose values are in the state
	live    []bitset // by block: those that may be read before they are set
}

// home is where one local lives.
type home struct {
	slot    int       // its index in the frame, or -1
	mutable int       // its index in the state, or -1
	value   *ir.Value // otherwise, its only value
}

// openLocals gives each local a home.
func (b *builder) openLocals() {
	body := b.self.body
	b.locals = &locals{homes: slices.Repeat([]home{{slot: -1, mutable: -1}}, len(body.Locals))}
	var changes []bool
	if b.Optimize && len(body.Locals) > 0 && len(body.Blocks)*len(body.Locals) <= maxLiveBits {
		b.locals.live = liveLocals(body)
		changes = changingLocals(body, b.locals.live[0])
	}
	for i, local := range body.Locals {
		switch {
		case changes == nil, local.Size > 0, changes[i] && len(body.Blocks)*len(b.locals.mutable) > maxParams:
			b.locals.homes[i].slot = b.newSlot(local)
		case changes[i]:
			b.locals.homes[i].mutable = len(b.mutable)
			b.locals.mutable, b.mutable = append(b.locals.mutable, i), append(b.mutable, nil)
			if b.locals.live[0].has(i) {
				b.mutable[len(b.mutable)-1] = b.value([...]ir.Op{ir.Const, ir.FConst}[local.Class], local.Class)
			}
		}
	}
}

func (b *builder) newSlot(local *ir.Local) int {
	f := b.self.fn
	slot := ir.Slot{Local: local, Size: max((local.Size+7)&^7, 8)}
	if n := len(f.Slots); n > 0 {
		slot.Offset = f.Slots[n-1].Offset + f.Slots[n-1].Size
	}
	f.Slots = append(f.Slots, slot)
	return len(f.Slots) - 1
}

func (b *builder) localOp(s *effect.Step) {
	local, h := b.self.body.Locals[s.Arg], &b.locals.homes[s.Arg]
	if h.slot >= 0 {
		b.slotOp(s.Op, local.Class, h.slot)
		return
	}
	place := &h.value
	if h.mutable >= 0 {
		place = &b.mutable[h.mutable]
	}
	switch s.Op {
	case ir.LocalGet:
		b.push(stackOf(local.Class), *place)
	case ir.LocalAddr: // of a buffer of no bytes
		h.slot = b.newSlot(local)
		b.slotOp(s.Op, local.Class, h.slot)
	default:
		if *place = b.pop(stackOf(local.Class)); (*place).Local == nil {
			(*place).Local = local
		}
	}
}

func (b *builder) slotOp(op ir.Op, class ir.Class, slot int) {
	addr := b.cell(ir.SlotAddr)
	addr.Const = int64(slot)
	switch op {
	case ir.LocalAddr:
		b.push(ir.DataStack, addr)
	case ir.LocalGet:
		b.push(stackOf(class), b.value([...]ir.Op{ir.Load64, ir.FLoad}[class], class, addr))
	default:
		b.value([...]ir.Op{ir.Store64, ir.FStore}[class], ir.Void, b.pop(stackOf(class)), addr)
	}
}

// changingLocals marks the locals that need more than one value: all but those
// that are set in one place, which every path to a use has passed.
func changingLocals(body *effect.Body, liveOnEntry bitset) []bool {
	changes, set := make([]bool, len(body.Locals)), make([]bool, len(body.Locals))
	for i := range changes {
		changes[i] = liveOnEntry.has(i)
	}
	for s := range body.Steps() {
		if s.Op == ir.LocalSet {
			changes[s.Arg] = changes[s.Arg] || set[s.Arg]
			set[s.Arg] = true
		}
	}
	return changes
}

func liveLocals(body *effect.Body) []bitset {
	live := make([]bitset, len(body.Blocks))
	now := make(bitset, len(body.Locals)/64+1)
	for changed := true; changed; {
		changed = false
		for i, block := range slices.Backward(body.Blocks) {
			clear(now)
			for _, s := range block.Succs {
				now.addAll(live[s.Index])
			}
			for j := range slices.Backward(block.Steps) {
				if s := &block.Steps[j]; s.Op == ir.LocalGet || s.Op == ir.LocalSet {
					now.set(int(s.Arg), s.Op == ir.LocalGet)
				}
			}
			if !slices.Equal(now, live[i]) {
				live[i], changed = slices.Clone(now), true
			}
		}
	}
	return live
}

type bitset []uint64

func (s bitset) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }

func (s bitset) set(i int, on bool) {
	s[i/64] &^= 1 << (i % 64)
	if on {
		s[i/64] |= 1 << (i % 64)
	}
}

func (s bitset) addAll(other bitset) {
	for i, bits := range other {
		s[i] |= bits
	}
}
