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

// trimDataSpace leaves unmapped the part of data space that the program has no
// way to claim. That costs a kernel nothing, but qemu keeps a record for each page.
// Of the addresses in data space that the program holds, highest is the largest.
func trimDataSpace(p *ir.Program, in *interp.Interp, highest uint64) {
	end, why := in.Machine.Memory.Peek(in.System.DP)
	if len(in.Space.Regions) > 1 || why != eval.Known || in.NeedsAllDataSpace || p.ObjectAt(in.System.DP) != nil {
		return
	}
	region := in.Space.Regions[0]
	if highest >= freeFrom(region, end) {
		return
	}
	end = max(end, region.Last().Body)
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

// freeFrom returns where free space starts, as a program may see it: at HERE,
// or at the body of an earlier word if nothing has been allotted since.
func freeFrom(region *space.Area, here uint64) uint64 {
	if here > region.Last().Body {
		return here
	}
	for _, o := range slices.Backward(region.Objects[:len(region.Objects)-1]) {
		if o.End()-o.Body > space.Slack {
			return max(o.End()-2*space.Slack+1, o.Body+1)
		}
	}
	return region.Addr
}
