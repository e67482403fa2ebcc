package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// A word has up to two frames. On the machine stack it keeps its return
// address, in 16 bytes, while it calls. On the locals stack it keeps its spilled
// values and, above them, its slots. Each is open only in a region of blocks
// around its uses (region.go), so an early exit or a fast path pays for neither.
const (
	linkBytes = 16

	// A frame this large is touched as it opens. Smaller ones cannot add up to
	// the guard below the locals stack before the machine stack overflows.
	probedFrame = 256
	// maxFrame is more than the locals stack holds, and less than its guard.
	// Any larger frame overflows just the same if only this much is asked for.
	maxFrame = 1 << 29
)

func (f *function) addFrames() {
	size := f.spillBytes
	for _, slot := range f.source.Slots {
		offset := f.spillBytes + int64(slot.Offset)
		size = max(size, offset+int64(slot.Size))
		if slot.Local != nil {
			f.homes = append(f.homes, home{local: slot.Local, offset: int(offset)})
		}
	}
	if size = min(size, maxFrame); size > 0 {
		open := isa.AppendAdd(nil, isa.LSP, isa.LSP, -size)
		if size >= probedFrame {
			open = append(open, isa.Instr{Op: isa.Ldr, D: isa.ZR, A: isa.LSP})
		}
		f.wrap(f.localsRegion(), open, isa.AppendAdd(nil, isa.LSP, isa.LSP, size))
	}
	f.wrap(f.linkRegion(),
		[]isa.Instr{{Op: isa.Str, C: isa.LR, A: isa.SP, Imm: -linkBytes, Mode: isa.PreIndex}},
		[]isa.Instr{{Op: isa.Ldr, D: isa.LR, A: isa.SP, Imm: linkBytes, Mode: isa.PostIndex}})
}

// wrap puts opening and closing code on the edges of a region.
func (f *function) wrap(inside []bool, opening, closing []isa.Instr) {
	isInside := func(b *block) bool { return inside[b.index] }
	openAtEnd := make([]bool, len(f.blocks))
	for _, b := range f.blocks {
		openAtEnd[b.index] = isInside(b) && slices.ContainsFunc(b.succs, isInside)
	}
	isOpenAtEnd := func(b *block) bool { return openAtEnd[b.index] }
	openAtStart := make([]bool, len(f.blocks))
	for _, b := range f.blocks {
		openAtStart[b.index] = slices.ContainsFunc(b.preds, isOpenAtEnd)
	}
	for _, b := range f.blocks {
		switch {
		case isInside(b) && !openAtStart[b.index]:
			b.code = slices.Insert(b.code, 0, located(opening, f.siteAtStart(b))...)
		case !isInside(b) && openAtStart[b.index] && !b.isDeadEnd():
			b.code = slices.Insert(b.code, 0, located(closing, b.at(0).Site)...)
		}
		switch {
		case isInside(b) && !isOpenAtEnd(b) && !b.isDeadEnd():
			b.code = append(b.code, located(closing, b.end.Site)...)
		case !isInside(b) && len(b.succs) == 1 && openAtStart[b.succs[0].index]:
			b.code = append(b.code, located(opening, b.end.Site)...)
		}
	}
}

var (
	usesLocals = has(func(in *isa.Instr) bool { return in.Reads(isa.LSP) })
	makesCalls = has(func(in *isa.Instr) bool { return in.Is(isa.Calls) })
)

// linkRegion marks the blocks in which the return address is on the machine stack.
func (f *function) linkRegion() []bool {
	if !f.opts.Optimize {
		return slices.Repeat([]bool{slices.ContainsFunc(f.blocks, makesCalls)}, len(f.blocks))
	}
	return f.shrink(f.between(makesCalls), makesCalls)
}

// localsRegion marks the blocks in which the frame on x9 is open.
func (f *function) localsRegion() []bool {
	switch {
	case !f.opts.Optimize:
		return slices.Repeat([]bool{true}, len(f.blocks))
	case len(f.source.Slots) > 0 || f.showsFrame: // an address in it may be in use anywhere after it is taken
		return f.reach(usesLocals, succsOf)
	}
	// A closed frame keeps its values until the next call: signals have a stack of their own.
	return f.shrink(f.between(usesLocals), func(b *block) bool { return usesLocals(b) || makesCalls(b) })
}

// siteAtStart is where the code that opens a frame in b is said to be. For
// the entry that is the word's name, which tells a debugger where the prologue is.
func (f *function) siteAtStart(b *block) *ir.Site {
	if b.index == 0 {
		return &ir.Site{Pos: f.source.Word.Pos, Word: f.source.Word}
	}
	return b.at(0).Site
}

// isDeadEnd reports whether b neither returns nor goes on.
func (b *block) isDeadEnd() bool { return len(b.succs) == 0 && !b.returns }

func located(code []isa.Instr, site *ir.Site) []isa.Instr {
	code = slices.Clone(code)
	for i := range code {
		code[i].Site = site
	}
	return code
}
