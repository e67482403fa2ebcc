package stage

import (
	"forthc/internal/eval"
	"forthc/internal/space"
	"forthc/ir"
)

// Code that the build has skipped may have used the memory above HERE as scratch space. What later
// definitions lay there still goes into the image, so that it can be taken for constant. The start-up
// code lays it again, in one go, at the place where the first of those definitions stands.

// relaying is a word of start-up code that gives a region its initial contents again, from an address up to the next relaying.
type relaying struct {
	word *ir.Word
	from uint64
}

// relay adds a relaying at the current place. It gets its code when the image is complete.
func (r *residual) relay(from uint64) {
	r.flushMemory() // some of those stores may be to the scratch space
	r.relayings = append(r.relayings, relaying{r.callLater(), from})
}

func (r *residual) finishRelayings() {
	ends := map[*space.Area]uint64{}
	for i := len(r.relayings) - 1; i >= 0; i-- {
		w, from := r.relayings[i].word, r.relayings[i].from
		region := r.in.Space.RegionAt(from)
		if ends[region] == 0 {
			ends[region] = r.laidEnd(region)
		}
		laid := ir.Range{Addr: from, Size: max(ends[region], from) - from}
		code := r.erase(laid)
		for _, s := range r.in.Space.Image.Segments([]ir.Range{laid}) {
			part := s.Range().Intersect(laid)
			copied := r.in.Alloc.Hidden(part.Size).At(0)
			r.in.Space.Image.Write(copied.Bits, s.Data[part.Addr-s.Addr:][:part.Size])
			code = append(code, copied.Instr(), number(part.Addr), number(part.Size), ir.Instr{Op: ir.Move})
		}
		giveCode(w, code)
		ends[region] = from
	}
}

// laidEnd returns the end of all that the build has laid in a region.
func (r *residual) laidEnd(region *space.Area) uint64 {
	end := max(region.Touched, region.Written, region.Last().Body)
	if here, why := r.m.Memory.Peek(r.in.System.DP); why == eval.Known && region.Contains(here.Bits) {
		end = max(end, here.Bits)
	}
	return end
}

// erase returns code that clears a range of data space. It goes by plain numbers, since no object
// in the range has started its life yet.
func (r *residual) erase(laid ir.Range) []ir.Instr {
	if laid.Size == 0 {
		return nil
	}
	return []ir.Instr{number(laid.Addr), number(laid.Size), r.call(ir.LibErasePages)}
}
