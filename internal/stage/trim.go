package stage

import (
	"slices"

	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/space"
	"forthc/ir"
)

// scratchRoom is what stays mapped beyond a HERE that the program knows nothing of.
const scratchRoom = 64 << 20

// trimmer leaves unmapped the part of data space that the program has no
// way to claim. That costs a kernel nothing, but qemu keeps a record for each page.
type trimmer struct {
	region *space.Area // nil if all must be mapped
	dp     uint64
	end    uint64 // of what has been allotted
	free   uint64
}

func newTrimmer(in *interp.Interp) trimmer {
	here, why := in.Machine.Memory.Peek(in.System.DP)
	if len(in.Space.Regions) > 1 || why != eval.Known || in.NeedsAllDataSpace {
		return trimmer{}
	}
	region := in.Space.Regions[0]
	return trimmer{region, in.System.DP, max(here.Bits, region.Last().Body, region.Touched), freeFrom(region, here.Bits)}
}

func (t trimmer) apply(p *ir.Program) {
	if t.region == nil || p.ObjectAt(t.dp) != nil || t.holdsFreeAddress(p) {
		return
	}
	region, end := t.region, t.end
	for _, s := range p.Segments {
		if region.Contains(s.Addr) {
			end = max(end, s.Addr+uint64(len(s.Data)))
		}
	}
	const unit = 64 << 10
	for i, r := range p.Maps {
		if r.Contains(region.Addr) {
			p.Maps[i].Size = min(r.Size, (end+scratchRoom-r.Addr)&^(unit-1))
		}
	}
}

// holdsFreeAddress reports whether the program has an address in free space.
func (t trimmer) holdsFreeAddress(p *ir.Program) bool {
	isFree := func(x ir.Item) bool { return x.Origin != nil && t.region.Contains(x.Bits) && x.Bits >= t.free }
	for _, x := range p.AddressesIn(ir.Range{Size: ir.HeapEnd}) {
		if isFree(x) {
			return true
		}
	}
	return slices.ContainsFunc(p.Words, func(w *ir.Word) bool {
		return slices.ContainsFunc(w.Code, func(in ir.Instr) bool { return isFree(in.Item()) })
	})
}

// freeFrom returns where free space starts, as a program may see it: at HERE,
// or at the body of an earlier word if nothing has been allotted since.
func freeFrom(region *space.Area, here uint64) uint64 {
	if here > region.Last().Body {
		return here
	}
	for _, o := range slices.Backward(region.Objects[:len(region.Objects)-1]) {
		if o.Kind == ir.ValueObject || o.Kind == ir.DeferObject {
			return o.End()
		}
		if o.End()-o.Body > 2*space.Slack-8 {
			return max(o.End()-2*space.Slack+1, o.Body+1)
		}
	}
	return region.Addr
}
