package regalloc

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
	"sort"
)

// batchSize is how many values have their spans found at once, a bit for each.
const batchSize = 64

// tracer finds the spans of a batch of values by data flow, over only the
// blocks between their definitions and their uses. So the time goes with the
// size of the function, unless it has thousands of values that all live long.
type tracer struct {
	*liveness
	batch            []Value
	in, out, defined []uint64 // by block: those of the batch that are live there, or defined there
	first, last      int      // of the blocks that have any
}

func (l *liveness) findSpans() {
	var crossing []Value // those that are used outside their own block
	for v, spans := range l.spans {
		uses := l.uses[v]
		switch n := len(uses); {
		case spans == nil || n == 0:
		case uses[0].block == l.defs[v].block && uses[n-1].block == l.defs[v].block:
			spans[0].to = uses[n-1].pos + 1
		default:
			crossing, l.spans[v] = append(crossing, Value(v)), spans[:0]
		}
	}
	slices.SortStableFunc(crossing, func(a, b Value) int { return cmp.Compare(l.defs[a].pos, l.defs[b].pos) })
	n := len(l.preds)
	t := tracer{liveness: l, in: make([]uint64, n), out: make([]uint64, n), defined: make([]uint64, n)}
	for t.batch = range slices.Chunk(crossing, batchSize) {
		t.seed()
		for t.sweep() {
		}
		t.collect()
	}
}

func (t *tracer) seed() {
	t.first, t.last = len(t.preds), 0
	for i, v := range t.batch {
		def := t.defs[v].block
		t.defined[def] |= 1 << i
		t.include(int(def))
		for _, u := range t.uses[v] {
			if u.block != def {
				t.in[u.block] |= 1 << i
				t.include(int(u.block))
			}
		}
	}
}

func (t *tracer) include(b int) { t.first, t.last = min(t.first, b), max(t.last, b) }

// sweep carries liveness backwards through the blocks, and reports whether any went round a loop.
func (t *tracer) sweep() (again bool) {
	for b := t.last; b >= t.first; b-- {
		t.in[b] |= t.out[b] &^ t.defined[b]
		for _, p := range t.preds[b] {
			if t.in[b]&^t.out[p] != 0 {
				t.out[p] |= t.in[b]
				t.include(p)
				again = again || p >= b
			}
		}
	}
	return again
}

// collect turns the bits into spans, and clears them.
func (t *tracer) collect() {
	var open uint64
	for b := t.first; b <= t.last; b++ {
		for v := range t.each(open &^ t.in[b]) {
			t.stop(v, t.starts[b])
		}
		for v := range t.each(t.in[b] &^ open) {
			t.start(v, t.starts[b])
		}
		for v := range t.each(t.defined[b]) {
			t.start(v, t.defs[v].pos)
		}
		for v := range t.each((t.in[b] | t.defined[b]) &^ t.out[b]) {
			uses := t.uses[v]
			t.stop(v, uses[sort.Search(len(uses), func(i int) bool { return int(uses[i].block) > b })-1].pos+1)
		}
		open, t.in[b], t.out[b], t.defined[b] = t.out[b], 0, 0, 0
	}
	for v := range t.each(open) {
		t.stop(v, t.starts[t.last+1])
	}
}

func (t *tracer) each(set uint64) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for ; set != 0 && yield(t.batch[bits.TrailingZeros64(set)]); set &= set - 1 {
		}
	}
}

func (t *tracer) start(v Value, pos position) {
	if spans := t.spans[v]; len(spans) == 0 || spans[len(spans)-1].to < pos {
		t.spans[v] = append(spans, span{from: pos})
	}
}

func (t *tracer) stop(v Value, pos position) { t.spans[v][len(t.spans[v])-1].to = pos }
