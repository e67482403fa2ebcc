package arm64

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/ir"
)

// A word has up to two frames. On the machine stack it keeps its return
// address, in 16 bytes, while it calls. On the locals stack it keeps its spilled
// values and, above them, its slots. Each is open only in a region of blocks
// around its uses (shrinkwrap.go), so an early exit or a fast path pays for neither.
const (
	linkBytes = 16

	// A frame this large is touched as it opens. Smaller ones cannot add up to
	// the guard below the locals stack before the machine stack overflows.
	probedFrame = 256
	// maxFrame is more than the locals stack holds, and less than its guard.
	// Any larger frame overflows just the same if only this much is asked for.
	maxFrame = 1 << 29
)

// insertFrames adds the code that opens and closes both frames.
func insertFrames(f *function) {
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
		wrap(f, localsRegion(f), open, isa.AppendAdd(nil, isa.LSP, isa.LSP, size))
	}
	wrap(f, linkRegion(f),
		[]isa.Instr{{Op: isa.Str, C: isa.LR, A: isa.SP, Imm: -linkBytes, Mode: isa.PreIndex}},
		[]isa.Instr{{Op: isa.Ldr, D: isa.LR, A: isa.SP, Imm: linkBytes, Mode: isa.PostIndex}})
}

// wrap puts opening and closing code on the edges of a region.
func wrap(f *function, inside []bool, opening, closing []isa.Instr) {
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
func linkRegion(f *function) []bool {
	if !f.program.optimize {
		return slices.Repeat([]bool{slices.ContainsFunc(f.blocks, makesCalls)}, len(f.blocks))
	}
	return shrinkWrap(&f.cfg, between(&f.cfg, makesCalls), makesCalls)
}

// localsRegion marks the blocks in which the frame on x9 is open.
func localsRegion(f *function) []bool {
	switch {
	case !f.program.optimize:
		return slices.Repeat([]bool{true}, len(f.blocks))
	case len(f.source.Slots) > 0 || f.showsFrame: // an address in it may be in use anywhere after it is taken
		return f.reach(usesLocals, succsOf)
	}
	// A closed frame keeps its values until the next call: signals have a stack of their own.
	return shrinkWrap(&f.cfg, between(&f.cfg, usesLocals), func(b *block) bool { return usesLocals(b) || makesCalls(b) })
}

func located(code []isa.Instr, site *ir.Site) []isa.Instr {
	code = slices.Clone(code)
	for i := range code {
		code[i].Site = site
	}
	return code
}
