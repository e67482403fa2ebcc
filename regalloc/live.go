package regalloc

import (
	"math"
	"sort"
)

// A position counts half instructions through the function: an instruction reads
// at an even position and writes at the next. A block's parameters take the
// room of one instruction at its start.
type position = int32

const never position = math.MaxInt32

// span is the positions from one up to, but without, another.
type span struct{ from, to position }

// point is a position and the block that it is in.
type point struct {
	pos   position
	block int32
}

// call is an instruction that clobbers registers.
type call struct {
	point
	clobbers RegSet
}

// liveness says where each value is defined, used and live.
type liveness struct {
	preds  [][]int
	starts []position // of each block, and the function's end
	defs   []point
	uses   [][]point
	spans  [][]span // in order; they neither overlap nor touch
	calls  []call
}

func analyze(f *Func) *liveness {
	l := &liveness{
		preds: make([][]int, len(f.Blocks)),
		defs:  make([]point, len(f.Values)),
		uses:  make([][]point, len(f.Values)),
		spans: make([][]span, len(f.Values)),
	}
	l.starts = append(l.starts, 0)
	for b := range f.Blocks {
		l.record(b, &f.Blocks[b])
	}
	l.findSpans()
	return l
}

// record notes the edges, definitions, uses and calls of a block.
func (l *liveness) record(index int, b *Block) {
	for _, s := range b.Succs {
		l.preds[s] = append(l.preds[s], index)
	}
	at := point{l.starts[index], int32(index)}
	for _, v := range b.Params {
		l.defs[v] = at
		l.spans[v] = []span{{at.pos, at.pos + 1}}
	}
	for i := range b.Instrs {
		in := &b.Instrs[i]
		at.pos += 2
		for _, u := range in.Uses {
			l.uses[u.Value] = append(l.uses[u.Value], at)
		}
		for _, d := range in.Defs {
			l.defs[d.Value] = point{at.pos + 1, at.block}
			l.spans[d.Value] = []span{{at.pos + 1, at.pos + 2}}
		}
		if in.Clobbers != 0 {
			l.calls = append(l.calls, call{at, in.Clobbers})
		}
	}
	for _, v := range b.Args {
		l.uses[v] = append(l.uses[v], point{at.pos + 1, at.block})
	}
	l.starts = append(l.starts, at.pos+2)
}

// spanAfter returns the index of the first span that ends after pos.
func spanAfter(spans []span, pos position) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].to > pos })
}

func (l *liveness) liveAt(v Value, pos position) bool {
	spans := l.spans[v]
	i := spanAfter(spans, pos)
	return i < len(spans) && spans[i].from <= pos
}

// liveInto reports whether v is live on the way into block b, whose own parameters are not.
func (l *liveness) liveInto(v Value, b int) bool {
	return int(l.defs[v].block) != b && l.liveAt(v, l.starts[b])
}

// nextUse returns v's first use at pos or later in the order of the blocks.
func (l *liveness) nextUse(v Value, pos position) position {
	uses := l.uses[v]
	if i := sort.Search(len(uses), func(i int) bool { return uses[i].pos >= pos }); i < len(uses) {
		return uses[i].pos
	}
	return never
}

// callsWithin returns the calls that a value live over s must survive. Past
// a number that is plenty for an estimate, it leaves them out.
func (l *liveness) callsWithin(s span) []call {
	const plenty = 64
	first := sort.Search(len(l.calls), func(i int) bool { return l.calls[i].pos >= s.from })
	end := first
	for end < len(l.calls) && end < first+plenty && l.calls[end].pos+1 < s.to {
		end++
	}
	return l.calls[first:end]
}
