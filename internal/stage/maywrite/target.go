package maywrite

import (
	"slices"

	"forthc/internal/eval"
	"forthc/ir"
)

// target is one thing that code does to memory.
type target struct {
	kind   targetKind
	object *ir.Object
	at     ir.Range // empty for all of the object, however it grows

	constant bool // it writes a cell with value
	value    uint64
}

type targetKind uint8

const (
	reads   targetKind = iota // the addresses that are there escape
	escapes                   // the object does
	spans                     // those in the range do
	writes
)

// history is what has become of one object since it was last scanned and forgotten as a whole.
// With it, doing either again costs only what the build has stored in between.
type history struct {
	targets []int
	stores  []ir.Range

	scanned, forgotten int             // how many of the stores came before
	scannedIn          int             // the generation of the scan; 0 for none
	why                eval.WhyUnknown // all that was not stored since is known no better than this
}

// targets numbers the targets, and keeps the history of their objects.
type targets struct {
	visitor
	list       []target
	ids        map[target]int
	histories  map[*ir.Object]*history
	generation int // scans of an earlier one no longer count
}

func (ts *targets) id(t target) int {
	id, ok := ts.ids[t]
	if !ok {
		id, ts.list = len(ts.list), append(ts.list, t)
		if ts.ids[t] = id; t.kind == reads || t.kind == writes {
			if ts.histories[t.object] == nil {
				ts.histories[t.object] = &history{}
			}
			ts.histories[t.object].targets = append(ts.histories[t.object].targets, id)
		}
	}
	return id
}

// has reports whether a set has a target of some kind in o.
func (ts *targets) has(set *idSet, kind targetKind, o *ir.Object) bool {
	h := ts.histories[o]
	return h != nil && slices.ContainsFunc(h.targets, func(id int) bool { return ts.list[id].kind == kind && set.has(id) })
}

// stored notes that the build knows r, in o, anew.
func (ts *targets) stored(o *ir.Object, r ir.Range) {
	if h := ts.histories[o]; h != nil {
		if h.scannedIn != 0 || h.why != eval.Known {
			h.stores = append(h.stores, r.Intersect(o.Range))
		}
		ts.renewObject(h)
	}
}

// resized notes that o has other bounds.
func (ts *targets) resized(o *ir.Object) {
	if h := ts.histories[o]; h != nil {
		*h = history{targets: h.targets}
		ts.renewObject(h)
	}
}

func (ts *targets) renewObject(h *history) {
	for _, id := range h.targets {
		ts.renew(id)
	}
}

// toScan returns the parts of o that may hold addresses which no scan of it has found.
func (ts *targets) toScan(o *ir.Object) []ir.Range {
	h := ts.histories[o]
	parts := h.stores[h.scanned:]
	if h.scannedIn != ts.generation {
		parts = []ir.Range{o.Range}
	}
	h.scanned, h.scannedIn = len(h.stores), ts.generation
	return parts
}

// toForget returns the parts of o that may be known better than why says.
func (ts *targets) toForget(o *ir.Object, why eval.WhyUnknown) []ir.Range {
	h := ts.histories[o]
	parts := h.stores[h.forgotten:]
	if why > h.why {
		parts = []ir.Range{o.Range}
	}
	if h.forgotten = len(h.stores); len(parts) > 0 {
		h.why = why
	}
	return parts
}
