package arm64

import (
	"slices"

	"forthc/ir"
)

// A word has up to two frames. On the machine stack it keeps its return
// address, in 16 bytes, while it calls. On the locals stack it keeps its spilled
// values and, above them, its slots. Each is open only in the blocks that lie
// on a path from one use of it to another, so an early exit pays for neither.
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
		open := appendAdd(nil, lsp, lsp, -size)
		if size >= probedFrame {
			open = append(open, instr{op: opLdr, d: zr, a: lsp})
		}
		// The address of a slot may be in use anywhere after it is taken.
		lasting := len(f.source.Slots) > 0 || f.showsFrame
		f.wrap(func(in *instr) bool { return in.reads(lsp) }, lasting, open, appendAdd(nil, lsp, lsp, size))
	}
	f.wrap(func(in *instr) bool { return in.is(calls) }, false,
		[]instr{{op: opStr, c: link, a: sp, imm: -linkBytes, mode: preIndex}},
		[]instr{{op: opLdr, d: link, a: sp, imm: linkBytes, mode: postIndex}})
}

// wrap puts opening and closing code around the instructions that need a frame.
func (f *function) wrap(needs func(*instr) bool, lasting bool, opening, closing []instr) {
	inside := f.region(needs, lasting)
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
			b.code = slices.Insert(b.code, 0, located(closing, b.at(0).site)...)
		}
		switch {
		case isInside(b) && !isOpenAtEnd(b) && !b.isDeadEnd():
			b.code = append(b.code, located(closing, b.end.site)...)
		case !isInside(b) && len(b.succs) == 1 && openAtStart[b.succs[0].index]:
			b.code = append(b.code, located(opening, b.end.site)...)
		}
	}
}

// region marks the blocks in which a frame is open. Unoptimized, that is all or none.
func (f *function) region(needs func(*instr) bool, lasting bool) []bool {
	has := func(b *block) bool {
		for i := range b.code {
			if needs(&b.code[i]) {
				return true
			}
		}
		return false
	}
	if !f.opts.Optimize {
		return slices.Repeat([]bool{lasting || slices.ContainsFunc(f.blocks, has)}, len(f.blocks))
	}
	inside := f.reach(has, succsOf)
	if !lasting {
		for i, before := range f.reach(has, predsOf) {
			inside[i] = inside[i] && before
		}
	}
	return inside
}

// siteAtStart is where the code that opens a frame in b is said to be. For
// the entry that is the word's name, which tells a debugger where the prologue is.
func (f *function) siteAtStart(b *block) *ir.Site {
	if b.index == 0 {
		return &ir.Site{Pos: f.source.Word.Pos, Word: f.source.Word}
	}
	return b.at(0).site
}

// isDeadEnd reports whether b neither returns nor goes on.
func (b *block) isDeadEnd() bool { return len(b.succs) == 0 && !b.returns }

func located(code []instr, site *ir.Site) []instr {
	code = slices.Clone(code)
	for i := range code {
		code[i].site = site
	}
	return code
}
