package late

import (
	"slices"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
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
func insertFrames(f *mir.Function, spillBytes int64) {
	size := spillBytes
	for _, slot := range f.Source.Slots {
		offset := spillBytes + int64(slot.Offset)
		size = max(size, offset+int64(slot.Size))
		if slot.Local != nil {
			f.Locations = append(f.Locations, mir.Location{Local: slot.Local, Offset: int(offset)})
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
func wrap(f *mir.Function, inside []bool, opening, closing []isa.Instr) {
	isInside := func(b *mir.Block) bool { return inside[b.Index] }
	openAtEnd := make([]bool, len(f.Blocks))
	for _, b := range f.Blocks {
		openAtEnd[b.Index] = isInside(b) && slices.ContainsFunc(b.Succs, isInside)
	}
	isOpenAtEnd := func(b *mir.Block) bool { return openAtEnd[b.Index] }
	openAtStart := make([]bool, len(f.Blocks))
	for _, b := range f.Blocks {
		openAtStart[b.Index] = slices.ContainsFunc(b.Preds, isOpenAtEnd)
	}
	for _, b := range f.Blocks {
		switch {
		case isInside(b) && !openAtStart[b.Index]:
			b.Code = slices.Insert(b.Code, 0, located(opening, f.SiteAtStart(b))...)
		case !isInside(b) && openAtStart[b.Index] && !b.IsDeadEnd():
			b.Code = slices.Insert(b.Code, 0, located(closing, b.At(0).Site)...)
		}
		switch {
		case isInside(b) && !isOpenAtEnd(b) && !b.IsDeadEnd():
			b.Code = append(b.Code, located(closing, b.Terminator.Site)...)
		case !isInside(b) && len(b.Succs) == 1 && openAtStart[b.Succs[0].Index]:
			b.Code = append(b.Code, located(opening, b.Terminator.Site)...)
		}
	}
}

var (
	usesLocals = has(func(in *isa.Instr) bool { return in.Reads(isa.LSP) })
	makesCalls = has(func(in *isa.Instr) bool { return in.Is(isa.Calls) })
)

// linkRegion marks the blocks in which the return address is on the machine stack.
func linkRegion(f *mir.Function) []bool {
	if !f.Program.Optimize {
		return slices.Repeat([]bool{slices.ContainsFunc(f.Blocks, makesCalls)}, len(f.Blocks))
	}
	return shrinkWrap(&f.CFG, between(&f.CFG, makesCalls), makesCalls)
}

// localsRegion marks the blocks in which the frame on x9 is open.
func localsRegion(f *mir.Function) []bool {
	switch {
	case !f.Program.Optimize:
		return slices.Repeat([]bool{true}, len(f.Blocks))
	case len(f.Source.Slots) > 0 || f.ShowsFrame: // an address in it may be in use anywhere after it is taken
		return f.Reach(usesLocals, mir.SuccsOf)
	}
	// A closed frame keeps its values until the next call: signals have a stack of their own.
	return shrinkWrap(&f.CFG, between(&f.CFG, usesLocals), func(b *mir.Block) bool { return usesLocals(b) || makesCalls(b) })
}

func located(code []isa.Instr, site *ir.Site) []isa.Instr {
	code = slices.Clone(code)
	for i := range code {
		code[i].Site = site
	}
	return code
}
